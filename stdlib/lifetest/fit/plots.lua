local blocks = require "lifetest.render.blocks"
local confidence_band = require "lifetest.fit.band"
local of_life = require("lifetest.distribution.plots").distribution
local paper = require "lifetest.data.paper"
local tables = require "lifetest.base.tables"

local plots = { fit = {} }

for kind, make in pairs(of_life) do
  plots.fit[kind] = function(fitted, context) return make(fitted.life, context) end
end

function plots.fit.probability(fitted, context)
  local points = paper.points("failures", 1, fitted.data._handle)
  local probabilities = paper.probabilities({ points }, 60)
  if fitted.life.family == "limited" then
    probabilities = paper.up_to(probabilities, fitted.life, fitted.longest_time)
  end
  local line = paper.line(
    fitted.life._family.is_compound and fitted.life._family.title or blocks.value(fitted.life),
    1,
    fitted.life,
    probabilities
  )
  local band = confidence_band(
    fitted,
    1,
    math.min(line.x[1] or math.huge, points.x[1] or math.huge),
    math.max(line.x[#line.x] or 0, points.x[#points.x] or 0)
  )
  return paper.description(fitted.life._family, tables.extend({ band }, { line, points }), probabilities, context)
end

return plots
