-- The round ages from which a scorecard may choose. They are spaced by the share of units that have failed, so they lie
-- close together for a life that ends abruptly and far apart for one that does not.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

-- The ages run from a cumulative hazard of about 0.0001 up to this, at which 99.75% of units have failed.
local COUNT, GREATEST_HAZARD = 64, 6

-- A test that must end by a deadline can fill it with this many rounds, or fewer.
local ROUNDS_TO_DEADLINE = 4

-- The number that a person would write, without the error that multiplying decimals leaves.
local function as_written(number) return core.read_number(core.format(number, "e", 13)).with_point end

-- The number between `low` and `high` that is a multiple of the greatest of 1000, 500, 100, 50 and so on.
local function roundest(low, high)
  local power = 10.0 ^ math.ceil(math.log(high, 10))
  for _ = 1, 13 do
    for _, step in ipairs { power, power / 2 } do
      local multiple = math.floor(high / step) * step
      if multiple >= low then return as_written(multiple) end
    end
    power = power / 10
  end
  return high
end

-- The geometric mean of the ages at which the lives reach the cumulative hazard of a step. Step 0 is the greatest.
local function age_at_step(lives, step)
  local hazard, sum = GREATEST_HAZARD * math.exp(-(0.1 + 0.0011 * step) * step), 0
  for _, each in ipairs(lives) do
    sum = sum + each.share * math.log(math.max(1e-300, core.quantile(each.handle, math.exp(-hazard), true)))
  end
  return math.exp(sum)
end

local function rounded_down(time)
  local step = 10.0 ^ (math.floor(math.log(time, 10) + 1e-9) - 1)
  return as_written(math.floor(time / step + 1e-9) * step)
end

-- Round numbers of the given unit of time: one for each step of hazard, and those that fill the deadline.
local function round_multiples(lives, deadline, unit)
  local multiples, high = {}, age_at_step(lives, 0) / unit
  for step = 1, COUNT do
    local low = age_at_step(lives, step) / unit
    multiples[#multiples + 1] = low > 1e-200 and roundest(low, high) or nil
    high = low
  end
  for rounds = 1, ROUNDS_TO_DEADLINE do
    local longest = deadline / rounds / unit
    if longest < (multiples[1] or 0) then multiples[#multiples + 1] = rounded_down(longest) end
  end
  return multiples
end

--- The ages, rising. Where the rig is inspected, each is a whole number of visits.
---@param lives SearchLife[]
---@param deadline number
---@param inspect_every number?
---@return number[]
return function(lives, deadline, inspect_every)
  local is_listed = {}
  for _, multiple in ipairs(round_multiples(lives, deadline, inspect_every or 1)) do
    is_listed[inspect_every and as_written(math.max(1, math.floor(multiple)) * inspect_every) or multiple] = true
  end
  return tables.map(format.sorted_keys(is_listed), function(age) return age <= deadline and age or nil end)
end
