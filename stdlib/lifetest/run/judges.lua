-- Makes the judge of each kind of test that goes by a likelihood ratio, for the rig on which it is to run.
local calibration = require "lifetest.log.calibration"
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local for_run = require "lifetest.design.rig.for_run"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local likelihood = require "lifetest.run.likelihood_judge"
local rigs = require "lifetest.design.rig"
local tables = require "lifetest.base.tables"
local text = require "lifetest.log.text"
local warnings = require "lifetest.base.warnings"

local prst = lazy.module "lifetest.design.prst"
local prst_on_rig = lazy.module "lifetest.design.prst.on_rig"
local sequential = lazy.module "lifetest.design.sequential"
local status = lazy.module "lifetest.design.sequential.status"
local judge_versus = lazy.module "lifetest.run.versus"

---@class JudgeMaker
---@field design string[][] the rows of a log that say which test it is
---@field make fun(stored: string[][]?, path: string?): Judge with the bounds that a log has stored, or else new ones
---@field calibration fun(judge: Judge): string[][] the rows in which a log stores those bounds

---@class RunnablePlan: lifetest.planned_test
---@field _study Study
---@field _procedure Design
---@field _request table<string, number> what it was chosen for

local judges = {}

-- The rows of a log's header that hold a design with prices.
local IS_PRICE_ROW = { ["# procedure"] = true, ["# life"] = true, ["# risks"] = true }

local function stated_rows(kind, test, more)
  local rows = tables.extend({ { "# test", kind } }, calibration.hypothesis_rows("h0", test.h0))
  tables.extend(rows, calibration.hypothesis_rows("h1", test.h1))
  for _, name in ipairs(format.sorted_keys(more)) do
    rows[#rows + 1] = { "# " .. name, type(more[name]) == "number" and format.exact(more[name]) or more[name] }
  end
  return rows
end

local function storing_nothing(design_rows, make)
  return { design = design_rows, make = make, calibration = function() return {} end }
end

local function storing_prices(design_rows, study, bounds, factor, calibrate)
  return {
    design = design_rows,
    make = function(stored, path)
      if not stored then return likelihood.priced(study, calibrate(), bounds, factor) end
      local parsed = calibration.parse(path, stored)
      return likelihood.priced(rigs.with_grid(study, parsed.members), parsed.procedure, bounds, factor)
    end,
    calibration = function(judge) return calibration.rows(judge.study, judge.simulated, judge.risks) end,
  }
end

-- Makes the judges of a maker carry a warning.
local function warning_of(maker, code, sentence)
  local make = maker.make
  function maker.make(...)
    local judge = make(...)
    function judge.warnings() return warnings.add({}, code, sentence) end
    return judge
  end
  return maker
end

-- The test takes one complete life after another, and has bounds for each unit.
local function one_at_a_time(test)
  local judge = {
    procedure = { stands = 1, checks_events = true, max_units = test.max_units },
    simulated = test._procedure,
    study = sequential.study_of(test),
    bounds = test.bounds,
    risks = rawget(test, "risks"),
    factor = test._time_factor,
  }
  return likelihood.judge(judge, function(rig)
    local bounds = core.bounds_at(test._rule, math.max(1, rig.count.failed + rig.count.withdrawn))
    bounds.factor = test._time_factor
    return bounds
  end)
end

-- The bounds hold the risks at any look. So the test is judged all the time, or else at every visit.
local function at_any_time(test, study, stands, inspect_every)
  local factor = test._time_factor or 1
  local rule, bounds, risks = status.any_time_rule(test, factor)
  return likelihood.judge({
    procedure = {
      stands = stands,
      is_continuous = not inspect_every or nil,
      inspect_every = inspect_every,
      check_every = inspect_every,
    },
    simulated = for_run.at_any_time(study, risks, stands or 1, inspect_every and inspect_every * factor),
    study = study,
    bounds = bounds,
    risks = risks,
    holds_regardless = true,
    factor = factor,
  }, function() return rule end)
end

---@param test SequentialTest
---@param stands integer?
---@param inspect_every number?
---@return JudgeMaker
function judges.sequential(test, stands, inspect_every)
  if test.steps[1] then
    errors.raise("test_run: this test has observations of its own. Give one that has none, and record them in the run")
  end
  local factor, is_one_at_a_time = test._time_factor, stands == 1 and not inspect_every
  local is_calibrated = stands and not is_one_at_a_time and not test._must_be_wald
  local rows = stated_rows("sequential", test, {
    producer_risk = test.producer_risk,
    consumer_risk = test.consumer_risk,
    stands = stands or "any",
    inspect_every = inspect_every,
    bounds = test._must_be_wald and "wald" or is_calibrated and "exact" or test.bounds,
    max_units = test._given_max_units or "none",
    time_factor = factor,
  })
  local study = sequential.study_of(test)
  if stands and is_calibrated then
    return storing_prices(rows, study, "calibrated", factor, function()
      local every = inspect_every and inspect_every * factor
      return for_run.on_stands(study, { stands = stands, max_units = test.max_units, inspect_every = every })
    end)
  elseif not is_one_at_a_time then
    return storing_nothing(rows, function() return at_any_time(test, study, stands, inspect_every) end)
  elseif test._rule then
    return storing_nothing(rows, function() return one_at_a_time(test) end)
  end
  return storing_prices(rows, study, "exact", factor, function() return test._procedure end)
end

--- A test that was planned for other visits, or for none, is designed again for these.
---@param test RunnablePlan
---@param stands integer?
---@param inspect_every number?
---@return JudgeMaker
function judges.planned_test(test, stands, inspect_every)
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
  local is_as_designed = not inspect_every or inspect_every == design.inspect_every
  local stated = tables.merge(test._request, {
    producer_risk = study.producer,
    consumer_risk = study.consumer,
    stands = stands or "planned",
    inspect_every = inspect_every or design.inspect_every,
  })
  local rows = stated_rows(test.kind, test, stated)
  if is_as_designed then
    return storing_prices(rows, study, "planned", 1, function() return design end)
  end
  return warning_of(
    storing_prices(
      rows,
      study,
      "calibrated",
      1,
      function() return for_run.with_visits(study, design, assert(inspect_every)) end
    ),
    "designed_again",
    format.fill(
      "The test was planned without inspect_every = %s, so it has been designed again for such visits, and its cost "
        .. "and duration differ from the plan's. Give inspect_every where the test is chosen, to compare kinds fairly.",
      inspect_every
    )
  )
end

-- A plan in total time on a rig that is watched. It goes by the plan's own boundaries, or by those that a log stored.
local function in_total_time(test, stands, stored_rows)
  local source, rules = stored_rows and { _rows = stored_rows } or test, {}
  local function rule_for(rig)
    local failures = rig.count.failed
    rules[failures] = rules[failures] or prst_on_rig.bounds(test, failures, prst.boundaries(source, failures))
    return rules[failures]
  end
  local study = prst_on_rig.study(test)
  return likelihood.judge({
    procedure = { stands = stands, is_continuous = true },
    simulated = prst_on_rig.simulated(test, stands or 1, source),
    study = study,
    bounds = test.bounds,
    risks = test.risks,
  }, rule_for)
end

-- On a rig that is seen only at visits, the total time on test is not known, so the plan's boundaries cannot be used.
local function inspected_prst(test, rows, stands, inspect_every)
  local study = prst_on_rig.study(test)
  local aims = { bounds = "exact", producer_risk = study.producer, consumer_risk = study.consumer }
  local function calibrate() return prst_on_rig.inspected(test, stands, inspect_every) end
  return warning_of(
    stands and storing_prices(rows, study, "calibrated", 1, calibrate)
      or storing_nothing(rows, function() return at_any_time(aims, study, nil, inspect_every) end),
    "designed_again",
    "With inspect_every the total time on test is not known exactly. So the run does not go by the plan's table, but "
      .. "by bounds on the log ratio that hold the same risks for such visits."
  )
end

---@param test PrstTest
---@param stands integer?
---@param inspect_every number?
---@return JudgeMaker
function judges.prst(test, stands, inspect_every)
  local rows = stated_rows("prst", test, {
    producer_risk = test.producer_risk,
    consumer_risk = test.consumer_risk,
    bounds = test.bounds,
    max_time = test.max_time,
    stands = stands or "any",
    inspect_every = inspect_every,
  })
  if test.bounds == "table" then tables.extend(rows, calibration.boundary_rows("# table", test.table)) end
  if inspect_every then return inspected_prst(test, rows, stands, inspect_every) end
  return {
    design = rows,
    make = function(stored, path)
      return in_total_time(test, stands, stored and stored[1] and calibration.parse_boundaries(path, stored))
    end,
    calibration = function()
      return test.bounds == "exact" and calibration.boundary_rows("# boundary", test.table) or {}
    end,
  }
end

---@param test VersusTest
---@param stands integer?
---@param inspect_every number?
---@return JudgeMaker
function judges.versus(test, stands, inspect_every) return judge_versus.maker(test, stands, inspect_every) end

--- The judge that a log was begun with, from the rows of its header alone. Nothing is designed or simulated. The result
--- is nil if the header holds neither prices nor a test beside a reference.
---@param rows string[][]
---@param path string
---@return Judge?
function judges.restored(rows, path)
  local stated, stored = {}, tables.map(rows, function(row) return IS_PRICE_ROW[row[1]] and row or nil end)
  for _, row in ipairs(rows) do
    stated[row[1]:sub(3)] = text.number_in(row[2]) or row[2]
  end
  if stated.test == "versus" then return judge_versus.restored(rows, stored, path) end
  if not stored[1] then return nil end
  local parsed = calibration.parse(path, stored)
  local design = parsed.procedure
  local risks = stated.producer_risk and { producer = stated.producer_risk, consumer = stated.consumer_risk }
  local is_planned = stated.test ~= "prst" and not stated.time_factor
  local bounds = is_planned and "planned" or design.check_every and "calibrated" or "exact"
  return likelihood.priced(
    rigs.restored(parsed.members, risks or design.risks),
    design,
    bounds,
    stated.time_factor or 1
  )
end

return judges
