local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

function views.control_chart(chart)
  local limits = {
    title = format.say(
      "Limits for samples of %s, with %s false alarms",
      chart.units,
      format.percent(chart.false_alarm)
    ),
    columns = { "", "centre", "limit", "signals" },
    rows = {
      { "log mean (scale)", chart.log_mean, chart.limits.log_mean, chart.role == "life" and "below" or "above" },
      { "log sd (shape)", chart.log_sd, chart.limits.log_sd, "above" },
    },
  }
  return {
    limits,
    chart.samples[1]
      and {
        title = "Samples",
        columns = { "sample", "log mean", "log sd", "signal" },
        rows = tables.map(
          chart.samples,
          function(sample)
            return {
              sample.n,
              sample.log_mean,
              sample.log_sd,
              table.concat(
                tables.extend({ sample.scale_signal and "scale" or nil }, { sample.shape_signal and "shape" or nil }),
                ", "
              ),
            }
          end
        ),
      },
  }
end

return views
