-- The life-stress laws. src/accelerate/law.c has their terms.
local declared = require "lifetest.life.law.fields"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"

local laws = {}

laws.BOLTZMANN = 8.617333262e-5 -- eV/K, exact in the SI to the digits shown

--- `thermal` needs a temperature, and `power` a positive plain number. A known value times `unit` is the coefficient.
---@type table<string, { title: string, thermal: boolean?, power: boolean?, unit: number }>
laws.kinds = {
  arrhenius = { title = "Arrhenius", thermal = true, unit = 1 / laws.BOLTZMANN },
  eyring = { title = "Eyring", thermal = true, unit = 1 / laws.BOLTZMANN },
  inverse_power = { title = "inverse power", power = true, unit = 1 },
  coffin_manson = { title = "Coffin-Manson", power = true, unit = 1 },
  log_linear = { title = "log-linear", unit = 1 },
}

local Law = result.class(declared.classes.law)

for name, kind in pairs(laws.kinds) do
  laws[name] = function(given)
    local field = declared[name].fields[1][1]
    return result.new(Law, { name = name, coefficient = schema.check(declared[name], given)[field] * kind.unit })
  end
end

-- A factor with named levels has a coefficient for each level, and none of them can be given as known.
laws.kinds.categorical = { title = "categorical", unit = 1 }

function laws.categorical()
  errors.raise("categorical takes no table. Give it by its name alone, as in laws = { supplier = categorical }")
end

return laws
