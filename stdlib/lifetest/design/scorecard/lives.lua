-- The lives of a hypothesis at which a scorecard is designed and checked.
local sets = require "lifetest.design.any_of"
local tables = require "lifetest.base.tables"

---@class SearchLife a life as the core's search takes it
---@field handle userdata
---@field is_bad boolean
---@field share number its weight in the mean cost

local lives = {}

-- How many lives are first tried along each range of a set that has one range, two, or more.
local MESH_COUNTS = { 17, 7, 4 }
-- The search climbs from up to MOST_PEAKS peaks of the mesh, until its step is LEAST_STEP of a range.
local MOST_PEAKS, LEAST_STEP = 3, 2e-4
-- One value counts as greater than another only by this factor, so that rounding cannot decide a tie.
local CLEARLY = 1 + 1e-9

local function life_at(hypothesis, part, point) return hypothesis._parts and sets.life_at(part, point) or hypothesis end

local function for_each_range(part, value)
  return tables.map(part.ranges, function() return value end)
end

--- The corners and the centre of each part of a hypothesis. With a third of the weight on the corners, the mean of a
--- quadratic function is exact, as by Simpson's rule. The shares sum to a half.
---@param hypothesis Hypothesis
---@param is_bad boolean
---@return SearchLife[]
function lives.for_search(hypothesis, is_bad)
  local list, parts = {}, sets.parts_of(hypothesis)
  for _, part in ipairs(parts) do
    local function add(point, share)
      local life = life_at(hypothesis, part, point)
      list[#list + 1] = { handle = life._handle, is_bad = is_bad, share = share / #parts / 2 }
    end
    add(for_each_range(part, 0.5), part.ranges[1] and 2 / 3 or 1)
    for _, corner in ipairs(part.ranges[1] and sets.corners(part) or {}) do
      add(corner, 1 / 3 / 2 ^ #part.ranges)
    end
  end
  return list
end

local function is_peak(trial, trials, spacing)
  for _, other in ipairs(trials) do
    local distance = 0
    for i, position in ipairs(trial.point) do
      distance = distance + math.abs(position - other.point[i])
    end
    if distance < 1.5 * spacing and other.value > trial.value * CLEARLY then return false end
  end
  return true
end

-- Steps along one range at a time, and halves the step whenever no direction leads higher.
local function climb(try, best, step)
  for _ = 1, 200 do
    local before = best
    for i = 1, #best.point do
      for _, direction in ipairs { -1, 1 } do
        local position = math.max(0, math.min(1, best.point[i] + direction * step))
        local trial = position ~= best.point[i] and try(tables.merge(best.point, { [i] = position })) or best
        if trial.value > best.value * CLEARLY then best = trial end
      end
    end
    if best == before then step = step / 2 end
    if step < LEAST_STEP then break end
  end
  return best
end

local function peaks_of_part(hypothesis, part, measure)
  local function try(point)
    local life = life_at(hypothesis, part, point)
    return { point = point, life = life, value = measure(life) }
  end
  local count = MESH_COUNTS[math.max(1, math.min(#part.ranges, #MESH_COUNTS))]
  local trials, spacing = tables.map(sets.mesh(for_each_range(part, count)), try), 1 / (count - 1)
  local peaks = {}
  for _, trial in ipairs(trials) do
    if is_peak(trial, trials, spacing) then peaks[#peaks + 1] = trial end
  end
  tables.sort_by(peaks, function(peak) return -math.floor(peak.value * 1e12) end)
  return tables.map(peaks, function(peak, i) return i <= MOST_PEAKS and climb(try, peak, spacing / 2) or nil end)
end

--- The life of a hypothesis at which a measure that is never negative is greatest, anywhere in its continuous ranges.
---@param hypothesis Hypothesis
---@param measure fun(life: Distribution): number
---@return Distribution life
---@return number value
function lives.worst(hypothesis, measure)
  local worst
  for _, part in ipairs(sets.parts_of(hypothesis)) do
    for _, peak in ipairs(peaks_of_part(hypothesis, part, measure)) do
      if not worst or peak.value > worst.value * CLEARLY then worst = peak end
    end
  end
  return worst.life, worst.value
end

return lives
