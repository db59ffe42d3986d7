local curves = require "lifetest.render.curves"
local tables = require "lifetest.base.tables"
local of_life = require("lifetest.life.distribution.plots").distribution

local plots = { capability = {} }

function plots.capability.density(indices, context)
  local plot = of_life.density(indices.life, context)
  -- The curve must reach the limits, which may lie far in its tails.
  local xs = plot.series[1].x
  local from, to = math.min(xs[1], indices.lower or math.huge), math.max(xs[#xs], indices.upper or 0)
  tables.extend(xs, curves.grid(from, to, 60, plot.x.scale == "log"))
  table.sort(xs)
  plot.series[1] = curves.line(nil, 1, xs, function(time) return indices.life:pdf(time) end)
  local top = math.max(table.unpack(plot.series[1].y))
  for style, side in ipairs { "lower", "upper" } do
    plot.series[#plot.series + 1] = indices[side]
      and curves.segment(side .. " limit", style + 1, indices[side], 0, indices[side], top)
  end
  return plot
end

return plots
