-- Fits of one sample.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.fields.fit"
local distribution = require "lifetest.distribution"
local errors = require "lifetest.errors"
local families = require "lifetest.families"
local interval = require "lifetest.fit.interval"
local model = require "lifetest.fit.model"
local names = require "lifetest.names"
local result = require "lifetest.result"
local schema = require "lifetest.schema"
local weibayes = require "lifetest.fit.weibayes"

---@class Fit: Result
---@field life Distribution
---@field data LifeData
---@field method string
---@field _model Model

local Fit = result.class(declared.classes.fit, { interval = interval.of }, { bounds = interval.standard_set })

local FEW_FAILURES = 5

local function check_ranks(family, fields, made)
  if fields.data._summary.intervals > 0 or fields.estimate_location then
    errors.raise('fit: rank regression takes neither intervals nor estimate_location. Use method = "likelihood"')
  end
  if family.has_kernel_shape and not made.spread then
    errors.raise('fit: the gamma has no probability paper unless its shape is fixed. Use method = "likelihood"')
  end
end

---@param given table
---@return Fit
local function fit(given)
  local fields = schema.check(declared.fit, given)
  local family, sample, method = families[names.of[fields.distribution]], fields.data, fields.method
  local made, fixed, estimated = model.new("fit", family, fields)
  local fitted = {
    life = false,
    method = method,
    log_likelihood = 0,
    aic = 0,
    parameters = estimated,
    data = sample,
    warnings = {},
    _model = made,
  }
  if
    method == "weibayes"
    or sample.failed == 0 and family.name == "weibull" and made.spread and estimated == 1 and not made.mu
  then
    weibayes.estimate(fitted, family, fixed, fields)
  else
    if rawget(fields, "confidence") then
      errors.raise('fit: confidence is for method = "weibayes". For an interval, use :interval { ... }')
    end
    if method ~= "likelihood" then check_ranks(family, fields, made) end
    local locating, handle = fields.estimate_location
    handle, fitted.log_likelihood = model.estimate("fit", family, made, locating and "locate_" .. locating or method)
    fitted.life = distribution.from_handle(family, handle, fixed)
    if locating == "first_failure" then fitted.method = "first_failure" end
    if locating then model.warn_of_location(fitted) end
    if sample.failed < FEW_FAILURES and estimated > 1 then
      result.warn(
        fitted,
        "Only %s of the units failed, so the shape is little more than a guess. If it is known, hold it with fixed.",
        sample.failed
      )
    end
    if family.is_linear and core.log_tails(handle, 0) > math.log(0.01) then
      result.warn(fitted, "This normal distribution gives more than 1%% of the units a negative life.")
    end
  end
  fitted.aic = 2 * estimated - 2 * fitted.log_likelihood
  if sample.warnings[1] or sample._stresses[1] then data.inherit_warnings(fitted, sample) end
  return setmetatable(fitted, Fit)
end

return { fit = fit }
