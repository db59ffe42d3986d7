-- The judge of a test beside a reference. Such a test has no scale of time, so it is judged only when a unit ends.
local calibration = require "lifetest.log.calibration"
local design = require "lifetest.design.versus.design"
local errors = require "lifetest.base.errors"
local evidence = require "lifetest.design.versus.evidence"
local for_run = require "lifetest.design.rig.for_run"
local format = require "lifetest.base.format"
local rigs = require "lifetest.design.rig"
local tables = require "lifetest.base.tables"
local text = require "lifetest.log.text"

local judge_versus = {}

-- A look that integrates numerically is about this many times slower than one by formula.
local INTEGRATION_COST = 12

local function as_entered(unit) return unit.ended.time, unit.ended.to end

local function units_on(rig, clock, span_of)
  return tables.map(rig.units, function(unit)
    local from, to = unit.age + (clock - unit.since), math.huge
    if unit.ended then
      from, to = span_of(unit)
    end
    return { from = from, to = to, group = unit.group }
  end)
end

---@param test VersusTest
---@param rig { stands: integer?, inspect_every: number? }
---@param study Study
---@param calibrated Procedure? without it the judge goes by Ville's bounds
---@return Judge
local function judge_of(test, rig, study, calibrated)
  local stated = { producer = test.producer_risk, consumer = test.consumer_risk }
  local has_formula = design.can_simulate(test, rig.stands or 2, rig.inspect_every)
  local procedure = tables.merge(design.procedure(test, rig.stands), {
    checks_events = true,
    max_units = calibrated and test.max_units,
    least_running = not rig.stands and 2 or nil,
    inspect_every = rig.inspect_every,
  })
  local for_simulator =
    tables.merge(procedure, { log_prices = (calibrated or {}).log_prices or for_run.ville_prices(study, stated) })
  local judge = {
    procedure = tables.merge(procedure, { reference_failures = test._failures_in_hand }),
    groups = test._has_only_new and { "new" } or { "reference", "new" },
    study = study,
    simulated = has_formula and for_simulator or nil,
    bounds = calibrated and "calibrated" or "ville",
    holds_regardless = not calibrated,
    risks = calibrated and calibrated.risks or stated,
    look_cost = not has_formula and INTEGRATION_COST * #study.members / 2 or nil,
  }
  function judge.add() end
  function judge.weigh(timeline, clock, is_last)
    local rule = calibrated and { log_prices = calibrated.log_prices, is_last = is_last } or stated
    return evidence.weigh(test, units_on(timeline, clock, as_entered), rule, study.sets)
  end
  function judge.wait_to_accept() return math.huge end
  function judge.regardless(timeline, risks, span_of)
    return evidence.weigh(test, units_on(timeline, timeline.clock, span_of), risks, study.sets)
  end
  function judge.warnings(timeline) return evidence.doubts(test, units_on(timeline, timeline.clock, as_entered)) end
  return judge
end

local function stated_rows(test, rig)
  local rows = {
    { "# test", "versus" },
    { "# stands", tostring(rig.stands or "any") },
    { test._is_lognormal and "# sigma" or "# shape", format.exact(test.shapes[1]), format.exact(test.shapes[2]) },
    { "# more_reference", tostring(not test._has_only_new) },
  }
  for _, name in ipairs { "ratio", "producer_risk", "consumer_risk", "max_units" } do
    rows[#rows + 1] = test[name] and { "# " .. name, format.exact(test[name]) }
  end
  rows[#rows + 1] = rig.inspect_every and { "# inspect_every", format.exact(rig.inspect_every) }
  for _, unit in ipairs(test._in_hand) do
    local state = unit.to == math.huge and "suspended" or unit.to == unit.from and "failed" or "interval"
    local last = state == "interval" and format.exact(unit.to) or nil
    rows[#rows + 1] = { "# reference", state, format.exact(unit.from), format.exact(unit.count), last }
  end
  return rows
end

-- The reverse of stated_rows. It gives as much of the test as a judge reads.
local function parse_stated(rows)
  local test, row_named = { _in_hand = {}, _failures_in_hand = 0, _units_in_hand = 0, seed = 1 }, {}
  local function number(name, column) return text.number_in((row_named[name] or {})[column or 2]) end
  for _, row in ipairs(rows) do
    row_named[row[1]:sub(3)] = row
    if row[1] == "# reference" then
      local from = number("reference", 3)
      local to = row[2] == "suspended" and math.huge or number("reference", 5) or from
      evidence.add_in_hand(test, { from = from, to = to, count = number("reference", 4), group = "reference" })
    end
  end
  local spread = row_named.sigma and "sigma" or "shape"
  test._is_lognormal, test.shapes = spread == "sigma", { number(spread, 2), number(spread, 3) }
  test.ratio, test.producer_risk, test.consumer_risk = number("ratio"), number("producer_risk"), number("consumer_risk")
  test.max_units = number("max_units") and math.tointeger(number("max_units"))
  test._has_only_new = row_named.more_reference[2] == "false"
  test._study = design.study(test)
  return test,
    { stands = number("stands") and math.tointeger(number("stands")), inspect_every = number("inspect_every") }
end

local function with_stored(test, rig, stored, path)
  if not stored[1] then return judge_of(test, rig, test._study) end
  local parsed = calibration.parse(path, stored)
  return judge_of(test, rig, rigs.with_grid(test._study, parsed.members), parsed.procedure)
end

--- The judge that a log was begun with.
---@param rows string[][] its whole header
---@param stored string[][] the rows of that which hold prices
---@param path string
---@return Judge
function judge_versus.restored(rows, stored, path)
  local is_whole, test, rig = pcall(parse_stated, rows)
  if not is_whole then
    errors.fail("log_damaged", "log_file %s: the test in its header is damaged. Restore it from a copy", path)
  end
  return with_stored(test, rig, stored, path)
end

---@param test VersusTest
---@param stands integer?
---@param inspect_every number?
---@return JudgeMaker
function judge_versus.maker(test, stands, inspect_every)
  if test.steps[1] then
    errors.raise("test_run: this test has observations of its own. Give one that has none, and record them in the run")
  end
  local rig = { stands = stands, inspect_every = inspect_every or test.inspect_every }
  local is_calibrated = stands and stands > 1 and design.can_simulate(test, stands, rig.inspect_every)
  local function make(stored, path)
    if stored or not is_calibrated then return with_stored(test, rig, stored or {}, path) end
    return judge_of(test, rig, test._study, design.sequential(test, stands --[[@as integer]]))
  end
  local function rows_of_prices(judge)
    return judge.bounds == "calibrated" and calibration.rows(judge.study, judge.simulated, judge.risks) or {}
  end
  return { design = stated_rows(test, rig), make = make, calibration = rows_of_prices }
end

return judge_versus
