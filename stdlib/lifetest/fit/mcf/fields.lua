local of_repairs = require "lifetest.data.repairs.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local age = { "age", types.non_negative, "An age up to which some system was watched." }
local group = types.either(types.string, types.number)

return schema.subject("fit.mcf", {
  {
    name = "mcf",
    returns = "mcf",
    summary = "The mean cumulative function: how many repairs a system has had by each age on average, or what they "
      .. "have cost. It assumes no model.",
    fields = {
      {
        "data",
        of_repairs.DATA --[[@as Type]],
        "The histories.",
        required = true,
      },
      { "of", types.choice("repairs", "cost"), "What is added up. By default the cost, if the data have costs." },
      { "confidence", types.probability, "Of the bounds, which are two-sided and hold at each age.", default = 0.95 },
      { "ages", types.times, "The ages in its report. By default a few round ones." },
    },
    example = [[
print(mcf { data = repairs { { 120, 410, 530, ends = 600 }, { 95, 380, ends = 450 }, { 310, ends = 600 },
  { ends = 300 }, { 220, 470, ends = 520 } } })]],
  },
  {
    class = "mcf",
    noun = "a mean cumulative function",
    summary = "The mean repairs or cost of a system, by age.",
    plots = { "mcf", "difference", "events" },
    fields = {
      { "of", "string", '"repairs" or "cost".' },
      { "confidence", "number", "As given." },
      { "rows", "mcf_point[]", "The function at the `ages` of the report." },
      { "steps", "mcf_point[]", "The function at each age where it rises. Of more than 1,000, evenly spaced ones." },
      { "groups", "table?", "Each group's own function, by name." },
      {
        "comparisons",
        "table[]",
        "For each `group` but the first, `against` that one: Lawless and Nadeau's test that they have the same "
          .. "function, with its `statistic` and `p_value`, and the `difference` at the last age that a quarter of "
          .. "each group reach.",
      },
      { "data", "repair_data", "As given." },
    },
  },
  { name = "mcf:at", returns = "mcf_point", summary = "The function at one age.", arguments = { age } },
  {
    name = "mcf:difference",
    returns = "mcf_point",
    summary = "The function of one group less that of another, at one age.",
    arguments = {
      age,
      { "group", group, "With two groups it may be left out, and is the second." },
      { "against", group, "By default the first group." },
    },
  },
  {
    class = "mcf_point",
    noun = "a point of a mean cumulative function",
    summary = "An estimate at one age, with its bounds.",
    fields = {
      { "age", "number", "As given." },
      { "estimate", "number", "Nelson's estimate." },
      { "standard_error", "number?", "Lawless and Nadeau's. One system alone has none, and no bounds." },
      { "lower", "number?", "The lower bound." },
      { "upper", "number?", "The upper bound." },
      { "systems", "integer", "How many were watched up to that age." },
    },
  },
})
