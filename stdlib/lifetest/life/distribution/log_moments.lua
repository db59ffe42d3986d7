-- The mean and deviation of a Weibull's log lives, as a sample's median ranks give them.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"

local log_moments = {}

--- The mean and the deviation of ln t for a Weibull of shape and scale 1: minus Euler's constant, and pi / root(6).
log_moments.MEAN, log_moments.SD = -0.5772156649015329, math.pi / math.sqrt(6)

---@class LogMoments
---@field log_mean number
---@field log_sd number
---@field least number the logarithm of the sample's shortest life
---@field most number the logarithm of its longest life
---@field shape number the Weibull shape
---@field at fun(z: number): number the log life at a standardised value

---@param who string
---@param life Distribution
---@param units integer
---@return LogMoments
function log_moments.of(who, life, units)
  local shape, scale = distribution.as_weibull(life)
  if not shape then
    errors.raise(
      "%s: life must be a Weibull without a minimum life, not %s",
      who,
      life.family == "weibull" and "one with a location" or life.family
    )
  end
  local ranks = core.summarize_median_ranks(units)
  local function at(z) return math.log(assert(scale)) + z / shape end
  return {
    log_mean = at(ranks.mean),
    log_sd = ranks.sd / shape,
    least = at(ranks.least),
    most = at(ranks.most),
    at = at,
    shape = shape,
  }
end

--- The reverse: the Weibull with a given log mean and shape.
---@param log_mean number
---@param shape number
---@param ranks { mean: number } from core.summarize_median_ranks
---@return Distribution
function log_moments.weibull(log_mean, shape, ranks)
  return distribution.weibull { shape = shape, scale = math.exp(log_mean - ranks.mean / shape) }
end

return log_moments
