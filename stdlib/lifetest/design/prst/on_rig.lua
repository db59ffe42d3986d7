-- A plan in total time on test as a test on stands, where it is judged by its log likelihood ratio.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local for_run = require "lifetest.design.rig.for_run"
local prst = require "lifetest.design.prst"
local rigs = require "lifetest.design.rig"

local on_rig = {}

-- A boundary of total time that is reached but for rounding counts as reached.
local ROUNDING = 1e-9
-- To imitate continuous watching, the simulator looks this many times in a good unit's median life, for each stand.
local CHECKS_IN_LIFE = 40
-- Inspection loses some information, so a plan may need more failures than its limit. These multiples of the limit are
-- tried.
local LONGER_LIMITS = { 1, 1.2, 1.5, 2, 3 }

--- The plan's two lives, with the risks that it states, or else with those that it has.
---@param test PrstTest
---@return Study
function on_rig.study(test)
  test._study = test._study
    or rigs.pair(test.h0, test.h1, {
      producer = rawget(test, "producer_risk") or test.risks.producer,
      consumer = rawget(test, "consumer_risk") or test.risks.consumer,
    })
  return test._study
end

--- With k failures in the total time T, the log ratio is k ln(ratio) - (ratio - 1) T / unit. So the boundaries of total
--- time for k failures are bounds on the log ratio.
---@param test PrstTest
---@param failures integer
---@param accept number? nil if so many failures always reject
---@param reject number
---@return Bounds
function on_rig.bounds(test, failures, accept, reject)
  if not accept then return { accept = -math.huge, reject = -math.huge } end
  local function ratio_at(time) return failures * math.log(test._ratio) - (test._ratio - 1) * time / test._unit end
  return {
    accept = ratio_at(accept * (1 - ROUNDING)),
    reject = failures > 0 and reject > 0 and ratio_at(reject * (1 + ROUNDING)) or math.huge,
  }
end

--- The plan as a procedure for the simulator.
---@param test PrstTest
---@param stands integer
---@param source PrstTest|{ _rows: table[] } what has the boundaries
---@return Procedure
function on_rig.simulated(test, stands, source)
  ---@type Bounds[]
  local list = { test.bounds == "wald" and core.wald_bounds(on_rig.study(test)) or nil }
  while test.bounds ~= "wald" and (not list[1] or list[#list].reject > -math.huge) do
    list[#list + 1] = on_rig.bounds(test, #list, prst.boundaries(source, #list))
  end
  return {
    stands = stands,
    checks_events = true,
    check_every = test.h0.median / (CHECKS_IN_LIFE * stands),
    rule = core.listed_rule(list),
    rule_offset = 1,
  }
end

--- A design with the plan's risks, for stands that are seen at visits. It has a last failure if the plan does.
---@param test PrstTest
---@param stands integer
---@param inspect_every number
---@return Design
function on_rig.inspected(test, stands, inspect_every)
  local study, rig = on_rig.study(test), { stands = stands, inspect_every = inspect_every }
  if math.min(study.producer, study.consumer) < 1e-9 or study.producer + study.consumer >= 1 then
    errors.fail("infeasible", "test_run: this plan's risks are too extreme to be held with inspect_every")
  end
  for _, multiple in ipairs(test.max_failures < math.huge and LONGER_LIMITS or {}) do
    rig.stop_failures = math.ceil(multiple * test.max_failures)
    local design = for_run.try_on_stands(study, rig)
    if design then return design end
  end
  rig.stop_failures = nil
  return for_run.on_stands(study, rig)
end

return on_rig
