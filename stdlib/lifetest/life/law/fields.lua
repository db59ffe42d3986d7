local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local COEFFICIENT = types.range(types.number)

local function law(name, summary, field, example, keywords)
  return {
    name = name,
    returns = "law",
    keywords = keywords,
    fields = { { field[1], COEFFICIENT, field[2], required = true } },
    summary = summary .. " Without a table, its coefficient is estimated.",
    example = ("print(%s { %s = %s })"):format(name, field[1], example),
  }
end

local energy, exponent = { "activation_energy", "In eV." }, { "exponent", "Life falls as this power of the stress." }

local EXAMPLE = "local model = accelerate {\n  laws = %s { %s },\n  use = { %s },\n}\nprint(model:factor { %s })"

-- A law of several stresses stands for a whole table of laws.
local function combined(name, summary, fields, example, keywords)
  for i, field in ipairs(fields) do
    fields[i] = { field[1], COEFFICIENT, field[2] }
  end
  return {
    name = name,
    returns = "table",
    keywords = keywords,
    fields = fields,
    summary = summary .. " It stands for the whole field `laws`. A coefficient that is left out is estimated.",
    example = EXAMPLE:format(name, table.unpack(example)),
  }
end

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
  law(
    "basquin",
    "The inverse power law by its name in fatigue, where S is the stress amplitude. The exponent is that of the "
      .. "life, which is -1/b for the slope b of an S-N curve.",
    exponent,
    "8",
    { "fatigue", "S-N" }
  ),
  law("log_linear", "The term is S.", { "coefficient", "The change in ln(life) for one unit of stress." }, "-0.05"),
  combined(
    "peck",
    "Peck's law for damp heat: life is proportional to exp(Ea / kT) humidity^-exponent. Its stresses are "
      .. "`temperature` and `humidity`, the relative humidity in percent.",
    { energy, { "exponent", "Life falls as this power of the humidity." } },
    {
      "activation_energy = 0.79, exponent = 2.66",
      "temperature = celsius(30), humidity = 60",
      "temperature = celsius(85), humidity = 85",
    },
    { "humidity", "THB", "HAST", "damp heat" }
  ),
  combined(
    "black",
    "Black's law for electromigration: life is proportional to exp(Ea / kT) current^-exponent. Its stresses are "
      .. "`temperature` and `current`, the current density.",
    { energy, { "exponent", "Life falls as this power of the current density." } },
    {
      "activation_energy = 0.8, exponent = 2",
      "temperature = celsius(85), current = 2e5",
      "temperature = celsius(175), current = 1e6",
    },
    { "electromigration" }
  ),
  combined(
    "norris_landzberg",
    "Norris and Landzberg's law for solder joints: life in cycles is proportional to exp(Ea / kT) range^-exponent "
      .. "frequency^frequency_exponent. Its stresses are `temperature`, the highest of a cycle, `range`, in kelvins, "
      .. "and `frequency`, in cycles a day.",
    {
      energy,
      { "exponent", "Life falls as this power of the range." },
      { "frequency_exponent", "Life in cycles rises as this power of the frequency." },
    },
    {
      "activation_energy = 0.122, exponent = 1.9, frequency_exponent = 1 / 3",
      "temperature = celsius(60), range = 40, frequency = 2",
      "temperature = celsius(100), range = 100, frequency = 24",
    },
    { "temperature cycling", "thermal cycling", "solder" }
  ),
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
      { "coefficient", "number", "Of its term in ln(life). Of a range, it is the middle." },
      { "range", "number[]?", "The ends of that coefficient, if it was given as a range." },
    },
  },
})
