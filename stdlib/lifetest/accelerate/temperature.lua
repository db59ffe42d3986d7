-- Temperatures that carry their unit.
local declared = require "lifetest.fields.accelerate"
local errors = require "lifetest.errors"
local result = require "lifetest.result"
local schema = require "lifetest.schema"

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
---@return table
function temperature.from_kelvin(kelvin, unit)
  local made = result.new(Temperature, { _unit = unit })
  for name, conversion in pairs(temperature.units) do
    made[name] = kelvin / conversion.scale - conversion.offset
  end
  return made
end

for name, conversion in pairs(temperature.units) do
  temperature[name] = function(degrees)
    local kelvin = (schema.argument(declared[name], degrees) + conversion.offset) * conversion.scale
    if kelvin <= 0 then errors.raise("%s: %s is not above absolute zero", name, degrees) end
    local made = temperature.from_kelvin(kelvin, name)
    made[name] = degrees
    return made
  end
end

return temperature
