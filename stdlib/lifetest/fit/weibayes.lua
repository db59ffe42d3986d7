-- A Weibull of known shape. T, the sum of t^shape over all units, is the total time of a Poisson process, so with
-- r failures scale^shape is at least T / G with confidence c, where G is the c-quantile of a gamma with shape r + 1.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"

local weibayes = {}

--- The scale at which as few failures as were seen (`side` -1), or as many (1), have probability `tail`.
---@param sample LifeData
---@param shape number
---@param tail number
---@param side integer
---@return number
function weibayes.scale_bound(sample, shape, tail, side)
  local failures, unit = sample.failed + (side < 0 and 1 or 0), sample._summary.last
  if failures == 0 then return math.huge end
  return unit
    * (core.total_time(sample._handle, shape, unit) / core.quantile(distribution.unit_gamma(failures), tail, side < 0))
      ^ (1 / shape)
end

--- Fills in a fit whose life is the lower bound.
---@param fitted Fit
---@param family Family
---@param fixed Parameters?
---@param fields lifetest.fit.fields
function weibayes.estimate(fitted, family, fixed, fields)
  local sample, fit_model = fields.data, fitted._model
  local shape = family.name == "exponential" and 1 or family.name == "weibull" and fixed and fixed.shape
  if not shape or fit_model.mu or fit_model.least_gap or (fit_model.location or 0) > 0 or sample.in_intervals > 0 then
    errors.raise(
      "fit: Weibayes needs an exponential, or a Weibull with only its shape fixed, and data without intervals"
    )
  end
  if sample._summary.last == 0 then errors.raise("fit: no unit has run yet, so nothing can be said of the life") end
  local scale = weibayes.scale_bound(sample, shape, 1 - fields.confidence, -1)
  fitted.life = family.spread and distribution.weibull { shape = shape, scale = scale }
    or distribution.exponential { mean = scale }
  fitted.method, fitted.confidence = "weibayes", fields.confidence
  fitted.log_likelihood = core.log_likelihood(fitted.life._handle, sample._handle)
  result.warn(
    fitted,
    "With %s and a known shape, this %s is no estimate but a lower bound at %s confidence (Weibayes).",
    sample.failed == 0 and "no failure" or format.count(sample.failed, "failure"),
    family.mu.name,
    format.percent(fields.confidence)
  )
end

return weibayes
