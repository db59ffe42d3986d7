local paper = require "lifetest.life.paper"
local tables = require "lifetest.base.tables"

local function probability(comparison, context)
  local names = comparison.data.groups
  local points = tables.map(names, function(name, i) return paper.points(name, i, comparison._parts[i]._handle) end)
  local probabilities = paper.probabilities(points, 40)
  local lines = tables.map(
    names,
    function(name, i)
      return comparison.groups[name] and paper.line(name, i, comparison.groups[name].life, probabilities)
    end
  )
  return paper.description(comparison._pooled._family, tables.extend(lines, points), probabilities, context)
end

return { group_comparison = { probability = probability } }
