-- The judge of a demonstration. It counts failures and survivors, or for an MTBF the total time.
local format = require "lifetest.base.format"
local header = require "lifetest.run.header"
local lazy = require "lifetest.base.lazy"
local tables = require "lifetest.base.tables"
local warnings = require "lifetest.base.warnings"

local tests = lazy.module "lifetest.design.demonstration"
local views = lazy.module "lifetest.design.demonstration.view"

local demonstration = {}

-- A time that people round may fall this far short of the test's and still count.
local ROUNDING = 1e-6
local NONE = { failures = 0, survivors = 0, time = 0, doubtful = 0 }
-- The fields of the test that its log stores as numbers.
local STORED = { "units", "test_time", "allowed_failures", "reliability", "time", "mtbf", "confidence" }

local function decision(test, failures, is_complete)
  return { decision = failures > test.allowed_failures and "reject" or is_complete and "accept" or "continue" }
end

-- Where the outcome of a unit is in doubt, it is counted against the product. So the confidence always holds, and only
-- a test that states a producer's risk can depart from its plan.
local function harsher_than_planned(test, code, count, template)
  local text = template .. " The confidence of a pass still holds, but a good product is more likely to fail."
  return count > 0
      and test.producer_risk
      and { code = code, count = count, text = format.fill(text, format.count(count, "unit")) }
    or nil
end

-- A failure between two inspections is credited only with the time that it surely ran.
local function by_total_time(test, stands)
  local judge = { procedure = { stands = stands or test.units, is_continuous = true } }
  local total_time = test.units * test.test_time
  local function time_left(rig, clock)
    local left = total_time - (rig.evidence or NONE).time
    for origin, count in pairs(rig.cohorts) do
      left = left - count * (clock - origin)
    end
    return left
  end
  function judge.add(sums, from, to)
    sums = sums or NONE
    return { time = sums.time + from, doubtful = sums.doubtful + (from < to and to < math.huge and 1 or 0) }
  end
  function judge.weigh(rig, clock)
    return decision(test, rig.count.failed, time_left(rig, clock) <= ROUNDING * total_time)
  end
  function judge.wait_to_accept(rig, clock) return math.max(0, time_left(rig, clock)) / rig.count.running end
  function judge.departures(rig)
    local text = "For %s, only the time up to the last inspection before the failure is counted."
    return {
      harsher_than_planned(test, "inexact_failures", test.inspect_every and 0 or (rig.evidence or NONE).doubtful, text),
    }
  end
  return judge
end

local function departures_by_survivors(test, rig)
  local withdrawn = "The plan has no early withdrawals, but this run has withdrawn %s early. What follows takes for "
    .. "granted that no unit was taken off because it was about to fail."
  local doubtful = "For %s it is not known whether the failure came before the test's time, so it counts."
  local list = { harsher_than_planned(test, "unplanned_withdrawal", rig.count.cut_short, withdrawn) }
  list[#list + 1] = harsher_than_planned(test, "inexact_failures", (rig.evidence or NONE).doubtful, doubtful)
  return list
end

-- A failure counts unless it is known to have come after the test's time.
local function by_survivors(test, stands)
  local judge = {
    is_by_own_ages = true,
    is_pass_fail = test.is_pass_fail,
    procedure = {
      stands = math.min(stands or test.units, test.units),
      max_units = test.units,
      withdraw_age = test.test_time,
      in_batches = test.in_loads,
      replaces_withdrawn = true,
      is_continuous = true,
    },
  }
  local almost, just_past = test.test_time * (1 - ROUNDING), test.test_time * (1 + ROUNDING)
  function judge.add(sums, from, to)
    local has_survived = to > test.test_time and from >= almost
    if not has_survived and to == math.huge then return sums end
    local name, added = has_survived and "survivors" or "failures", tables.merge(sums or NONE)
    added[name], added.doubtful = added[name] + 1, added.doubtful + (not has_survived and to > just_past and 1 or 0)
    return added
  end
  function judge.is_same_outcome(from, to) return to <= test.test_time or from >= almost end
  function judge.departures(rig) return departures_by_survivors(test, rig) end
  -- The verdict is known once the units that are left could not change it.
  function judge.wait_to_accept(rig, clock)
    local needed = test.units - test.allowed_failures - (rig.evidence or NONE).survivors
    -- An item that only passes or fails has not passed until that is entered.
    if needed > (test.is_pass_fail and 0 or rig.count.running) then return math.huge end
    for _, origin in ipairs(needed > 0 and format.sorted_keys(rig.cohorts) or {}) do
      needed = needed - rig.cohorts[origin]
      if needed <= 0 then return math.max(0, origin + test.test_time - clock) end
    end
    return 0
  end
  function judge.weigh(rig, clock)
    local is_complete = judge.wait_to_accept(rig, clock) <= ROUNDING * test.test_time
    return decision(test, (rig.evidence or NONE).failures, is_complete)
  end
  return judge
end

---@param test table<string, any> a demonstration, or the fields of one that `restored` gives
---@param stands integer?
---@param inspect_every number?
---@return JudgeMaker
function demonstration.maker(test, stands, inspect_every)
  local risks = { producer = test.producer_risk, consumer = 1 - test.achieved_confidence }
  local stored = {
    stands = stands or test.stands or "planned",
    shape = test.shapes or test.shape,
    distribution = test.shape and test._shapes and test._shapes.family.name,
    in_loads = test.in_loads,
    pass_fail = test.is_pass_fail or nil,
    true_risks = risks,
    prior = test.prior,
  }
  for _, name in ipairs(STORED) do
    stored[name] = test[name]
  end
  local function make()
    local judge = (test.mtbf and by_total_time or by_survivors)(test, stands or test.stands)
    judge.bounds, judge.risks, judge.procedure.inspect_every = "demonstration", risks, inspect_every
    if test.prior then
      local caution = views.prior_caution(test.prior, test.achieved_confidence)
      function judge.warnings() return warnings.add({}, "rests_on_prior", caution) end
    end
    return judge
  end
  local design = tables.extend({ header.row("test", "demonstration") }, header.rows(stored))
  return { design = design, make = make, calibration = function() return {} end }
end

-- Completes a demonstration that was read from a log of format 3, which stores neither the shape nor the confidence.
-- The test is worked out again from its size, with the shape that is given now. It must still reach the confidence that
-- is asked for now.
local function completed(test, given)
  if not (given and given.confidence) or given.sigma then return nil end
  test.shape = test.time and (given.shapes or given.shape) or nil
  local is_made, made = pcall(tests.demonstration, test)
  return is_made and made.achieved_confidence >= given.confidence - 1e-6 and made or nil
end

--- The test that a log's rows describe, with the fields that its judge reads.
---@param rows Rows
---@param given lifetest.demonstration? the test that is stated now
---@return table<string, any>?
function demonstration.restored(rows, given)
  local test, risks = {}, header.numbers(rows, "true_risks")
  for _, name in ipairs(STORED) do
    test[name] = header.number(rows, name)
  end
  assert(test.units and test.test_time and test.allowed_failures)
  if not risks then return completed(test, given) end
  test.producer_risk, test.achieved_confidence = risks.producer, 1 - risks.consumer
  test.in_loads, test.inspect_every = header.text(rows, "in_loads") == "true", header.number(rows, "inspect_every")
  test.is_pass_fail, test.prior = header.text(rows, "pass_fail") == "true", header.numbers(rows, "prior")
  return test
end

return demonstration
