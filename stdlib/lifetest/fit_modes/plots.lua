local confidence_band = require "lifetest.fit.band"
local of_life = require("lifetest.distribution.plots").distribution
local paper = require "lifetest.data.paper"
local tables = require "lifetest.base.tables"

local plots = {}

for kind, make in pairs(of_life) do
  plots[kind] = function(fitted, context) return make(fitted.life, context) end
end

-- With laws the lines are at use, where there are no points.
function plots.probability(fitted, context)
  local points = tables.map(
    not fitted.use and fitted.rows or {},
    function(row, i) return paper.points(row.mode, i + 1, fitted.modes[row.mode].data._handle) end
  )
  local probabilities = paper.probabilities(points, 60)
  local whole = paper.line("all modes", 1, fitted.life, probabilities)
  local from, to = whole.x[1], math.min(whole.x[#whole.x], 5 * (fitted.longest_time or math.huge))
  local series = tables.extend({ (confidence_band(fitted, 1, from, to)) }, { whole })
  for i, row in ipairs(fitted.rows) do
    series[#series + 1] = paper.line(row.mode, i + 1, fitted.modes[row.mode].life, probabilities)
  end
  local description = paper.description(fitted.life._family, tables.extend(series, points), probabilities, context)
  description.x.min, description.x.max = from, 1.5 * to
  return description
end

return { mode_fit = plots }
