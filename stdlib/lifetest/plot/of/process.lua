local curves = require "lifetest.plot.curves"
local format = require "lifetest.format"
local of_life = require("lifetest.plot.of.distribution").distribution
local tables = require "lifetest.tables"

local plots = { capability = {}, control_chart = {}, stress_model = {}, stress_strength = {}, robust_design = {} }

function plots.capability.density(indices, context)
  local plot = of_life.density(indices.life, context)
  local top = math.max(table.unpack(plot.series[1].y))
  for style, side in ipairs { "lower", "upper" } do
    plot.series[#plot.series + 1] = indices[side]
      and curves.segment(side .. " limit", style + 1, indices[side], 0, indices[side], top)
  end
  return plot
end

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

plots.control_chart.scale = control_chart("log_mean", "scale_signal", "Control chart for the scale", "mean of ln t")
plots.control_chart.shape = control_chart("log_sd", "shape_signal", "Control chart for the shape", "deviation of ln t")

function plots.stress_model.density(model)
  return tables.merge(of_life.density(model.life, {}), { x = { label = "stress" } })
end

function plots.stress_strength.density(found)
  local from = math.min(found.stress:quantile(1e-3), found.strength:quantile(1e-3))
  local to = math.max(found.stress:quantile(0.999), found.strength:quantile(0.999))
  local is_wide = from > 0 and to / math.min(found.stress.median, found.strength.median) > 30
  local xs = curves.grid(from, to, 100, is_wide)
  for _, life in ipairs { found.stress, found.strength } do
    tables.extend(xs, curves.grid(life:quantile(1e-3), life:quantile(0.999), 120, is_wide))
  end
  table.sort(xs)
  local function density(life)
    return function(x) return life:pdf(x) * (is_wide and x or 1) end
  end
  return {
    title = format.fill("Stress against strength: failure probability %s", format.number(found.failure_probability, 3)),
    x = { label = "stress", scale = is_wide and "log" or nil },
    y = { label = is_wide and "density of the logarithm" or "density", min = 0 },
    series = {
      curves.line("stress", 2, xs, density(found.stress)),
      curves.line("strength", 1, xs, density(found.strength)),
    },
  }
end

local function effects(field, label)
  return function(design)
    local series, categories = {}, {}
    for style, factor in ipairs(design._factors) do
      local xs = tables.map(design.effects[factor], function(row)
        categories[#categories + 1] = type(row.level) == "number" and format.number(row.level, 4) or row.level
        return #categories
      end)
      local values = curves.column(design.effects[factor], field)
      tables.extend(
        series,
        {
          { kind = "line", name = factor, style = style, x = xs, y = values },
          curves.points(factor, style, xs, values),
        }
      )
    end
    return {
      title = "Main effects",
      series = series,
      x = { label = "level", categories = categories, min = 0.5, max = #categories + 0.5 },
      y = { label = label },
    }
  end
end

plots.robust_design.deviation, plots.robust_design.mean =
  effects("log_sd", "deviation of ln t"), effects("log_mean", "mean of ln t")

return plots
