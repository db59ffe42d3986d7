-- Demonstrations whose size comes from a prior: a gamma for an MTBF (NIST's Engineering Statistics Handbook, 8.3.1.5),
-- or a beta for a pass rate. The test itself is an ordinary demonstration, and keeps its true confidence.
local conjugate = require "lifetest.fit.prior.conjugate"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local views = require "lifetest.design.demonstration.view"

local WHO = "demonstration"
local UNUSED = { "distribution", "shape", "sigma", "sd", "producer_risk", "consumer_risk", "as_published" }

local function needed_size(fields, prior, level)
  local size = conjugate.size(prior, level, fields.allowed_failures, fields.confidence)
  if size == math.huge then errors.fail("too_large", "%s: this test would need over ten million units", WHO) end
  return size > 0 and size
    or errors.fail(
      "infeasible",
      "%s: the prior alone gives the requirement a probability of %s, so it calls for no test. If a test is wanted, "
        .. "weaken the prior, or allow more failures",
      WHO,
      format.percent(conjugate.probability(prior, level, 0, 0))
    )
end

local function size_for_mtbf(fields, prior)
  schema.forbid(WHO, fields, { "time", "design_mtbf" }, "in a test of an MTBF with a prior")
  if not fields.confidence then
    schema.need(WHO, fields, { "test_time" }, "unless confidence is given")
    return { units = fields.units or 1, test_time = fields.test_time }
  end
  if fields.units and fields.test_time then
    errors.raise("%s: leave out one of confidence, units and test_time", WHO)
  end
  local total = needed_size(fields, prior, fields.mtbf)
  local units = fields.test_time and math.ceil(total / fields.test_time) or fields.units or 1
  return { units = units, test_time = fields.test_time or total / units }
end

local function size_for_pass_rate(fields, prior)
  schema.forbid(WHO, fields, { "test_time", "design_reliability" }, "with a prior for the reliability at time")
  local is_given = schema.one_of(WHO, fields, { "confidence", "units" }) == "units"
  local time = fields.time or 1
  return {
    units = is_given and fields.units or needed_size(fields, prior, fields.reliability),
    time = time,
    test_time = time,
  }
end

---@param fields Fields the checked fields of `demonstration`
---@param plain fun(given: Fields): Demonstration makes a demonstration without a prior
---@return Demonstration
return function(fields, plain)
  schema.forbid(WHO, fields, UNUSED, "with a prior")
  local name = schema.one_of(WHO, fields, { "mtbf", "reliability" })
  local level, allowed = fields[name], fields.allowed_failures
  local prior = conjugate.read(WHO, fields.prior, name == "mtbf")
  local sized = (name == "mtbf" and size_for_mtbf or size_for_pass_rate)(fields, prior)
  local test = plain(tables.merge(sized, { [name] = level, allowed_failures = allowed, life = fields.life }))
  local size = prior.time and test.total_time or test.units
  test.is_pass_fail = name == "reliability" and not fields.time or nil
  test.prior = tables.merge(prior, {
    before = conjugate.probability(prior, level, 0, 0),
    probability = fields.confidence or conjugate.probability(prior, level, allowed, size),
  })
  test.pass_chance = test.pass_chance or conjugate.pass_chance(prior, allowed, size)
  result.warn(test, "rests_on_prior", "%s", views.prior_caution(test.prior, test.achieved_confidence))
  return test
end
