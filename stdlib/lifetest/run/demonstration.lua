-- The judge of a demonstration, which counts failures and survivors, or for an MTBF total time.
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

-- A time that people round may fall this far short of the test's and still count.
local ROUNDING = 1e-6
local NONE = { failures = 0, survivors = 0, time = 0 }

local function decision(test, failures, is_complete)
  return { decision = failures > test.allowed_failures and "reject" or is_complete and "accept" or "continue" }
end

-- A failure between two inspections is credited only with the time that it surely ran.
local function by_total_time(test, stands)
  local judge = { procedure = { stands = stands or test.units, is_continuous = true } }
  local function time_left(rig, clock)
    local left = test.total_time - (rig.evidence or NONE).time
    for origin, count in pairs(rig.cohorts) do
      left = left - count * (clock - origin)
    end
    return left
  end
  function judge.add(sums, from) return { time = (sums or NONE).time + from } end
  function judge.weigh(rig, clock)
    return decision(test, rig.count.failed, time_left(rig, clock) <= ROUNDING * test.total_time)
  end
  function judge.wait_to_accept(rig, clock) return math.max(0, time_left(rig, clock)) / rig.count.running end
  return judge
end

-- A failure counts unless it is known to have come after the test's time.
local function by_survivors(test, stands)
  local judge = {
    procedure = {
      stands = math.min(stands or test.units, test.units),
      max_units = test.units,
      withdraw_age = test.test_time,
      replaces_withdrawn = true,
      is_continuous = true,
    },
  }
  function judge.add(sums, from, to)
    local has_survived = to > test.test_time and from >= test.test_time * (1 - ROUNDING)
    local name = has_survived and "survivors" or to < math.huge and "failures"
    return name and tables.merge(sums or NONE, { [name] = (sums or NONE)[name] + 1 }) or sums
  end
  -- The verdict is known once the units that are left could not change it.
  function judge.wait_to_accept(rig, clock)
    local needed = test.units - test.allowed_failures - (rig.evidence or NONE).survivors
    for _, origin in ipairs(needed > 0 and format.sorted_keys(rig.cohorts) or {}) do
      needed = needed - rig.cohorts[origin]
      if needed <= 0 then return math.max(0, origin + test.test_time - clock) end
    end
    return needed > 0 and math.huge or 0
  end
  function judge.weigh(rig, clock)
    return decision(
      test,
      (rig.evidence or NONE).failures,
      judge.wait_to_accept(rig, clock) <= ROUNDING * test.test_time
    )
  end
  return judge
end

---@param test lifetest.demonstration
---@param stands integer?
---@return JudgeMaker
return function(test, stands)
  local design = { { "# test", "demonstration" }, { "# stands", tostring(stands or "planned") } }
  for _, name in ipairs { "units", "test_time", "allowed_failures", "reliability", "time", "mtbf" } do
    design[#design + 1] = test[name] and { "# " .. name, format.exact(test[name]) }
  end
  local function make()
    local judge = (test.mtbf and by_total_time or by_survivors)(test, stands)
    judge.bounds, judge.risks =
      "demonstration", { producer = test.producer_risk, consumer = 1 - test.achieved_confidence }
    return judge
  end
  return { design = design, make = make, calibration = function() return {} end }
end
