-- The life-stress laws. src/accelerate/law.c has their terms.
local declared = require "lifetest.life.law.fields"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local types = require "lifetest.base.types"

local laws = {}

laws.BOLTZMANN = 8.617333262e-5 -- eV/K, exact in the SI to the digits shown

--- A `thermal` law needs a temperature, and a `power` law a positive plain number. The value that a user gives, times
--- `unit`, is the coefficient of the law's term.
---@type table<string, { title: string, thermal: boolean?, power: boolean?, unit: number }>
laws.kinds = {
  arrhenius = { title = "Arrhenius", thermal = true, unit = 1 / laws.BOLTZMANN },
  eyring = { title = "Eyring", thermal = true, unit = 1 / laws.BOLTZMANN },
  inverse_power = { title = "inverse power", power = true, unit = 1 },
  coffin_manson = { title = "Coffin-Manson", power = true, unit = 1 },
  log_linear = { title = "log-linear", unit = 1 },
}

-- Each law of several stresses, as the stress, its own law, and the field that holds that law's coefficient. Life
-- rises with the frequency of thermal cycles, so that exponent has the opposite sign.
local HEAT = { "temperature", "arrhenius", "activation_energy" }
local COMBINED = {
  peck = { HEAT, { "humidity", "inverse_power", "exponent" } },
  black = { HEAT, { "current", "inverse_power", "exponent" } },
  norris_landzberg = {
    HEAT,
    { "range", "coffin_manson", "exponent" },
    { "frequency", "inverse_power", "frequency_exponent", sign = -1 },
  },
}

local Law = result.class(declared.classes.law)

-- The tables of laws that `peck` has made.
local made_by_peck = setmetatable({}, { __mode = "k" })

local function ends_of(who, value)
  if type(value) == "number" then return value, value end
  if not types.class_of(value) then return value[1], value[2] end
  if value.upper - value.lower == math.huge then errors.raise("%s: the interval must have two finite ends", who) end
  return value.lower, value.upper
end

local function known_law(who, name, value, sign)
  local unit, low, high = (sign or 1) * laws.kinds[name].unit, ends_of(who, value)
  local range = low < high and { math.min(low * unit, high * unit), math.max(low * unit, high * unit) } or nil
  return result.new(Law, { name = name, coefficient = (low + high) / 2 * unit, range = range })
end

local function single_law(who, name)
  local field = declared[who].fields[1][1]
  return function(given) return known_law(who, name, schema.check(declared[who], given)[field]) end
end

for name in pairs(laws.kinds) do
  laws[name] = single_law(name, name)
end
laws.basquin = single_law("basquin", "inverse_power")

for name, parts in pairs(COMBINED) do
  laws[name] = function(given)
    local fields, by_stress = schema.check(declared[name], given), {}
    for _, part in ipairs(parts) do
      local value = fields[part[3]]
      by_stress[part[1]] = value and known_law(name, part[2], value, part.sign) or subjects.entry(part[2])
    end
    made_by_peck[by_stress] = name == "peck" or nil
    return by_stress
  end
end

--- Whether a table of laws is Peck's, whose humidity is in percent.
---@param by_stress table
---@return boolean
function laws.is_peck(by_stress) return made_by_peck[by_stress] ~= nil end

--- The field `laws` as a table with the law of each stress. It may have been given as a bare name, such as `peck`.
---@param given table|function
---@return table<string, function|lifetest.law>
function laws.by_stress(given)
  if type(given) == "table" then return given end
  local name = subjects.name_of[given]
  if COMBINED[name] then return laws[name] {} end
  return errors.raise("accelerate: %s is the law of one stress, so name that stress: laws = { load = %s }", name, name)
end

--- The name in `laws.kinds` of one stress's law, whether its coefficient is known or not.
---@param stress string
---@param law function|lifetest.law
---@return string
function laws.name_of(stress, law)
  local name = type(law) == "table" and law.name or subjects.name_of[law]
  if COMBINED[name] then
    errors.raise("accelerate: %s has several stresses, so write laws = %s, and not laws.%s", name, name, stress)
  end
  return name == "basquin" and "inverse_power" or name
end

-- A factor with named levels has a coefficient for each level, and none of them can be given as known.
laws.kinds.categorical = { title = "categorical", unit = 1 }

function laws.categorical()
  errors.raise("categorical takes no table. Give it by its name alone, as in laws = { supplier = categorical }")
end

return laws
