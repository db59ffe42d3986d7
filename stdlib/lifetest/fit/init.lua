-- Fits of one sample.
local data = require "lifetest.data"
local declared = require "lifetest.fit.fields"
local distribution = require "lifetest.distribution"
local errors = require "lifetest.base.errors"
local families = require "lifetest.distribution.families"
local interval = require "lifetest.fit.interval"
local model = require "lifetest.fit.model"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local weibayes = require "lifetest.fit.weibayes"

---@class Fit: lifetest.fit
---@field _model Model

local Fit = result.class(declared.classes.fit, { interval = interval.of }, { bounds = interval.standard_set })

local FEW_FAILURES = 5

local function check_ranks(family, fields, fit_model)
  if fields.data.in_intervals > 0 or fields.estimate_location then
    errors.raise('fit: rank regression takes neither intervals nor estimate_location. Use method = "likelihood"')
  end
  if family.has_no_paper and not fit_model.spread then
    errors.raise('fit: the gamma has no probability paper unless its shape is fixed. Use method = "likelihood"')
  end
end

local function add_warnings(fitted, locating)
  if locating then
    fitted.least_gap, fitted.has_only_spike = nil, nil
    if locating == "first_failure" then fitted.method = "first_failure" end
    model.warn_of_location(fitted)
  end
  if fitted.data.failed < FEW_FAILURES and fitted.parameters > 1 then
    result.warn(
      fitted,
      "Only %s of the units failed, so the shape is little more than a guess. If it is known, hold it with fixed.",
      fitted.data.failed
    )
  end
  if fitted.life._family.is_linear and fitted.life:cdf(0) > 0.01 then
    result.warn(fitted, "This normal distribution gives more than 1%% of the units a negative life.")
  end
end

---@param given lifetest.fit.fields
---@return Fit
local function fit(given)
  local fields = schema.check(declared.fit, given)
  local family, sample, method = families[subjects.name_of[fields.distribution]], fields.data, fields.method
  local fit_model, fixed, estimated = model.new("fit", family, fields)
  local is_weibayes = method == "weibayes"
    or sample.failed == 0 and family.name == "weibull" and fit_model.spread and estimated == 1 and not fit_model.mu
  local locating = fields.estimate_location
  if not is_weibayes then
    if rawget(fields, "confidence") then
      errors.raise('fit: confidence is for method = "weibayes". For an interval, use :interval { ... }')
    end
    if method ~= "likelihood" then check_ranks(family, fields, fit_model) end
  end
  -- The core's table becomes the result, which saves a small fit a second one.
  local fitted = is_weibayes and {}
    or model.estimate("fit", family, fit_model, locating and "locate_" .. locating or method)
  fitted.method, fitted.parameters, fitted.data, fitted.warnings, fitted._model =
    method, estimated, sample, {}, fit_model
  if is_weibayes then
    weibayes.estimate(fitted, family, fixed, fields)
  else
    fitted.life = distribution.from_handle(family, fitted.life, fixed)
    add_warnings(fitted, locating)
  end
  if estimated > 0 then fitted.life._fitted = fitted end
  fitted.aic = 2 * estimated - 2 * fitted.log_likelihood
  if sample.warnings[1] or sample._stresses[1] then data.inherit_warnings(fitted, sample) end
  return setmetatable(fitted, Fit)
end

return { fit = fit }
