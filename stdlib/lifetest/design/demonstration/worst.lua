-- Finds the life of a hypothesis at which a measure is greatest, such as the share that fails by some time.
--
-- That share moves one way along each range of a set, so its extremes lie at the corners. The exception is a range of
-- shapes around a fixed mean, along which it can turn. There, a search runs along the range of shapes.
local sets = require "lifetest.design.any_of"
local tables = require "lifetest.base.tables"

local worst = {}

local STEPS, REFINEMENTS = 16, 12

-- The position of the range of shapes among a part's ranges, if the part is stated by its mean.
local function turning_range(part)
  local spread, has_mean = nil, part.fixed.mean ~= nil
  for i, range in ipairs(part.ranges) do
    has_mean = has_mean or range.name == "mean"
    if part.family.spread and range.name == part.family.spread.name then spread = i end
  end
  return has_mean and not part.family.is_linear and spread or nil
end

-- Halves the step around the best point of a mesh, so as to close in on an extreme between its points.
local function refined(best, measure)
  local step = 1 / STEPS
  for _ = 1, REFINEMENTS do
    step = step / 2
    for _, position in ipairs { best.point[best.range] - step, best.point[best.range] + step } do
      local point = tables.merge(best.point, { [best.range] = math.max(0, math.min(1, position)) })
      local life = sets.life_at(best.part, point)
      local value = measure(life)
      if value > best.value then best = tables.merge(best, { point = point, life = life, value = value }) end
    end
  end
  return best
end

--- A function that gives the greatest value of a measure over a hypothesis, and the life that has it.
---@param hypothesis Hypothesis
---@return fun(measure: fun(life: Distribution): number): number, Distribution
function worst.over(hypothesis)
  local candidates = {}
  for _, part in ipairs(sets.parts_of(hypothesis)) do
    local range = turning_range(part)
    local counts = tables.map(part.ranges, function(_, i) return i == range and STEPS + 1 or 2 end)
    for _, point in ipairs(sets.mesh(counts)) do
      local life = hypothesis._parts and sets.life_at(part, point) or hypothesis
      candidates[#candidates + 1] = { part = part, point = point, range = range, life = life }
    end
  end
  return function(measure)
    local best, greatest = candidates[1], -math.huge
    for _, candidate in ipairs(candidates) do
      local value = measure(candidate.life)
      if value > greatest then
        best, greatest = candidate, value
      end
    end
    if not best.range then return greatest, best.life end
    best = refined(tables.merge(best, { value = greatest }), measure)
    return best.value, best.life
  end
end

return worst
