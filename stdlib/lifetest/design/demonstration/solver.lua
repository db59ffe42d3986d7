-- Solves a demonstration for the figure that is left out. Everything depends on one unit's cumulative hazard over the
-- test if the requirement is only just met. For a Weibull that is -ln(reliability) (test_time / time)^shape, and for
-- a constant failure rate it is test_time / mtbf.
local core = require "lifetest.core"
local counts = require "lifetest.design.demonstration.counts"
local errors = require "lifetest.base.errors"
local extrapolation = require "lifetest.design.demonstration.extrapolation"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class SolvedDemonstration: DemonstrationRequest
---@field units integer
---@field test_time number
---@field level number
---@field failures integer the most failures with which the test passes
---@field exact_units number? the number of units before it is rounded up
---@field achieved_pass number the consumer's risk with the whole number of units
---@field producer_risk number?

local solver = {}

local WHO, ROUNDING, MOST_FAILURES = "demonstration", 1e-11, 5000

--- Returns a unit's cumulative hazard over the test. With a range of shapes, this is the least value (sign -1, the
--- default, which is worst for the consumer) or the greatest (sign 1, which is worst for the producer).
---@param test SolvedDemonstration
---@param level number? the hazard at the required time; by default, that of the requirement
---@param sign integer? 1 gives the greatest hazard, which is the producer's worst. The default is the consumer's
---@return number hazard
---@return number shape
function solver.hazard(test, level, sign)
  return extrapolation.extreme(
    test.shapes or extrapolation.CONSTANT_RATE,
    sign or -1,
    extrapolation.hazard,
    level or test.level,
    test.time,
    test.test_time
  )
end

--- The test that allows some failures, or nil if it has too few units for that.
---@param request DemonstrationRequest
---@param unknown string
---@param failures integer
---@return SolvedDemonstration?
function solver.allowing(request, unknown, failures)
  local test, count = tables.merge(request, { failures = failures }), request.count
  local is_binomial = count == counts.binomial
  if is_binomial and test.units and test.units <= failures then return nil end
  if unknown == "units" then
    test.exact_units = count.units(failures, (solver.hazard(test)), test.pass)
    if test.exact_units > types.limits.units then
      errors.fail("too_large", "%s: it would take more than %s units. Raise test_time", WHO, types.limits.units)
    end
    test.units = math.max(math.ceil(test.exact_units * (1 - ROUNDING)), is_binomial and failures + 1 or 1)
  elseif unknown == "test_time" then
    test.test_time = extrapolation.extreme(
      test.shapes,
      1,
      extrapolation.time,
      test.level,
      test.time,
      count.hazard(failures, test.units, test.pass)
    )
  elseif unknown == "level" then
    test.level = extrapolation.extreme(
      test.shapes or extrapolation.CONSTANT_RATE,
      1,
      extrapolation.hazard,
      count.hazard(failures, test.units, test.pass),
      test.test_time,
      test.time
    )
  end
  test.achieved_pass = count.pass(failures, test.units, (solver.hazard(test)))
  return test
end

---@return any # it always raises an error
local function refuse_units(request)
  return errors.fail(
    "infeasible",
    "%s: units = %s cannot hold both risks at any test_time. Raise units, or leave it out",
    WHO,
    request.units
  )
end

--- The test with the fewest allowed failures that a good product passes often enough.
---@param request DemonstrationRequest
---@param unknown string
---@param fields Fields
---@return SolvedDemonstration
function solver.for_both_risks(request, unknown, fields)
  local good_name = request.count == counts.poisson and "design_mtbf" or "design_reliability"
  schema.need(WHO, fields, { good_name }, "with producer_risk")
  schema.forbid(WHO, fields, { "allowed_failures" }, "with producer_risk, which chooses it")
  if unknown ~= "units" and unknown ~= "test_time" then
    errors.raise("%s: with producer_risk, only units or test_time can be solved for", WHO)
  end
  local good = fields.design_mtbf and 1 / fields.design_mtbf or -math.log(fields.design_reliability)
  if good >= request.level then
    errors.raise("%s: %s must be above the requirement, or no test can hold both risks", WHO, good_name)
  end
  for failures = 0, MOST_FAILURES do
    core.checkpoint()
    local test = solver.allowing(request, unknown, failures) or refuse_units(request)
    test.producer_risk = 1 - request.count.pass(failures, test.units, (solver.hazard(test, good, 1)))
    if test.producer_risk <= fields.producer_risk then return test end
  end
  return errors.fail(
    "too_large",
    "%s: %s is so near the requirement that the test would allow more than %s failures",
    WHO,
    good_name,
    MOST_FAILURES
  )
end

return solver
