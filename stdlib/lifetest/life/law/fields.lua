local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local function law(name, summary, field, example)
  return {
    name = name,
    returns = "law",
    fields = { { field[1], types.number, field[2], required = true } },
    summary = summary .. " Without a table, its coefficient is estimated.",
    example = ("print(%s { %s = %s })"):format(name, field[1], example),
  }
end

local energy, exponent = { "activation_energy", "In eV." }, { "exponent", "Life falls as this power of the stress." }

return schema.subject("life.law", {
  law("arrhenius", "The term is 1/T.", energy, "0.7"),
  law("eyring", "The term is 1/T, and -ln T is added with coefficient 1.", energy, "0.7"),
  law("inverse_power", "The term is -ln S.", exponent, "3"),
  law(
    "coffin_manson",
    "The term is -ln S, where S is a range of temperature or strain, as a plain number.",
    exponent,
    "2"
  ),
  law("log_linear", "The term is S.", { "coefficient", "The change in ln(life) for one unit of stress." }, "-0.05"),
  {
    name = "categorical",
    summary = "In place of a law: a factor with named levels, such as a supplier. Each level has a life of its own. It "
      .. "is given by its name alone.",
    fields = {},
    example = [[
print(accelerate { distribution = weibull, laws = { finish = categorical }, use = { finish = "plain" }, levels = {
  { finish = "plain", data = life_data { failures = { 90, 190, 241, 349 } } },
  { finish = "peened", data = life_data { failures = { 260, 410, 575, 630 } } } } })]],
  },
  {
    class = "law",
    noun = "a law",
    summary = "A law with a known coefficient.",
    fields = {
      { "name", "string", "The law." },
      { "coefficient", "number", "Of its term in ln(life)." },
    },
  },
})
