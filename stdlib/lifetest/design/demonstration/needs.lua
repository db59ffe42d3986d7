-- The expected units and duration of a plain test in loads, which stops as soon as its verdict is certain.
local core = require "lifetest.core"

-- The time of one load is integrated in at most this many steps.
local STEPS = 64

-- The binomial chances of 0 to `most` failures among some units, indexed by that number.
local function failure_chances(units, log_reliability, most)
  local chances = {}
  if log_reliability == -math.huge then return { [units] = 1 } end
  local failed = log_reliability > -1e-5 and -log_reliability or 1 - math.exp(log_reliability)
  local log_chance, log_odds = units * log_reliability, math.log(failed) - log_reliability
  for count = 0, math.min(most, units) do
    chances[count] = math.exp(log_chance)
    log_chance = log_chance + log_odds + math.log((units - count) / (count + 1))
  end
  return chances
end

-- Returns the expected running time of one load, indexed by the number of further failures that the test allows. A load
-- also ends when all its units have failed. On a rig that is seen only at visits, it runs until the next visit.
local function load_times(test, size, life, every)
  local visits = every and math.floor(test.time / every + 0.5)
  local steps, most, times = math.min(STEPS, visits or STEPS), math.min(test.allowed, size - 1), {}
  for step = 1, steps do
    local age = (step - 0.5) * test.time / steps
    local seen = every and every * math.floor(age / every) or age
    local chances, goes_on = failure_chances(size, core.log_reliability(life._handle, seen), most), 0
    for count = 0, most do
      goes_on = goes_on + (chances[count] or 0)
      times[count] = (times[count] or 0) + goes_on * test.time / steps
    end
  end
  return times
end

---@param test Loads
---@param life Distribution
---@param every number? the time between visits
---@return Needs
return function(test, life, every)
  local log_reliability, needs, times_by_size = core.log_reliability(life._handle, test.time), {}, {}
  needs.units, needs.duration, needs.duration_95 = 0, 0, test.duration
  for before = 0, test.units - 1, test.stands do
    local size = math.min(test.stands, test.units - before)
    times_by_size[size] = times_by_size[size] or load_times(test, size, life, every)
    local chances = failure_chances(before, log_reliability, test.allowed)
    -- With fewer failures than these, the test has passed even if every unit that is left were to fail.
    for failed = math.max(0, test.allowed - (test.units - before) + 1), test.allowed do
      local chance = chances[failed] or 0
      needs.units = needs.units + chance * size
      needs.duration = needs.duration + chance * times_by_size[size][math.min(test.allowed - failed, size - 1)]
    end
  end
  return needs
end
