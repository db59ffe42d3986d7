-- Temperatures that carry their unit.
local declared = require "lifetest.life.temperature.fields"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"

local temperature = {}

--- kelvin = (degrees + offset) * scale
---@type table<string, { offset: number, scale: number, symbol: string }>
temperature.units = {
  kelvin = { offset = 0, scale = 1, symbol = "K" },
  celsius = { offset = 273.15, scale = 1, symbol = "°C" },
  fahrenheit = { offset = 459.67, scale = 5 / 9, symbol = "°F" },
}

local Temperature = result.class(declared.classes.temperature)

---@param kelvin number
---@param unit string the one to show it in
---@return lifetest.temperature
function temperature.from_kelvin(kelvin, unit)
  local value = result.new(Temperature, { unit = unit })
  for name, conversion in pairs(temperature.units) do
    value[name] = kelvin / conversion.scale - conversion.offset
  end
  return value
end

for name, conversion in pairs(temperature.units) do
  temperature[name] = function(degrees)
    local kelvin = (schema.argument(declared[name], degrees) + conversion.offset) * conversion.scale
    if kelvin <= 0 then errors.raise("%s: %s is not above absolute zero", name, degrees) end
    local value = temperature.from_kelvin(kelvin, name)
    value[name] = degrees
    return value
  end
end

return temperature
