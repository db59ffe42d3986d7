-- Capability indices of log lives.
local declared = require "lifetest.capability.fields"
local errors = require "lifetest.base.errors"
local log_moments = require "lifetest.distribution.log_moments"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"

local Capability = result.class(declared.classes.capability)

---@param given lifetest.capability.fields
---@return lifetest.capability
local function capability(given)
  local fields = schema.check(declared.capability, given)
  local life, lower, upper = fields.life, fields.lower, fields.upper
  local moments = log_moments.of("capability", life, fields.units)
  local indices = result.new(Capability, { log_mean = moments.log_mean, log_sd = moments.log_sd, life = life })
  if not (lower or upper) then
    lower, upper = math.exp(moments.least), math.exp(moments.most)
    result.warn(
      indices,
      "Without limits, the least and greatest expected lives stand in. The indices then depend on units alone, "
        .. "and say nothing of the product."
    )
  end
  if lower and upper then
    if lower >= upper then errors.raise("capability: lower must be below upper (%s), not %s", upper, lower) end
    indices.cp = math.log(upper / lower) / (6 * moments.log_sd)
  end
  indices.lower, indices.upper = lower, upper
  indices.cpk = math.min(math.log(upper or math.huge) - moments.log_mean, moments.log_mean - math.log(lower or 0))
    / (3 * moments.log_sd)
  indices.out_of_specification = life:cdf(lower or 0) + life:reliability(upper or math.huge)
  return indices
end

return { capability = capability }
