local blocks = require "lifetest.report.blocks"
local format = require "lifetest.format"
local tables = require "lifetest.tables"

local views = {}

function views.control_chart(chart)
  local limits = {
    title = format.fill(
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

function views.stress_strength(found)
  return {
    blocks.facts {
      { "stress", blocks.life(found.stress) },
      { "strength", blocks.life(found.strength) },
      { "reliability", blocks.percent(found.reliability, 6) },
      { "failure probability", found.failure_probability },
    },
  }
end

function views.robust_design(design)
  local rows = {}
  for _, factor in ipairs(design._factors) do
    tables.extend(
      rows,
      tables.map(
        design.effects[factor],
        function(row)
          return {
            factor,
            row.level,
            row.runs,
            row.log_mean,
            row.log_sd,
            row.level == design.setting[factor] and "best" or "",
          }
        end
      )
    )
  end
  return {
    blocks.facts {
      { "setting", blocks.value(design.setting) },
      { "life there", blocks.life(design.life) },
      { "log mean", design.log_mean },
      { "log sd", design.log_sd },
    },
    { title = "Effects", columns = { "factor", "level", "runs", "log mean", "log sd", "" }, rows = rows },
  }
end

return views
