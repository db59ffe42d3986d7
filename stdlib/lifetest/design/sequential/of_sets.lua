-- The sequential test of two sets of lives, whose prices and risks come from simulation. It has the functions of
-- of_pair.lua.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local problem = require "lifetest.design.problem"
local result = require "lifetest.base.result"
local rigs = require "lifetest.design.rig"
local tables = require "lifetest.base.tables"

local of_sets = {}

-- If this is added to every log price, the bounds lie so far out that a test never stops before its last unit.
local OUT_OF_REACH = 30

local MOST_RUNS = 10000000

---@param test SequentialTest
---@param previous SequentialStep?
---@param time number
---@return Standing
function of_sets.standing_after(test, previous, time)
  local lives, n = test._study.sets, previous and previous.n + 1 or 1
  local evidence = core.add_evidence(lives, previous and previous._evidence, time, time)
  local standing = core.weigh(lives, test._procedure.log_prices, evidence, n == test.max_units)
  standing.evidence = evidence
  return standing
end

---@param test SequentialTest
---@param last SequentialStep?
---@return { from: number, to: number, decision: string }[]
function of_sets.outlook(test, last)
  return core.next_failure_between(
    test._study.sets,
    test._procedure.log_prices,
    last and last._evidence,
    #test.steps + 1 == test.max_units
  )
end

---@param test SequentialTest
---@param life userdata
---@param fields lifetest.sequential.performance.fields
---@return lifetest.performance
function of_sets.performance(test, life, fields)
  if (rawget(fields, "method") or "simulate") ~= "simulate" then
    errors.raise('performance: a test of sets of lives is only simulated. Leave method out, or give "simulate"')
  end
  if fields.runs > MOST_RUNS then errors.raise("performance: runs must be at most %s for sets of lives", MOST_RUNS) end
  local performance = tables.merge(
    problem.solved("performance", rigs.simulate(test._study, test._procedure, { life }, fields)),
    { method = "simulate" }
  )
  performance.duration = nil
  return performance
end

---@param test SequentialTest
---@return integer
function of_sets.fixed_units(test)
  test._fixed = test._fixed or rigs.fixed_test(test._study, 1)
  return test._fixed.max_units
end

function of_sets.exact() return nil end

-- The bounds move with the data, so none can be listed beforehand.
function of_sets.limits() return {} end

local function calibrate(test)
  local study, cap = test._study, test.max_units
  if cap and cap < of_sets.fixed_units(test) then
    errors.fail(
      "infeasible",
      "sequential: max_units = %s cannot hold both risks for every life. The least that can is %s",
      cap,
      test._fixed.max_units
    )
  end
  local procedure = { stands = 1, checks_events = true, max_units = cap }
  local design = rigs.design(study, procedure, { unknown = "prices", effort = test._effort })
  if design or not cap then return design or errors.fail("too_large", "sequential: %s", problem.cause("too_large")) end
  -- If max_units only just holds the risks, there is no room to stop early, so the fixed test is used.
  local fixed = rigs.design(study, { stands = 1, max_units = cap }, { unknown = "prices", effort = test._effort })
  if not fixed then
    fixed, test.max_units = test._fixed, test._fixed.max_units
  end
  return tables.merge(
    fixed,
    { checks_events = true, log_prices = tables.map(fixed.log_prices, function(price) return price + OUT_OF_REACH end) }
  )
end

--- Gives the test its prices and its figures: those of a calibration in its log, or else new ones.
---@param test SequentialTest
---@param stored { members: Member[], procedure: Procedure }?
function of_sets.settle(test, stored)
  local design
  if stored then
    test._study = rigs.with_grid(test._study, stored.members)
    design = rigs.design(test._study, stored.procedure, { unknown = "nothing", effort = test._effort })
      or errors.fail("log_damaged", "sequential: the bounds in %s never decide", test.log_file)
  end
  design = assert(design or calibrate(test))
  test._procedure, test.max_units = design, design.max_units
  test.risks, test.risk_errors, test.risk_method = design.risks, design.errors, rigs.method_of(design)
  test.expected_units, test.mean_units = design.most_units, { h0 = design.h0.units, h1 = design.h1.units }
  test.worst, test.lives = design.worst, design.lives
end

---@param test SequentialTest
---@param fields lifetest.sequential.fields
function of_sets.design(test, fields)
  if test.bounds == "wald" then
    errors.raise(
      'sequential: Wald\'s bounds are for two lives that are known exactly. With any_of, use bounds = "exact"'
    )
  end
  local max_units = fields.max_units
  if type(max_units) == "string" then return errors.raise("sequential: with any_of, max_units must be a number") end
  test._study, test.max_units, test._chart_constant = test._study or rigs.study("sequential", test), max_units, 0
  local medians = { 0, 0 }
  for _, member in ipairs(test._study.members) do
    medians[member.side + 1] = medians[member.side + 1] + member.share * member.life.median
  end
  if medians[2] > medians[1] then result.warn(test, "swapped_hypotheses", problem.SWAPPED) end
  if not test.log_file then of_sets.settle(test) end
end

return of_sets
