local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local plots = { robust_design = {} }

local function effects(field, label)
  return function(design)
    local series, categories = {}, {}
    for style, factor in ipairs(design.factors) do
      local xs = tables.map(design.effects[factor], function(row)
        categories[#categories + 1] = type(row.level) == "number" and format.figure(row.level, 4) or row.level
        return #categories
      end)
      local values = curves.column(design.effects[factor], field)
      tables.extend(series, {
        { kind = "line", name = factor, style = style, x = xs, y = values },
        curves.points(factor, style, xs, values),
      })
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
  effects("log_sd", "standard deviation of ln(life)"), effects("log_mean", "mean of ln(life)")

return plots
