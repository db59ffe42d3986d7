-- Demonstration tests. Everything turns on one unit's cumulative hazard over the test, were the requirement just
-- met: for a Weibull -ln(reliability) (test_time / time)^shape, or test_time / mtbf.
-- Failures are binomial, or Poisson for an MTBF.
local core = require "lifetest.core"
local declared = require "lifetest.design.demonstration.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local extrapolation = require "lifetest.design.demonstration.extrapolation"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local uncertainty = require "lifetest.fit.uncertainty"

local overall = require "lifetest.design.rig.overall"
local status_of = require "lifetest.design.demonstration.status"

local CONSTANT_RATE = { family = families.weibull, ends = { 1, 1 } }
local WHO, ROUNDING = "demonstration", 1e-11

---@class FailureCount
---@field pass fun(failures: integer, units: number, hazard: number): number
---@field units fun(failures: integer, hazard: number, pass: number): number
---@field hazard fun(failures: integer, units: number, pass: number): number

---@type FailureCount
local binomial = {
  pass = function(failures, units, hazard) return core.pass_probability(failures, units, -hazard) end,
  units = function(failures, hazard, pass) return core.demonstration_units(failures, -hazard, pass) or math.huge end,
  hazard = function(failures, units, pass)
    return -errors.solved(WHO, core.demonstration_log_reliability(failures, units, pass))
  end,
}

local function poisson_mean(failures, pass) return core.quantile(distribution.unit_gamma(failures + 1), pass, true) end

---@type FailureCount
local poisson = {
  pass = function(failures, units, hazard)
    return math.exp(core.log_reliability(distribution.unit_gamma(failures + 1), units * hazard))
  end,
  units = function(failures, hazard, pass) return poisson_mean(failures, pass) / hazard end,
  hazard = function(failures, units, pass) return poisson_mean(failures, pass) / units end,
}

local methods = { status = status_of }

function methods:pass_probability(life)
  life = schema.argument(declared["demonstration:pass_probability"], life)
  if self.mtbf and distribution.as_weibull(life) ~= 1 then
    errors.raise("pass_probability: a test of an MTBF assumes a constant failure rate, so life must be exponential")
  end
  return self._count.pass(self.allowed_failures, self.units, life:cumulative_hazard(self.test_time))
end

local Demonstration = result.class(declared.classes.demonstration, methods)

local function family_of(fields)
  local fitted = types.class_of(fields.shape) ~= "interval" and types.class_of(fields.shape) and fields.shape
  local family = fields.distribution and families[subjects.name_of[fields.distribution]]
  return family or fitted and fitted.life._family or fields.sigma and families.lognormal or families.weibull, fitted
end

local function spread_name(fields) return (family_of(fields).spread or families.weibull.spread).name end

-- The range of shapes, if one is given, and the fit that it comes from.
local function read_shapes(fields)
  local family, fitted = family_of(fields)
  if not family.spread then
    schema.forbid(WHO, fields, { "sigma", "sd", not fitted and "shape" or nil }, "for the exponential")
    return fields.time and CONSTANT_RATE or nil
  end
  local name, given = family.spread.name, schema.one_of(WHO, fields, { "shape", "sigma", "sd" }, true)
  if not given then return nil end
  if fitted and (fitted.life._family ~= family or (fitted.life.location or 0) > 0) then
    errors.raise("%s: the fit given as shape must be a %s without a minimum life", WHO, family.title)
  end
  if given ~= name and not fitted then errors.raise("%s: the %s has no %s. Give %s", WHO, family.title, given, name) end
  local range, expected = fitted and fitted.life[name] or fields[name], fields.life
  if types.class_of(range) and range.of ~= name then
    errors.raise("%s: %s was given an interval of the %s", WHO, name, range.of)
  end
  fitted = fitted
    or types.class_of(range) and range._fitted
    or expected and expected[name] == range and expected._fitted
  return { family = family, ends = { schema.ends(WHO, name, range) } }, fitted and not fitted._model.spread and fitted
end

-- The requirement as a hazard `level` at a `time`, and the field to solve for.
local function read_request(fields, shapes)
  local is_mtbf = fields.mtbf or fields.design_mtbf or not (fields.reliability or fields.time)
  local stated = schema.one_of(
    WHO,
    { confidence = fields.confidence, consumer_risk = fields.consumer_risk, as_published = fields.as_published or nil },
    { "confidence", "consumer_risk", "as_published" },
    true
  )
  local request = {
    count = is_mtbf and poisson or binomial,
    units = fields.units,
    test_time = fields.test_time,
    time = fields.time,
    shapes = shapes,
    pass = stated == "as_published" and math.exp(-1)
      or fields.consumer_risk
      or fields.confidence and 1 - fields.confidence,
    level = fields.reliability and -math.log(fields.reliability),
  }
  if is_mtbf then
    schema.forbid(
      WHO,
      fields,
      { "reliability", "time", "shape", "sigma", "sd", "design_reliability" },
      "in a test of an MTBF"
    )
    request.time, request.shapes, request.level = 1, CONSTANT_RATE, fields.mtbf and 1 / fields.mtbf
    if not request.units and not (request.test_time and request.pass and request.level) then request.units = 1 end
  else
    schema.need(WHO, fields, { "time" }, "to say when the reliability is required")
    if not request.test_time and not (request.units and request.pass and request.level) then
      request.test_time = request.time
    end
  end
  local shown =
    { units = "units", test_time = "test_time", pass = "confidence", level = is_mtbf and "mtbf" or "reliability" }
  local missing = tables.map(
    { "level", "pass", "units", "test_time" },
    function(name) return not request[name] and name or nil end
  )
  if #missing ~= 1 then
    errors.raise(
      "%s: leave out exactly one of %s, confidence, units and test_time, to be solved for. Now %s missing",
      WHO,
      is_mtbf and not fields.mtbf and "reliability (or mtbf)" or shown.level,
      #missing == 0 and "none is" or format.list(tables.map(missing, function(name) return shown[name] end)) .. " are"
    )
  end
  if request.test_time ~= request.time and not request.shapes then
    errors.raise("%s: the field '%s' is needed unless the test lasts exactly time", WHO, spread_name(fields))
  end
  return request, missing[1]
end

-- A unit's hazard over the test, and the shape that gives it. The least is the worst for the consumer, and the greatest
-- (sign 1) for the producer.
local function hazard_of(test, level, sign)
  return extrapolation.extreme(
    test.shapes or CONSTANT_RATE,
    sign or -1,
    extrapolation.hazard,
    level or test.level,
    test.time,
    test.test_time
  )
end

local function solve(request, unknown, failures)
  local test, count = tables.merge(request, { failures = failures }), request.count
  if count == binomial and test.units and test.units <= failures then return nil end
  if unknown == "units" then
    test.exact_units = count.units(failures, (hazard_of(test)), test.pass)
    if test.exact_units > types.limits.units then
      errors.raise("%s: it would take more than %s units. Raise test_time", WHO, types.limits.units)
    end
    test.units = math.max(math.ceil(test.exact_units * (1 - ROUNDING)), count == binomial and failures + 1 or 1)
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
      test.shapes or CONSTANT_RATE,
      1,
      extrapolation.hazard,
      count.hazard(failures, test.units, test.pass),
      test.test_time,
      test.time
    )
  end
  test.achieved_pass = count.pass(failures, test.units, (hazard_of(test)))
  return test
end

-- The fewest allowed failures with which a good product passes often enough.
local function solve_for_both_risks(request, unknown, fields)
  local good_name = request.count == poisson and "design_mtbf" or "design_reliability"
  schema.need(WHO, fields, { good_name }, "with producer_risk")
  schema.forbid(WHO, fields, { "allowed_failures" }, "with producer_risk, which chooses it")
  if unknown ~= "units" and unknown ~= "test_time" then
    errors.raise("%s: with producer_risk, only units or test_time can be solved for", WHO)
  end
  local good = fields.design_mtbf and 1 / fields.design_mtbf or -math.log(fields.design_reliability)
  if good >= request.level then
    errors.raise("%s: %s must be above the requirement, or no test can hold both risks", WHO, good_name)
  end
  for failures = 0, 5000 do
    core.checkpoint()
    local test = solve(request, unknown, failures)
      or errors.raise(
        "%s: units = %s cannot hold both risks at any test_time. Raise units, or leave it out",
        WHO,
        request.units
      )
    test.producer_risk = 1 - request.count.pass(failures, test.units, (hazard_of(test, good, 1)))
    if test.producer_risk <= fields.producer_risk then return test end
  end
  errors.raise("%s: %s is so near the requirement that the test would allow more than 5000 failures", WHO, good_name)
end

local function warn_of_changing_rate(plan, life)
  local chance = math.exp(plan.units * life:log_reliability(plan.test_time))
  result.warn(
    plan,
    "A test of an MTBF assumes a constant failure rate, which this life does not have, so a pass would prove "
      .. "nothing: with a mean of %s, it has no failure in %s of such tests. State a reliability at a time instead.",
    format.figure(life.mean, 4),
    format.percent(chance, 2)
  )
end

-- One minus the chance that a product which only just meets the requirement passes, over the shapes that the data
-- allow.
local function add_overall_confidence(plan, test, fitted, seed)
  local draws, family, pass = uncertainty.draws(fitted, seed), test.shapes.family, 0
  plan.assumption = "the fitted shape were exactly right"
  if not draws then
    return result.warn(
      plan,
      "The confidence is that if %s. The data give no interval of the shape: give a range that you trust.",
      plan.assumption
    )
  end
  for _, draw in ipairs(draws) do
    local shape = family.spread.from(core.describe(draw.life)._spread)
    pass = pass
      + test.count.pass(
          test.failures,
          test.units,
          extrapolation.hazard(family, shape, test.level, test.time, test.test_time)
        )
        / #draws
  end
  plan.overall_confidence = 1 - pass
  if overall.is_far_above(pass, 1 - plan.confidence) then
    result.warn(
      plan,
      "With the error of the fitted shape, the overall confidence is only %s, not %s. Fit more reference units, test "
        .. "nearer the required time, or give shape as a range.",
      format.percent(plan.overall_confidence, 2),
      format.percent(plan.confidence)
    )
  end
end

---@param given lifetest.demonstration.fields
---@return lifetest.demonstration
local function demonstration(given)
  local fields = schema.check(declared.demonstration, given)
  local shapes, fitted = read_shapes(fields)
  local request, unknown = read_request(fields, shapes)
  if fields.as_published and fields.allowed_failures > 0 then
    errors.raise("%s: as_published is for a test with no failure", WHO)
  end
  if not fields.producer_risk then
    schema.forbid(WHO, fields, { "design_reliability", "design_mtbf" }, "without producer_risk")
  end
  local test = fields.producer_risk and solve_for_both_risks(request, unknown, fields)
    or solve(request, unknown, fields.allowed_failures)
    or errors.raise(
      "%s: units must be more than allowed_failures (%s), not %s",
      WHO,
      fields.allowed_failures,
      fields.units
    )
  local is_mtbf, shape = test.count == poisson, select(2, hazard_of(test))
  local spread = shapes and spread_name(fields)
  local plan = result.new(Demonstration, {
    units = test.units,
    exact_units = test.exact_units or test.units,
    test_time = test.test_time,
    total_time = test.units * test.test_time,
    allowed_failures = test.failures,
    confidence = fields.confidence or 1 - (test.pass or test.achieved_pass),
    achieved_confidence = 1 - test.achieved_pass,
    producer_risk = test.producer_risk,
    time = fields.time,
    shape = shapes and shape,
    sigma = spread == "sigma" and shape or nil,
    shapes = shapes and shapes.ends[1] < shapes.ends[2] and shapes.ends or nil,
    reliability = fields.reliability or not is_mtbf and math.exp(-test.level) or nil,
    mtbf = fields.mtbf or is_mtbf and 1 / test.level or nil,
    scale = test.shapes and test.shapes.family.name == "weibull" and test.time * test.level ^ (-1 / shape) or nil,
    _count = test.count,
    _hazard_at = function(level) return (hazard_of(test, level)) end,
    _level = test.level,
  })
  if is_mtbf and fields.life and distribution.as_weibull(fields.life) ~= 1 then
    warn_of_changing_rate(plan, fields.life)
  elseif fields.life then
    plan.pass_chance = plan:pass_probability(fields.life)
  end
  if fitted and plan.test_time ~= plan.time then add_overall_confidence(plan, test, fitted, fields.seed) end
  if fields.as_published then
    result.warn(plan, "n = -1/ln R is a test without failures at only 63.2%% confidence.")
    local fraction = plan.exact_units % 1
    if plan.shape and fraction > 0 then
      result.warn(
        plan,
        "To run the last unit for only its fraction, it needs %s: fraction^(1/shape) of the test time.",
        format.rounded_up(plan.test_time * fraction ^ (1 / plan.shape), 4)
      )
    end
  end
  if not is_mtbf and not plan.shapes and math.abs(math.log(plan.test_time / plan.time)) > math.log(3) then
    result.warn(
      plan,
      "The test time is %s times the required life, so the result rests heavily on the shape being %s.",
      format.figure(plan.test_time / plan.time, 3),
      plan.shape
    )
  end
  return plan
end

return { demonstration = demonstration }
