-- The life of a unit that is replaced by a new one, from a distribution or a fitted result.
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local types = require "lifetest.base.types"

--- Gives the life, and the fit that it is the estimate of.
---@param who string
---@param given any a distribution or a fitted result
---@return Distribution
---@return Fitted?
return function(who, given)
  if types.class_of(given) == "power_law" then
    errors.raise(
      "%s: this is for units that are replaced by new ones, and a power law is for systems that are repaired. Its "
        .. ":forecast gives their repairs to come. If a system is replaced at its first failure, give the fit's .life",
      who
    )
  end
  local life = types.class_of(given) == "distribution" and given or given.life
  distribution.handle(life)
  return life, life ~= given and given or life._fitted
end
