-- A judge is one kind of test as a run needs it: its procedure, and how it weighs the units on the rig. These are
-- the judges that go by a likelihood ratio.
local calibration = require "lifetest.log.calibration"
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local rigs = require "lifetest.design.rig"
local tables = require "lifetest.base.tables"

local prst = lazy.module "lifetest.design.prst"
local sequential = lazy.module "lifetest.design.sequential"
local status = lazy.module "lifetest.design.sequential.status"

---@class Judge
---@field procedure Procedure also with `is_continuous` if every moment is a look, and `replaces_withdrawn`
---@field bounds string which bounds it uses
---@field risks { producer: number?, consumer: number }
---@field study Study?
---@field factor number? multiplies an age on the stand, to give one of the hypotheses' lives
---@field groups string[]? those that units must belong to
---@field head_start integer? units of the first group that ran before
---@field has_no_scale boolean? its lives are known only up to a factor
---@field simulated Procedure? the same test for the simulator, if that can run it
---@field add fun(evidence: any, from: number, to: number, group: string?): any
---@field weigh fun(timeline: Timeline, clock: number, is_last: boolean): Standing
---@field wait_to_accept fun(timeline: Timeline, clock: number): number
---@field deciding_look (fun(timeline: Timeline, first: number, every: number, last: number): number)?

---@class JudgeMaker
---@field design string[][] the rows of a log that say which test it is
---@field make fun(stored: string[][]?, path: string?): Judge with the bounds that a log has stored, or else new ones
---@field calibration fun(judge: Judge): string[][] the rows to store

local judges = {}

-- Looks by the clock in an average test on a rig. Sets have fewer, since each costs more to simulate.
local PAIR_CHECKS, SET_CHECKS = 100, 50
-- A boundary of total time that is reached but for rounding counts as reached.
local ROUNDING = 1e-9

-- `rule_for` gives what core.look takes as a rule.
local function by_likelihood(judge, rule_for)
  local sets, factor = judge.study.sets, judge.factor or 1
  function judge.add(evidence, from, to)
    if from == 0 and to == math.huge then return evidence end
    return core.add_evidence(
      sets,
      evidence,
      from > 0 and factor * from or -math.huge,
      factor * to,
      judge.bounds == "ville"
    )
  end
  function judge.weigh(rig, clock, is_last)
    return core.look(sets, rule_for(rig, is_last), rig.evidence, rig.cohorts, clock)
  end
  function judge.wait_to_accept(rig, clock)
    return errors.solved("test_run", core.wait_to_accept(sets, rule_for(rig), rig.evidence, rig.cohorts, clock))
  end
  function judge.deciding_look(rig, first, every, last)
    local clock = rig.clock
    return clock
      + core.first_deciding_look(
        sets,
        rule_for(rig),
        rig.evidence,
        rig.cohorts,
        clock,
        first - clock,
        every,
        last - clock
      )
  end
  return judge
end

local function stated_rows(kind, test, more)
  local rows = tables.extend({ { "# test", kind } }, calibration.hypothesis_rows("h0", test.h0))
  tables.extend(rows, calibration.hypothesis_rows("h1", test.h1))
  for _, name in ipairs(format.sorted_keys(more)) do
    rows[#rows + 1] = { "# " .. name, type(more[name]) == "number" and format.exact(more[name]) or more[name] }
  end
  return rows
end

local function none() return {} end

-- A procedure with prices. Its times are those of the hypotheses' lives, which `factor` turns into the stand's.
local function priced(study, design, bounds, factor)
  local rule, last =
    { log_prices = design.log_prices, factor = factor },
    { log_prices = design.log_prices, factor = factor, is_last = true }
  local procedure = tables.merge(design, { check_every = design.check_every and design.check_every / factor })
  local is_judged_once = not (design.check_every or design.checks_events)
  return by_likelihood({
    procedure = procedure,
    simulated = design,
    study = study,
    bounds = bounds,
    risks = design.risks,
    factor = factor,
  }, function(_, is_last) return (is_last or is_judged_once) and last or rule end)
end

local function storing_prices(design_rows, study, bounds, factor, calibrate)
  return {
    design = design_rows,
    make = function(stored, path)
      if not stored then return priced(study, calibrate(), bounds, factor) end
      local parsed = calibration.parse(path, stored)
      return priced(rigs.with_grid(study, parsed.members), parsed.procedure, bounds, factor)
    end,
    calibration = function(judge) return calibration.rows(judge.study, judge.simulated, judge.risks) end,
  }
end

local function calibrate_for_rig(test, stands)
  local study = sequential.study_of(test)
  test._rigs = test._rigs or {}
  test._rigs[stands] = test._rigs[stands]
    or rigs.design(
      study,
      { stands = math.min(stands, test.max_units or stands), checks_events = true, max_units = test.max_units },
      {
        unknown = "prices",
        checks = study.problem and PAIR_CHECKS or SET_CHECKS,
        effort = study.problem and "thorough" or "final",
      }
    )
    or errors.raise(
      "test_run: no bounds hold the risks on %s%s",
      format.count(stands, "stand"),
      test.max_units and format.fill(" within max_units = %s. Raise it, or run on one stand", test.max_units) or ""
    )
  return test._rigs[stands]
end

-- One complete life after another, by the bounds of each unit.
local function one_at_a_time(test)
  local procedure = { stands = 1, checks_events = true, max_units = test.max_units }
  local judge = {
    procedure = procedure,
    simulated = test._procedure,
    study = sequential.study_of(test),
    bounds = test.bounds,
    risks = rawget(test, "risks"),
    factor = test._time_factor,
  }
  return by_likelihood(judge, function(rig)
    local bounds = core.bounds_at(test._rule, math.max(1, rig.count.failed + rig.count.withdrawn))
    bounds.factor = test._time_factor
    return bounds
  end)
end

local function at_any_time(test, stands)
  local rule, bounds, risks = status.any_time_rule(test, test._time_factor)
  local judge = {
    procedure = { stands = stands, is_continuous = true },
    study = sequential.study_of(test),
    bounds = bounds,
    risks = risks,
    factor = test._time_factor,
    simulated = status.any_time_procedure(test, stands or 1),
  }
  return by_likelihood(judge, function() return rule end)
end

---@param test SequentialTest
---@param stands integer?
---@return JudgeMaker
function judges.sequential(test, stands)
  if test.steps[1] then
    errors.raise("test_run: this test has observations of its own. Give one that has none, and record them in the run")
  end
  local design = stated_rows("sequential", test, {
    producer_risk = test.producer_risk,
    consumer_risk = test.consumer_risk,
    stands = stands or "any",
    bounds = test._must_be_wald and "wald" or stands and stands > 1 and "exact" or test.bounds,
    max_units = test._given_max_units or "none",
    time_factor = test._time_factor,
  })
  if stands == 1 and not test._rule then
    return storing_prices(design, test._study, "exact", test._time_factor, function() return test._procedure end)
  elseif stands and stands > 1 and not test._must_be_wald then
    return storing_prices(
      design,
      sequential.study_of(test),
      "calibrated",
      test._time_factor,
      function() return calibrate_for_rig(test, stands) end
    )
  end
  return {
    design = design,
    calibration = none,
    make = function() return stands == 1 and one_at_a_time(test) or at_any_time(test, stands) end,
  }
end

---@param test lifetest.planned_test
---@param stands integer?
---@return JudgeMaker
function judges.planned_test(test, stands)
  if stands and stands < test.stands and test.kind ~= "fixed" then
    errors.raise(
      "test_run: this test was designed for %s, not %s. Design it again with stands = %s",
      format.count(test.stands, "stand"),
      stands,
      stands
    )
  end
  local study, design = test._study, test._procedure
  if stands and test.kind == "fixed" then design = tables.merge(design, { stands = math.min(stands, test.units) }) end
  local stated = tables.merge(
    test._request,
    { producer_risk = study.producer, consumer_risk = study.consumer, stands = stands or "planned" }
  )
  return storing_prices(stated_rows(test.kind, test, stated), study, "planned", 1, function() return design end)
end

--- With k failures in the total time T, the log ratio is k ln(ratio) - (ratio - 1) T / unit. So each boundary of total
--- time is a bound on it.
---@param test lifetest.prst
---@param stands integer?
---@return JudgeMaker
function judges.prst(test, stands)
  local function make(stored, path)
    local rows = stored and stored[1] and calibration.parse_boundaries(path, stored)
    local source, rules = rows and { _rows = rows } or test, {}
    local function rule_for(rig)
      local failures = rig.count.failed
      if rules[failures] then return rules[failures] end
      local accept, reject = prst.boundaries(source, failures)
      local function ratio_at(time) return failures * math.log(test._ratio) - (test._ratio - 1) * time / test._unit end
      rules[failures] = {
        accept = accept and ratio_at(accept * (1 - ROUNDING)) or -math.huge,
        reject = not accept and -math.huge
          or failures > 0 and reject > 0 and ratio_at(reject * (1 + ROUNDING))
          or math.huge,
      }
      return rules[failures]
    end
    local study = rigs.pair(test.h0, test.h1)
    return by_likelihood({
      procedure = { stands = stands, is_continuous = true },
      study = study,
      bounds = test.bounds,
      risks = test.risks,
    }, rule_for)
  end
  local design = stated_rows("prst", test, {
    producer_risk = test.producer_risk,
    consumer_risk = test.consumer_risk,
    bounds = test.bounds,
    max_time = test.max_time,
    stands = stands or "any",
  })
  if test.bounds == "table" then tables.extend(design, calibration.boundary_rows("# table", test.table)) end
  return {
    design = design,
    make = make,
    calibration = function()
      return test.bounds == "exact" and calibration.boundary_rows("# boundary", test.table) or {}
    end,
  }
end

return judges
