-- Judges the failures of a growth test against its plan.
local errors = require "lifetest.base.errors"
local lazy = require "lifetest.base.lazy"
local result = require "lifetest.base.result"

local power_law = lazy.module "lifetest.fit.power_law"

local progress = {}

-- A test counts as having run its planned time if it is within this share of it, since a time is typed in few digits.
local ROUNDING = 1e-3

local function add_estimate(plan, found)
  local law = power_law.power_law { data = plan.data }
  local function bound(side) return law:interval { of = "mtbf", side = side, confidence = plan.confidence }[side] end
  found.mtbf, found.lower, found.upper, found.growth_rate = law.mtbf, bound("lower"), bound("upper"), law.growth_rate
  found.state = found.lower > found.planned_mtbf and "ahead"
    or found.upper < found.planned_mtbf and "behind"
    or "on_plan"
  result.inherit_warnings(plan, law)
end

--- Gives a plan that has data its `progress` and its `decision`.
---@param plan lifetest.growth_plan
function progress.add(plan)
  local data = assert(plan.data)
  if data.systems > 1 then
    errors.raise(
      "growth_plan: the data have %s systems, but the curve is in total time on test. Enter them as one system, with "
        .. "each failure at the time that all had run together",
      data.systems
    )
  end
  local time = data.greatest_age
  local found = { time = time, failures = data.repairs, planned_mtbf = plan:mtbf_at(time) }
  result.inherit_warnings(plan, data)
  if data.repairs >= 2 then add_estimate(plan, found) end
  plan.progress = found
  plan.decision = time < plan.test_time * (1 - ROUNDING) and "continue"
    or (found.lower or 0) >= plan.required_mtbf and "accept"
    or "reject"
  if time > plan.test_time * (1 + ROUNDING) then
    local text = "The test has run for %s, where %s was planned. If it went on because of what it showed, the "
      .. "consumer's risk is higher than is stated."
    result.warn(plan, "ran_past_plan", text, time, plan.test_time)
  end
end

return progress
