local curves = require "lifetest.render.curves"
local of_life = require("lifetest.life.distribution.plots").distribution

local plots = { capability = {} }

function plots.capability.density(indices, context)
  local plot = of_life.density(indices.life, context)
  local top = math.max(table.unpack(plot.series[1].y))
  for style, side in ipairs { "lower", "upper" } do
    plot.series[#plot.series + 1] = indices[side]
      and curves.segment(side .. " limit", style + 1, indices[side], 0, indices[side], top)
  end
  return plot
end

return plots
