-- Capability indices of log lives.
local declared = require "lifetest.process.capability.fields"
local errors = require "lifetest.base.errors"
local log_moments = require "lifetest.life.distribution.log_moments"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"

local Capability = result.class(declared.classes.capability)

---@param given lifetest.capability.fields
---@return lifetest.capability
local function capability(given)
  local fields = schema.check(declared.capability, given)
  local life, lower, upper = fields.life, fields.lower, fields.upper
  local origin = life.family == "weibull" and life.location or 0
  local moments = log_moments.of("capability", origin > 0 and life:with { location = 0 } or life, fields.units)
  local indices = result.new(Capability, { log_mean = moments.log_mean, log_sd = moments.log_sd, life = life })
  if not (lower or upper) then
    lower, upper = origin + math.exp(moments.least), origin + math.exp(moments.most)
    result.warn(
      indices,
      "no_limits",
      "No specification limit is given, so the shortest and the longest expected life are used as limits. The "
        .. "indices then depend only on the number of units, and say nothing of the product."
    )
  end
  if lower and upper and lower >= upper then
    errors.raise("capability: lower must be below upper (%s), not %s", upper, lower)
  end
  if upper and upper <= origin then
    errors.raise("capability: upper must be past the minimum life (%s), not %s", origin, upper)
  end
  -- No life falls below a limit that is at or before the minimum life, so such a limit is infinitely far away.
  local low, high = math.log(math.max(0, (lower or 0) - origin)), math.log((upper or math.huge) - origin)
  local function add_indices(to)
    to.cp = lower and upper and (high - low) / (6 * to.log_sd)
    to.cpk = math.min(high - to.log_mean, to.log_mean - low) / (3 * to.log_sd)
    return to
  end
  add_indices(indices)
  indices.lower, indices.upper = lower, upper
  indices.unbiased = add_indices { log_mean = moments.at(log_moments.MEAN), log_sd = log_moments.SD / moments.shape }
  indices.out_of_specification = life:cdf(lower or 0) + life:reliability(upper or math.huge)
  return indices
end

return { capability = capability }
