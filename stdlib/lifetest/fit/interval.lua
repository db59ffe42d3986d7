-- Confidence intervals of a fit or an acceleration model.
local declared = require "lifetest.fit.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local model = require "lifetest.fit.model"
local of_distribution = require "lifetest.life.distribution.fields"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local weibayes = require "lifetest.fit.weibayes"

local interval = {}

local Interval = result.class(declared.classes.interval)

---@class Target
---@field name string
---@field target string as core.interval takes it
---@field argument number?
---@field weights number[]? of the slopes
---@field stress number[]? of a factor
---@field from (fun(value: number): number)?
---@field reverses boolean?

--- The estimated parameters, in the order of a report.
---@param fitted Fitted
---@return Target[]
local function parameters_of(fitted)
  if fitted._parameters then return fitted._parameters end
  local family, fit_model, list = fitted.life._family, fitted._model, {}
  if family.spread and not fit_model.spread then list[1] = tables.merge(family.spread, { target = "spread" }) end
  if not fit_model.mu then list[#list + 1] = tables.merge(family.mu, { target = "mu" }) end
  if fit_model.least_gap then list[#list + 1] = { name = "location", target = "location" } end
  return tables.extend(list, rawget(fitted, "_slopes") or {})
end

---@return Target
local function target_of(fitted, fields)
  local chosen = schema.one_of("interval", fields, { "of", "quantile", "reliability_at" })
  if chosen == "quantile" then
    return { name = format.fill("B%s life", 100 * fields.quantile), target = "quantile", argument = fields.quantile }
  elseif chosen == "reliability_at" then
    return {
      name = format.fill("reliability at %s", fields.reliability_at),
      target = "reliability",
      argument = fields.reliability_at,
      reverses = true,
    }
  end
  if fields.of == "factor" and rawget(fitted, "_factor_target") and not fitted.coefficients.factor then
    schema.need("interval", fields, { "at" }, "to say which acceleration factor is meant")
    return fitted._factor_target(fields.at)
  end
  local parameters = parameters_of(fitted)
  local listed = tables.map(parameters, function(parameter) return parameter.name end)
  if fields.of == "mean" and fitted.life._family.mu.name ~= "mean" and not tables.index_of(listed, "mean") then
    return { name = "mean", target = "mean" }
  end
  local aliases = of_distribution[(fitted.life._family.paper or fitted.life._family).name].aliases or {}
  local name = aliases[fields.of] or fields.of
  if fitted.life.family ~= "mixture" then schema.forbid("interval", fields, { "component" }, "without a mixture") end
  return parameters[tables.index_of(listed, name) or tables.index_of(listed, name .. " " .. fields.component)]
    or errors.raise(
      'interval: of must be "mean" or an estimated parameter (%s), not %s%s. A fixed or known one has no interval',
      format.list(listed, "or"),
      errors.show(fields.of),
      errors.suggest(fields.of, listed)
    )
end

local function weibayes_bounds(fitted, target, request)
  local life = fitted.life
  local function value_at(scale)
    if target.target == "mu" then return math.log(scale) end
    if scale == 0 or scale == math.huge then return target.target ~= "reliability" and scale or math.min(1, scale) end
    local other = life:with { [life._family.mu.name] = scale }
    return target.target == "mean" and other.mean
      or target.target == "quantile" and other:quantile(target.argument)
      or other:reliability(target.argument)
  end
  local function bound(name, side)
    if target.reverses then side = -side end
    return value_at(
      request[name] and weibayes.scale_bound(fitted.data, life.shape or 1, request.tail, side)
        or side < 0 and 0
        or math.huge
    )
  end
  return { estimate = value_at(life.scale or life.mean), below = bound("below", -1), above = bound("above", 1) }
end

-- The failures from which each side of a method misses at most about 1.5 points more than it states.
local ENOUGH_FAILURES = { likelihood = 50, fisher = 400, bootstrap = 50, calibrated = 5 }
local SLOW_RESAMPLES, COMPOUND_RESAMPLES = 500, 250

local function warn_of_coverage(answer, fitted, found)
  local method, failed = answer.method, fitted.data.failed
  local has_one_parameter = #parameters_of(fitted) == 1 and not fitted._model.mu
  if found.is_exact or failed >= (has_one_parameter and method == "likelihood" and 10 or ENOUGH_FAILURES[method]) then
    return
  end
  result.warn(
    answer,
    "With %s, these bounds may miss more often than they state. %s.",
    format.count(failed, "failure"),
    found.is_uncalibrated and "These data allow no calibration"
      or method == "calibrated" and "No method is sure with fewer than 5, unless the test was stopped at a failure"
      or 'Use method = "calibrated"'
  )
end

local function add_warnings(answer, fitted, found)
  if fitted.method == "weibayes" then
    result.warn(answer, "These are Weibayes bounds: they take the shape as known.")
  elseif fitted.method and fitted.method ~= "likelihood" then
    result.warn(
      answer,
      "The estimate and its bounds are those of the likelihood fit, not of the method %s.",
      fitted.method
    )
  end
  if fitted._model.least_gap then
    result.warn(answer, "With an estimated location the usual theory may not hold, so the confidence is only nominal.")
  end
  if fitted.method ~= "weibayes" then warn_of_coverage(answer, fitted, found) end
end

local function resamples_for(fitted, fit_model, fields)
  local is_slow = fields.method == "calibrated" and (fit_model.theta or model.refits_slowly(fitted))
  return is_slow
      and not rawget(fields, "resamples")
      and ((fit_model.theta or fit_model.modes) and COMPOUND_RESAMPLES or SLOW_RESAMPLES)
    or fields.resamples
end

local function compute(fitted, fit_model, target, fields, roots)
  local lower, upper = fields.side ~= "upper", fields.side ~= "lower"
  local request = {
    target = target.target,
    argument = target.argument,
    weights = target.weights,
    method = fields.method,
    resamples = resamples_for(fitted, fit_model, fields),
    root_below = roots and roots.below,
    root_above = roots and roots.above,
    seed = fields.seed,
    tail = (1 - fields.confidence) / (fields.side == "both" and 2 or 1),
    below = target.reverses and upper or not target.reverses and lower,
    above = target.reverses and lower or not target.reverses and upper,
  }
  if fields.method == "bootstrap" and request.tail * (fields.resamples + 1) < 2 then
    errors.raise(
      "interval: resamples = %s is too few for this confidence. It takes at least %s",
      fields.resamples,
      math.ceil(2 / request.tail)
    )
  end
  local found, status
  if fitted.method == "weibayes" then
    found = weibayes_bounds(fitted, target, request)
  else
    found, status = model.interval(fit_model, request)
  end
  if status == "no_failure" and fields.method == "bootstrap" then
    return nil, 'too many resamples give no fit, as when they have no failure. Use method = "likelihood"'
  elseif not (found and found.below and found.above) then
    return nil,
      format.fill(
        "the %s method finds no bound on the %s here (%s)%s",
        fields.method,
        target.name,
        status or "no_convergence",
        fields.method ~= "likelihood" and '. Use method = "likelihood"' or ""
      )
  end
  if target.target == "location" then found.below = math.max(0, found.below) end
  local from = target.from or function(value) return value end
  local answer = result.new(Interval, {
    _fitted = fitted,
    _stress = target.stress,
    of = target.name,
    estimate = from(found.estimate),
    confidence = fields.confidence,
    side = fields.side,
    method = fitted.method == "weibayes" and "weibayes" or found.is_uncalibrated and "likelihood" or fields.method,
    exact = found.is_exact or false,
    _roots = { below = found.root_below, above = found.root_above },
    lower = from(target.reverses and found.above or found.below),
    upper = from(target.reverses and found.below or found.above),
  })
  add_warnings(answer, fitted, found)
  return answer
end

--- As :interval, but gives nil and the reason where the core finds no bound.
---@param fitted Fitted
---@param given lifetest.fit.interval.fields
---@param roots { below: number?, above: number? }? where to cut the signed root, in place of the normal values
---@return lifetest.interval? interval
---@return string? reason
function interval.try(fitted, given, roots)
  local fields = schema.check(declared["fit:interval"], given, "interval")
  if fields.method ~= "bootstrap" and fields.method ~= "calibrated" then
    schema.forbid("interval", fields, { "resamples" }, 'without method = "bootstrap" or "calibrated"')
  end
  local fit_model, model_at = fitted._model, rawget(fitted, "_model_at")
  if not fit_model then errors.raise("interval: only a model that was fitted to data has intervals") end
  if #parameters_of(fitted) == 0 then errors.raise("interval: every parameter is fixed, so nothing is uncertain") end
  if fit_model.has_only_spike then
    return nil, model.ONLY_SPIKE .. ". Hold the location with fixed, or fit without it"
  end
  local target = target_of(fitted, fields)
  -- Each mean of such a life is a quadrature, which a profile would need thousands of.
  if target.target == "mean" and (fitted.life.family == "series" or fitted.life.family == "profile") then
    fields.method = "fisher"
  end
  if fields.at and not target.stress then
    if not model_at then errors.raise("interval: at is for an acceleration model") end
    fit_model = model_at(fields.at)
      or errors.raise("interval: a parameter that is a time is fixed at use, so at cannot be given")
  end
  if (fit_model.theta or fit_model.modes) and fields.method == "bootstrap" then
    errors.raise(
      'interval: for %s, the bootstrap is method = "calibrated"',
      fit_model.levels and "a profile" or "a " .. fitted.life._family.title
    )
  end
  if fields.at and fit_model.theta and not target.stress and fields.of and target.target ~= "mean" then
    errors.raise(
      "interval: with a profile, at goes with a quantile, a reliability or the factor, and not with a parameter"
    )
  end
  return compute(fitted, fit_model, target, fields, roots)
end

---@param fitted Fitted
---@param given lifetest.fit.interval.fields
---@return lifetest.interval
function interval.of(fitted, given)
  local answer, reason = interval.try(fitted, given)
  return answer or errors.raise("interval: %s", reason)
end

interval.parameters_of = parameters_of

return interval
