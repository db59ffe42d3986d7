-- In a demonstration test, a number of units each run for the same time, and the test passes if no more than an allowed
-- number fail. If there are more units than stands, they run in several batches, called loads.
-- This file finds the cheapest such test, which it calls a plain test. The number of failures is binomial, so every
-- risk here is exact.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local extrapolation = require "lifetest.design.demonstration.extrapolation"
local format = require "lifetest.base.format"
local worst = require "lifetest.design.demonstration.worst"

---@class Limits what a test may spend
---@field who string the function that was called, for messages
---@field costs { unit: number, time: number, setup: number }
---@field stands integer the most that may be used
---@field deadline number infinite if there is none
---@field max_units integer?
---@field inspect_every number?

---@class Loads a plain test
---@field units integer
---@field allowed integer the most failures that pass
---@field time number how long each unit runs
---@field stands integer the size of a full load
---@field duration number the test's length if every load runs for its whole time
---@field cost number the test's cost in that case

local loads = {}

-- Every number of units up to this is tried. Larger tests are tried in steps, and then around the best of those.
local ALL_SIZES_UP_TO, GROWTH = 1000, 1.01
local MOST_UNITS = 1000000

-- Where units cost nothing, the search ends after this many loads, or at ALL_SIZES_UP_TO.
local MOST_FREE_LOADS = 20

local ROUNDING = 1e-12

--- The time of the first visit at or after a time.
---@param time number
---@param every number? nil if the rig is watched all the time
---@return number
function loads.at_visit(time, every) return every and every * math.ceil(time / every * (1 - ROUNDING)) or time end

--- Returns a plain test, with its duration and cost if it runs to its end. The loads are made as even as they can be.
---@param limits Limits
---@param units integer
---@param allowed integer
---@param time number
---@return Loads
function loads.new(limits, units, allowed, time)
  local count, costs = math.ceil(units / limits.stands), limits.costs
  return {
    units = units,
    allowed = allowed,
    time = time,
    stands = math.ceil(units / count),
    duration = count * time,
    cost = costs.setup + costs.unit * units + costs.time * count * time,
  }
end

-- Meeting the deadline comes first, then the cost, and then the duration.
local function is_better(limits, one, other)
  if not other then return true end
  if math.max(one.duration, other.duration) > limits.deadline or one.cost == other.cost then
    return one.duration < other.duration
  end
  return one.cost < other.cost
end

-- The size to try after this one. A step never jumps over a size that just fills its last load.
local function next_size(units, stands)
  if units < ALL_SIZES_UP_TO then return units + 1 end
  local stepped = math.floor(units * GROWTH)
  local filled = stepped - stepped % stands
  return filled > units and filled or stepped
end

--- The cheapest of the tests that a function gives for each number of units.
---@param limits Limits
---@param least integer the fewest units
---@param test_of fun(units: integer, is_worth: fun(test: Loads): boolean): Loads? it may give up on one not worth it
---@return Loads?
function loads.cheapest(limits, least, test_of)
  local costs, best = limits.costs, nil
  local most = limits.max_units
    or costs.unit == 0 and math.max(least, ALL_SIZES_UP_TO, MOST_FREE_LOADS * limits.stands)
    or MOST_UNITS
  local function is_worth(test) return is_better(limits, test, best) end
  local function try(units)
    core.checkpoint()
    local test = test_of(units, is_worth)
    if test and is_worth(test) then best = test end
  end
  local units = least
  while units <= most do
    try(units)
    if best and best.duration <= limits.deadline and costs.setup + costs.unit * units > best.cost then break end
    units = units < most and math.min(most, next_size(units, limits.stands)) or most + 1
  end
  if best and best.units >= ALL_SIZES_UP_TO then
    local centre = best.units
    for near = math.max(least, math.floor(centre / GROWTH)), math.min(most, math.ceil(centre * GROWTH)) do
      try(near)
    end
  end
  return best
end

--- A function that gives the shortest time at which a test passes no bad life more often than the consumer's risk.
---@param limits Limits
---@param h1 Hypothesis
---@param consumer number
---@return fun(units: integer, allowed: integer): number
function loads.shortest_time(limits, h1, consumer)
  local greatest = worst.over(h1)
  return function(units, allowed)
    local hazard = -errors.solved(limits.who, core.demonstration_log_reliability(allowed, units, consumer))
    local time = greatest(function(life) return extrapolation.time_at_hazard(life._handle, hazard) end)
    return loads.at_visit(time * (1 + ROUNDING * 100), limits.inspect_every)
  end
end

-- Returns the fewest allowed failures, from `least` up, with which units of this log reliability fail the test with a
-- probability of at most `producer`.
local function failures_to_allow(least, units, log_reliability, producer)
  local function is_enough(allowed)
    return allowed >= units or 1 - core.pass_probability(allowed, units, log_reliability) <= producer
  end
  local too_few, step = least - 1, 1
  while not is_enough(too_few + step) do
    too_few, step = too_few + step, 2 * step
  end
  while step > 1 do
    step = step // 2
    if not is_enough(too_few + step) then too_few = too_few + step end
  end
  return too_few + 1
end

-- Beyond this many allowed failures, no plain test is looked for.
local MOST_ALLOWED = 2000

--- The cheapest plain test that holds both risks at every life of two hypotheses.
---@param request Request
---@return Loads?
function loads.for_both_risks(request)
  local shortest, over_good = loads.shortest_time(request, request.h1, request.consumer), worst.over(request.h0)
  local function failures_needed(least, units, time)
    local hazard = over_good(function(life) return -core.log_reliability(life._handle, time) end)
    return failures_to_allow(least, units, -hazard, request.producer)
  end
  -- Allowing more failures takes a longer time, in which more good units fail. So the count rises until it suffices.
  local function test_of(units, is_worth)
    local allowed = 0
    while allowed < math.min(units, MOST_ALLOWED) do
      local test = loads.new(request, units, allowed, shortest(units, allowed))
      if not (test.time > 0 and is_worth(test)) or request.is_pass_fail and test.time > 1 then return nil end
      local needed = failures_needed(allowed, units, test.time)
      if needed == allowed then return test end
      allowed = needed
    end
    return nil
  end
  local best = loads.cheapest(request, 1, test_of)
  if not best or request.inspect_every then return best end
  -- People set a time of four digits, so the time is rounded up to the fewest digits that keep the test valid.
  for digits = 4, 9 do
    local time = core.read_number(core.format(format.rounded_up(best.time * (1 + 1e-9), digits), "e", 8)).with_point
    local test = loads.new(request, best.units, best.allowed, time)
    local is_on_time = test.duration <= request.deadline or best.duration > request.deadline
    if time >= best.time and is_on_time and failures_needed(best.allowed, best.units, time) == best.allowed then
      return test
    end
  end
  return best
end

return loads
