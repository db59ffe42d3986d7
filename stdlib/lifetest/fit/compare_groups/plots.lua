local bands = require "lifetest.fit.band"
local families = require "lifetest.life.distribution.families"
local paper = require "lifetest.life.paper"
local tables = require "lifetest.base.tables"

-- With laws, the lines show the life at use. No unit was tested there, so no points are drawn.
local function probability(comparison, context)
  local names, series = comparison.data.groups, {}
  local points = tables.map(
    not comparison.use and names or {},
    function(name, i) return paper.points(name, i, comparison._parts[i]._handle) end
  )
  local probabilities = paper.probabilities(points, 40)
  local lines = tables.map(names, function(name, i)
    local own = comparison.groups[name]
    local line = own and paper.line(name, i, own.life, probabilities)
    series[#series + 1] = line and bands.of_part(own, line, #names)
    return line
  end)
  tables.extend(tables.extend(series, lines), points)
  return paper.description(families[comparison._pooled.family], series, probabilities, context)
end

return { group_comparison = { probability = probability } }
