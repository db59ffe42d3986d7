-- Fits of a mixture, and of a population of which only a share can fail. src/field/ has the method.
local code = require "lifetest.base.code"
local compound = require "lifetest.life.compound"
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local model = require "lifetest.fit.model"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local summaries = require "lifetest.fit.summaries"
local tables = require "lifetest.base.tables"

local mixture = {}

local SIGNIFICANT, FAILURES_FOR_COMPONENT = 0.05, 3
-- Twice the gain in log likelihood: one that needs no test, and those at which a plain fit is clearly beaten.
local BEYOND_DOUBT, CLEARLY_LIMITED, CLEARLY_MIXED = 35, 10, 20
local MOST_TESTED_FAILURES, LEAST_DOUBTED_FAILURES = 2000, 8

local function shares_at(described, theta, first)
  local odds, total = {}, 1
  for j = first, #theta do
    odds[#odds + 1], total = math.exp(theta[j]), total + math.exp(theta[j])
  end
  odds[#odds + 1] = not described.is_limited and 1 or nil
  return tables.map(odds, function(each) return each / total end)
end

local function life_at(family, described, theta)
  local order = family.spread and 2 or 1
  local components = tables.map(shares_at(described, theta, order * described.components + 1), function(share, j)
    local handle = core.life(family.name, theta[order * (j - 1) + 1], order == 2 and math.exp(theta[2 * j]) or 1, 0)
    return { life = distribution.from_handle(family, handle), share = share }
  end)
  return described.is_limited and compound.limited(components[1]) or compound.mixture(components)
end

-- What :interval can be of, as the core numbers it.
local function targets_of(family, described)
  local targets, order = {}, family.spread and 2 or 1
  for j = 1, described.components do
    local suffix = described.is_limited and "" or " " .. j
    targets[#targets + 1] = {
      name = "share" .. suffix,
      target = "slopes",
      argument = j - 1,
      from = function(x) return 1 / (1 + math.exp(-x)) end,
    }
    targets[#targets + 1] = family.spread
      and {
        name = family.spread.name .. suffix,
        target = "slope",
        argument = 2 * j - 1,
        reverses = family.spread.reverses,
        from = function(x) return family.spread.from(math.exp(x)) end,
      }
    targets[#targets + 1] =
      { name = family.mu.name .. suffix, target = "slope", argument = order * (j - 1), from = family.mu.from }
  end
  return targets
end

local function describe(family, sample, components, is_limited)
  return { family = family.name, data = sample._handle, components = components, is_limited = is_limited }
end

local function refuse(described, status)
  if described.is_limited then
    errors.raise(
      "fit: the failures do not level off, so the data cannot tell a limited population from one in which every unit "
        .. "can fail. Fit without limited"
    )
  end
  errors.raise(
    "fit: the data cannot tell %s components apart: %s. Fit %s",
    described.components,
    status == "spread_vanishes"
        and "the only maxima of the likelihood are spikes, where a component collapses onto a few times"
      or "the likelihood has no maximum at which they differ from a single life",
    described.components == 3 and "components = 2" or "a single life"
  )
end

-- A share of 1 lies at the edge of its range, so the limited population's statistic is 0 half the time, and otherwise
-- a chi-square. A mixture's has no such law, and is simulated.
local function test_against(single, described, statistic, sample, seed)
  if described.is_limited then
    return math.exp(core.log_reliability(distribution.unit_gamma(0.5), statistic / 2)) / 2
  end
  if statistic >= BEYOND_DOUBT or sample.failed > MOST_TESTED_FAILURES then return nil end
  return (core.test_mixture(described, single.life, statistic / 2, seed))
end

local function add_warnings(fitted, family, described, single)
  local test = fitted.against_single
  if (test.p_value or test.statistic < BEYOND_DOUBT and 1 or 0) >= SIGNIFICANT then
    return result.warn(
      fitted,
      "The data cannot tell this %s from a single life%s, so its parts mean little. Prefer the plain fit.",
      fitted.life._family.title,
      test.p_value and " (p = " .. format.figure(test.p_value, 2) .. ")" or ""
    )
  end
  local two = described.components == 3
    and core.fit_mixture(describe(family, fitted.data, 2, false), single.life, false)
  if two and 2 * (fitted.log_likelihood - two.log_likelihood) < 3 * math.log(math.max(50, fitted.data.failed)) then
    result.warn(fitted, "Two components fit about as well as three, by BIC. Prefer components = 2.")
  end
end

--- The fields of the fit.
---@param family Family
---@param fields lifetest.fit.fields
---@return table<string, any>
function mixture.estimate(family, fields)
  local sample = fields.data
  if fields.limited and fields.components > 1 then
    errors.raise("fit: limited and components cannot be given together")
  end
  schema.forbid(
    "fit",
    fields,
    { "fixed", "estimate_location", "confidence", fields.method ~= "likelihood" and "method" or nil },
    "for a mixture or a limited population"
  )
  if fields.limited and sample.suspended == 0 then
    errors.raise("fit: every unit failed, so the population is not limited. Fit without limited")
  end
  if sample.failed < FAILURES_FOR_COMPONENT * fields.components then
    errors.raise(
      "fit: each component takes at least %s failures, and the data have %s in all",
      FAILURES_FOR_COMPONENT,
      sample.failed
    )
  end
  local single = model.estimate("fit", family, { family = family.name, data = sample._handle }, "likelihood")
  local described = describe(family, sample, fields.components, fields.limited)
  local found, status = core.fit_mixture(described, single.life, false)
  local statistic = found and 2 * (found.log_likelihood - single.log_likelihood)
  if not found or statistic < 1e-6 then refuse(described, status) end
  described.theta, described.least_width = found.theta, found.least_width
  local fitted = {
    life = life_at(family, described, found.theta),
    method = "likelihood",
    log_likelihood = found.log_likelihood,
    parameters = #found.theta,
    against_single = {
      statistic = statistic,
      p_value = test_against(single, described, statistic, sample, fields.seed),
    },
    data = sample,
    warnings = {},
    _model = described,
    _parameters = targets_of(family, described),
    _is_large = sample._summary.rows >= summaries.MANY_ROWS,
  }
  function fitted._draws(seed, count)
    local draws = core.draw_parameters(described, count, seed)
    return draws
      and tables.map(draws, function(theta)
        local is_made, life = pcall(life_at, family, described, theta)
        return is_made and { life = life._handle, distribution = life } or nil
      end)
  end
  add_warnings(fitted, family, described, single)
  return fitted
end

-- A wrong family also makes a richer model fit better. This names another family that does as well by AIC.
-- `richer` is twice the richer model's gain in log likelihood.
local function family_as_good(fitted, richer, parameters, richer_name)
  local best, least_aic, best_gain = nil, 2 * parameters - richer, nil
  for _, family in ipairs(families) do
    local estimate = family ~= fitted.life._family
      and core.fit({ family = family.name, data = fitted.data._handle }, "likelihood")
    local gain = estimate and estimate.log_likelihood - fitted.log_likelihood
    local aic = gain and 2 * (family.spread and 2 or 1) - 2 * gain
    if aic and aic < least_aic then
      best, least_aic, best_gain = family, aic, gain
    end
  end
  return best
    and format.fill(
      "The %s fits far better (by %s in log likelihood), and as well as %s. Fit with %s.",
      best.title,
      format.figure(best_gain, 3),
      richer_name,
      code.setting("distribution", subjects.entry(best.name))
    )
end

--- A warning if a limited population or a mixture of two fits clearly better than a plain fit.
---@param fitted Fit
---@return string?
function mixture.doubt(fitted)
  local sample, family = fitted.data, fitted.life._family
  if sample.failed < LEAST_DOUBTED_FAILURES then return nil end
  local function gain(components, is_limited)
    local found = core.fit_mixture(describe(family, sample, components, is_limited), fitted.life._handle, true)
    return found and 2 * (found.log_likelihood - fitted.log_likelihood) or 0, found
  end
  local limited, found = 0, nil
  if sample.suspended > 0 then
    limited, found = gain(1, true)
  end
  local mixed = gain(2, false)
  if limited > CLEARLY_LIMITED and mixed < limited + CLEARLY_LIMITED then
    return family_as_good(fitted, limited, fitted.parameters + 1, "a limited population")
      or format.fill(
        "The failures level off: a population of which only %s can fail fits far better (by %s in log likelihood). "
          .. "Fit with %s.",
        format.percent(1 / (1 + math.exp(-found.theta[#found.theta])), 2),
        format.figure(limited / 2, 3),
        code.setting("limited", true)
      )
  end
  if mixed <= math.max(CLEARLY_MIXED, 3 * math.log(sample.failed)) then return nil end
  return family_as_good(fitted, mixed, 2 * fitted.parameters + 1, "a mixture of two")
    or format.fill(
      "A mixture of two fits far better (by %s in log likelihood). Fit with %s.",
      format.figure(mixed / 2, 3),
      code.setting("components", 2)
    )
end

return mixture
