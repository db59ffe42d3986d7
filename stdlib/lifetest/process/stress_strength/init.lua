-- The chance that a strength exceeds a stress.
local core = require "lifetest.core"
local declared = require "lifetest.process.stress_strength.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

local Interference = result.class(declared.classes.stress_strength)

---@param given lifetest.stress_strength.fields
---@return lifetest.stress_strength
local function stress_strength(given)
  local fields = schema.check(declared.stress_strength, given)
  distribution.check_ends("stress_strength", "stress", fields.stress)
  local chances = errors.solved(
    "stress_strength",
    core.stress_strength(distribution.handle(fields.stress), distribution.handle(fields.strength))
  )
  return result.new(Interference, tables.merge(chances, { stress = fields.stress, strength = fields.strength }))
end

return { stress_strength = stress_strength }
