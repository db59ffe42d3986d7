local families = require "lifetest.life.distribution.families"
local paper = require "lifetest.life.paper"

local function probability(sample, context)
  local points = paper.points(nil, 1, sample._handle)
  if not points.x[1] then return nil, "the data have no failure to plot" end
  local probabilities = paper.probabilities({ points }, 1)
  return paper.description(
    families.weibull,
    { points, paper.suspensions(sample._handle, probabilities) },
    probabilities,
    context
  )
end

return { life_data = { probability = probability } }
