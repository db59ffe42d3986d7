local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local function temperature(name, example)
  return {
    name = name,
    summary = "A temperature.",
    returns = "temperature",
    arguments = { { "degrees", types.number, "Above absolute zero." } },
    example = ("print(%s(%s).kelvin)"):format(name, example),
  }
end

return schema.subject("life.temperature", {
  temperature("kelvin", 296),
  temperature("celsius", 50),
  temperature("fahrenheit", 212),
  {
    class = "temperature",
    noun = "a temperature",
    summary = "One temperature, in three units.",
    fields = {
      { "kelvin", "number", "Kelvin." },
      { "celsius", "number", "Degrees Celsius." },
      { "fahrenheit", "number", "Degrees Fahrenheit." },
      { "unit", "string", "The one that it was given in.", hidden = true },
    },
  },
})
