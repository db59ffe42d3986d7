local blocks = require "lifetest.render.blocks"
local paper = require "lifetest.data.paper"
local tables = require "lifetest.base.tables"

local plots = { fit_comparison = {} }

local function at_use(comparison, context)
  local probabilities = paper.probabilities({ { y = { 0.002, 0.8 } } }, 40)
  local series = tables.map(
    comparison.alternatives,
    function(row, i) return paper.line(row.family .. ", " .. blocks.value(row.laws), i, row.life, probabilities) end
  )
  local description = paper.description(comparison.best.life._family, series, probabilities, context)
  description.title = "The life at use under the models that fit about as well"
  return description
end

function plots.fit_comparison.probability(comparison, context)
  if comparison.alternatives then return at_use(comparison, context) end
  local points = paper.points("failures", 0, comparison.best.data._handle)
  local probabilities = paper.probabilities({ points }, 60)
  local series = tables.map(
    comparison.rows,
    function(row, i) return i <= 4 and paper.line(row.life._family.title, i, row.life, probabilities) or nil end
  )
  local description =
    paper.description(comparison.best.life._family, tables.extend(series, { points }), probabilities, context)
  if points.x[1] then
    description.x.min, description.x.max = points.x[1] / 1.5, points.x[#points.x] * 1.3
  end
  return description
end

return plots
