-- Confidence intervals of a fit or an acceleration model.
local declared = require "lifetest.fit.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local model = require "lifetest.fit.model"
local of_distribution = require "lifetest.distribution.fields"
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
  local aliases = of_distribution[fitted.life.family].aliases or {}
  return parameters[tables.index_of(listed, aliases[fields.of] or fields.of)]
    or errors.raise(
      "interval: of must be an estimated parameter (%s), not %s%s. A fixed or known one has no interval",
      format.list(listed, "or"),
      errors.show(fields.of),
      errors.suggest(fields.of, listed)
    )
end

local function weibayes_bounds(fitted, target, request)
  local life = fitted.life
  local function value_at(scale)
    if target.target == "mu" then return math.log(scale) end
    if scale == 0 or scale == math.huge then return target.target == "quantile" and scale or math.min(1, scale) end
    local other = life:with { [life._family.mu.name] = scale }
    return target.target == "quantile" and other:quantile(target.argument) or other:reliability(target.argument)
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

local function add_warnings(answer, fitted, fields, found)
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
  local is_likelihood = fields.method == "likelihood"
  local enough_failures = (found.is_weighted and 50) or (fields.method == "fisher" and 20) or 10
  if not found.is_exact and fitted.data.failed < enough_failures and fitted.method ~= "weibayes" then
    result.warn(
      answer,
      "With %s, this method may cover less often than it states. %s.",
      format.count(fitted.data.failed, "failure"),
      is_likelihood and "For complete data, or a test stopped at a failure, the bootstrap is exact"
        or "The likelihood method is nearer"
    )
  end
end

local function compute(fitted, fit_model, target, fields)
  local lower, upper = fields.side ~= "upper", fields.side ~= "lower"
  local request = {
    target = target.target,
    argument = target.argument,
    weights = target.weights,
    method = fields.method,
    resamples = fields.resamples,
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
    method = fitted.method == "weibayes" and "weibayes" or fields.method,
    lower = from(target.reverses and found.above or found.below),
    upper = from(target.reverses and found.below or found.above),
  })
  add_warnings(answer, fitted, fields, found)
  return answer
end

--- As :interval, but gives nil and the reason where the core finds no bound.
---@param fitted Fitted
---@param given lifetest.fit.interval.fields
---@return lifetest.interval? interval
---@return string? reason
function interval.try(fitted, given)
  local fields = schema.check(declared["fit:interval"], given, "interval")
  if fields.method ~= "bootstrap" then
    schema.forbid("interval", fields, { "resamples" }, 'without method = "bootstrap"')
  end
  local fit_model, model_at = fitted._model, rawget(fitted, "_model_at")
  if not fit_model then errors.raise("interval: only a model that was fitted to data has intervals") end
  if #parameters_of(fitted) == 0 then errors.raise("interval: every parameter is fixed, so nothing is uncertain") end
  if fit_model.has_only_spike then
    return nil, model.ONLY_SPIKE .. ". Hold the location with fixed, or fit without it"
  end
  local target = target_of(fitted, fields)
  if fields.at and not target.stress then
    if not model_at then errors.raise("interval: at is for an acceleration model") end
    fit_model = model_at(fields.at)
      or errors.raise("interval: a parameter that is a time is fixed at use, so at cannot be given")
  end
  return compute(fitted, fit_model, target, fields)
end

---@param fitted Fitted
---@param given lifetest.fit.interval.fields
---@return lifetest.interval
function interval.of(fitted, given)
  local answer, reason = interval.try(fitted, given)
  return answer or errors.raise("interval: %s", reason)
end

--- The intervals that a report shows.
---@param fitted Fitted
---@return lifetest.interval[]
function interval.standard_set(fitted)
  local parameters = fitted._model and parameters_of(fitted) or {}
  local function try(given)
    if fitted.method == "weibayes" then
      given.side, given.confidence = "lower", fitted.confidence
    end
    return (interval.try(fitted, given))
  end
  local set = tables.map(parameters, function(parameter) return try { of = parameter.name } end)
  if #parameters > 0 then set[#set + 1] = try { quantile = 0.1 } end
  return set
end

return interval
