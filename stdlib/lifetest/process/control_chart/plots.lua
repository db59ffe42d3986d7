local curves = require "lifetest.render.curves"
local tables = require "lifetest.base.tables"

local plots = { control_chart = {} }

local function control_chart(field, signal, title, label)
  return function(chart)
    local last, alarms =
      math.max(5, #chart.samples) + 0.5,
      tables.map(chart.samples, function(sample) return sample[signal] and sample or nil end)
    local numbers, values = curves.column(chart.samples, "n"), curves.column(chart.samples, field)
    return {
      title = title,
      x = { label = "sample", whole = true, min = 0.5, max = last },
      y = { label = label },
      series = {
        curves.segment("centre", 0, 0.5, chart[field], last, chart[field]),
        curves.segment("limit", 2, 0.5, chart.limits[field], last, chart.limits[field]),
        { kind = "line", style = 1, x = numbers, y = values },
        curves.points(numbers[1] and "samples", 1, numbers, values),
        curves.points(alarms[1] and "signal", 2, curves.column(alarms, "n"), curves.column(alarms, field)),
      },
    }
  end
end

plots.control_chart.scale = control_chart("log_mean", "scale_signal", "Control chart for the scale", "mean of ln(time)")
plots.control_chart.shape =
  control_chart("log_sd", "shape_signal", "Control chart for the shape", "standard deviation of ln(time)")

return plots
