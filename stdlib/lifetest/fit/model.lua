-- Runs the core's estimation for a plain or an accelerated fit, and puts its refusals into words.
local code = require "lifetest.base.code"
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"

---@class Model what the core fits
---@field family string
---@field data userdata
---@field mu number? if fixed
---@field spread number? if fixed
---@field location number?
---@field least_gap number? if the location is estimated
---@field has_only_spike boolean? the likelihood rises all the way to the first failure
---@field relation Relation?

---@class IntervalRequest
---@field target string
---@field argument number?
---@field method string
---@field tail number the probability outside one bound
---@field below boolean the bound below the estimate on the working scale is wanted
---@field above boolean
---@field resamples integer?
---@field seed integer?

---@alias Fitted Fit|Acceleration

local model = {}

model.ONLY_SPIKE = "the likelihood has no maximum below the first failure, so this fit has no intervals"

local FEW_FAILURES_FOR_LOCATION = 20
local NO_LOCATION = "Fit without estimate_location, or hold a known minimum life with fixed = { location = ... }"

local OTHER_WAYS = { locate_likelihood = "first_failure", locate_first_failure = "likelihood" }

-- $spread stands for the family's name for its shape, $shape for the word with that name, and $hold for how to hold it.
local CAUSES = {
  no_failure = "the data have no failure, so no life can be estimated. With distribution = weibull, "
    .. "fixed = { shape = ... } gives a lower bound on the scale (Weibayes)",
  no_survival = "every unit had failed by its first inspection, so the life could be arbitrarily short. "
    .. "An earlier inspection is needed",
  spread_vanishes = "the data do not determine the $shape: one single life agrees with every unit, "
    .. "as when all failure times are "
    .. "equal or the only failure is the longest time. Hold it with $hold",
  spread_unbounded = "the data do not determine the $shape: the share failed does not grow with time. "
    .. "Hold it with $hold",
  slope_unbounded = "the data do not determine the effect of stress, as when only one stress level has failures. "
    .. "More levels with failures are needed, or a known coefficient such as arrhenius { activation_energy = 0.7 }",
  confounded = "the stresses are confounded: the levels tested cannot tell their terms apart. "
    .. "Add levels, drop a term, or give a known coefficient",
  infeasible = "the fixed parameters make the data impossible: a fixed location must lie before the first failure",
  location_at_zero = "the likelihood has no interior maximum in the location: it peaks at a negative location, which "
    .. "no minimum life can be. "
    .. NO_LOCATION,
  location_at_failure = "the likelihood has no interior maximum in the location: "
    .. "it rises all the way to the first failure. "
    .. NO_LOCATION,
  no_root = "the first-failure equation has no root with a location of at least 0. " .. NO_LOCATION,
  too_large = 'rank regression takes at most 50 million failures. Use method = "likelihood"',
}

---@param family Family
---@param status string
---@return string
function model.cause(family, status)
  local spread = family.spread and family.spread.name or "shape"
  if status == "no_failure" and not family.spread then
    return "the data have no failure, so no mean can be estimated. mtbf { data = ... } gives its lower bound"
  end
  local cause = CAUSES[status]
    or "the search for the estimate did not converge. Hold the $spread with $hold, or check the data"
  return (
    cause:gsub("%$(%l+)", {
      hold = code.holding(spread),
      spread = spread,
      shape = spread == "shape" and spread or "shape (" .. spread .. ")",
    })
  )
end

---@param who string
---@param family Family
---@param fields { data: LifeData, fixed: Parameters?, estimate_location: string? }
---@return Model
---@return Parameters? fixed checked
---@return integer estimated how many parameters are free
function model.new(who, family, fields)
  local fit_model, estimated = { family = family.name, data = fields.data._handle }, family.spread and 2 or 1
  local fixed = fields.fixed and distribution.check_some(family, fields.fixed, who .. ": fixed")
  if fixed then
    local mu, spread = fixed[family.mu.name], family.spread and fixed[family.spread.name]
    fit_model.mu, fit_model.spread, fit_model.location =
      mu and family.mu.to(mu), spread and family.spread.to(spread), fixed.location
    estimated = estimated - (mu and 1 or 0) - (spread and 1 or 0)
  end
  if fields.estimate_location then
    if fields.data._summary.has_entry then
      errors.raise("%s: with late entry a minimum life cannot be estimated. Hold it with fixed, or leave it out", who)
    end
    if not family.has_location then errors.raise("%s: the %s has no location to estimate", who, family.title) end
    if fit_model.location then errors.raise("%s: the location cannot be both fixed and estimated", who) end
    if fields.estimate_location == "first_failure" and fields.data.in_intervals > 0 then
      errors.raise(
        '%s: the first-failure equation needs exact failure times. Use estimate_location = "likelihood"',
        who
      )
    end
    fit_model.least_gap, estimated = 1e-9, estimated + 1
  end
  return fit_model, fixed, estimated
end

---@param who string
---@param family Family
---@param fit_model Model
---@param way string as core.fit takes it
---@return { life: userdata, log_likelihood: number, slopes: number[]? }
function model.estimate(who, family, fit_model, way)
  local estimate, status = core.fit(fit_model, way)
  if not estimate then
    local other = OTHER_WAYS[way]
    local other_works = other
      and (other == "likelihood" or core.summarize_data(fit_model.data).intervals == 0)
      and core.fit(fit_model, "locate_" .. other)
    errors.raise(
      "%s: %s%s",
      who,
      model.cause(family, status),
      other_works and (', or try estimate_location = "%s"'):format(other) or ""
    )
  end
  if fit_model.least_gap then
    fit_model.least_gap, fit_model.has_only_spike = estimate.least_gap, estimate.has_only_spike
  end
  return estimate
end

--- Whether each refit needs a search around the solver, so that a bootstrap should take fewer.
---@param fitted Fitted
---@return boolean
function model.refits_slowly(fitted)
  local fit_model, family = fitted._model, fitted.life._family
  return (fit_model.least_gap or family.has_no_paper or fit_model.relation and (family.is_linear or fit_model.location))
      and true
    or false
end

-- Each model's estimate and covariance, kept for its next interval.
local solutions = setmetatable({}, { __mode = "k" })

---@param fit_model Model
---@param request IntervalRequest
---@return { estimate: number, below: number?, above: number?, is_exact: boolean, is_weighted: boolean }?
---@return string? status
function model.interval(fit_model, request)
  if fit_model.theta or fit_model.modes then return core.compound_interval(fit_model, request) end
  solutions[fit_model] = solutions[fit_model] or core.solution()
  return core.interval(fit_model, solutions[fit_model], request)
end

--- Says when an estimated minimum life rests on little.
---@param fitted Fitted
function model.warn_of_location(fitted)
  if fitted._model.has_only_spike then
    return result.warn(fitted, "The location is barely determined: %s. %s.", model.ONLY_SPIKE, NO_LOCATION)
  end
  local found = model.interval(
    fitted._model,
    { target = "location", method = "likelihood", tail = 0.025, below = true, above = true }
  )
  local failed = fitted.data.failed
  if found and found.below > 0.5 * found.estimate and failed >= FEW_FAILURES_FOR_LOCATION then return end
  result.warn(
    fitted,
    "The location is barely determined by these %s failures%s. %s.",
    failed,
    found
        and (": its 95%% interval runs from %s to %s"):format(
          core.format(found.below, "g", 4),
          core.format(found.above, "g", 4)
        )
      or "",
    NO_LOCATION
  )
end

return model
