local of_repairs = require "lifetest.data.repairs.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

--- The type of a section whose fields are passed on to one of the language's functions.
---@param of string that function's name
---@param changes { more: Field[]?, without: string[]?, text: string? }? how the section's fields differ from its own
---@return Type
local function section(of, changes)
  local kind = types.table("a table with the fields of " .. (changes and changes.text or of))
  kind.section = { of = of, more = changes and changes.more or {}, without = changes and changes.without or {} }
  return kind
end

local FROM_THE_PLAN = { "test", "stands", "inspect_every", "title", "time_unit", "part", "author", "date" }
local test_stresses = { "at", types.stresses, "The stresses of the test." }
local ranked_by_data = { "rank_by_data", types.boolean, "Gives `qualify` the plan's own fit as `known`." }
local kind_to_run = { "kind", types.string, "Which of the requirement's tests to run. `--set kind=...` does the same." }

local sections = {
  { "time_unit", types.string, 'For reports, such as "hours".' },
  { "part", types.string, "For reports: what was tested." },
  { "author", types.string, "For reports." },
  { "date", types.string, "For reports. By default today's, in UTC." },
  {
    "signature",
    types.either(types.boolean, types.string),
    "Ends the report with a line to sign: true, or the name of who signs.",
  },
  { "distribution", types.either(types.family, types.life), "A family to fit, or a known life." },
  { "data", types.data, "Step `fit`: life data at use." },
  { "families", section("compare_fits"), "Step `rank`: the families by AICc. `families = {}` is enough." },
  {
    "fitting",
    section("fit", { without = { "data", "distribution" } }),
    "Further fields of that fit, such as `method` or `fixed`.",
  },
  { "modes", section("fit_modes"), "Makes the step `fit` one of failure modes. `modes = {}` is enough." },
  { "groups", section("compare_groups"), "Step `compare`, in place of `fit`. `groups = {}` is enough." },
  { "forecast", section("forecast"), "Step `forecast`, from the fit." },
  {
    "kaplan_meier",
    section("kaplan_meier"),
    "Step `survival`, which needs no `distribution`. `kaplan_meier = {}` is enough.",
  },
  {
    "assessment",
    section("assess"),
    "Step `assess`: judges the fit, the groups or the life at use. Without a test, that is the plan's decision.",
  },
  { "repairs", of_repairs.DATA, "The histories of repairable systems. Alone, they call for the next two steps." },
  { "power_law", section("power_law"), "Step `power_law`, on the repairs. `power_law = {}` is enough." },
  { "mcf", section("mcf"), "Step `mcf`, on the repairs. `mcf = {}` is enough." },
  {
    "growth_plan",
    section("growth_plan"),
    "Step `growth_plan`. With `repairs` it judges them, and its decision is the plan's.",
  },
  {
    "measurements",
    types.result("measurements", "measurements, from measurements or read_measurements"),
    "Readings of wear, drift or fading, for the next two steps.",
  },
  { "degradation", section("degradation"), "Step `degradation`: the life, from the measurements." },
  {
    "degradation_plan",
    section("degradation_plan"),
    "Step `degradation_plan`. With `paths` of its own it judges the measurements, and its decision is the plan's. "
      .. "Without them it is designed from the step `degradation`.",
  },
  { "replacement", section("replacement"), "Step `replacement`, for the life found before." },
  { "spares", section("spares"), "Step `spares`, for the life found before." },
  { "versus", section("versus"), "Step `versus`: a test beside a reference, for `test_run`." },
  { "acceleration", section("accelerate"), "Step `accelerate`." },
  {
    "costs",
    section("optimal_size", { without = { "costs" }, text = "optimal_size and its costs" }),
    "Step `size`: the coefficients, beside the other fields of `optimal_size`. `at` names the stresses of the test.",
  },
  {
    "demonstration",
    section("demonstration"),
    "Step `demonstrate`. The shape defaults to that of the life found before.",
  },
  {
    "requirement",
    section("qualify", { more = { test_stresses, ranked_by_data } }),
    "Step `qualify`. `at` names the stresses of the test. A fitted shape or factor goes in as its interval.",
  },
  {
    "hypotheses",
    section("sequential", { more = { test_stresses } }),
    "Step `design`. `h0` defaults to the life found before, and `h1` may be a function of h0. "
      .. "With `at`, the stresses of the test, stated lives at use become lives on the stand, for every factor in "
      .. "the model's interval.",
  },
  {
    "observations",
    types.either(types.table("a list of times"), types.data),
    "Step `observe`: complete lives in the order of starting, "
      .. "listed or as `times`; or `data` for units side by side. `at` names their stresses.",
  },
  {
    "test_run",
    section("test_run", { more = { kind_to_run } }),
    "Step `test_run`: runs the test of `hypotheses` or `versus`, or else the cheapest of `requirement`, or else the "
      .. "`demonstration`. Its log holds the observations.",
  },
  {
    "protocol",
    section("protocol", { without = FROM_THE_PLAN }),
    "What the protocol and the final report say beside the test: what a failure is, the sources, and who signs.",
  },
  { "seed", types.seed, "For whatever the plan simulates.", default = 1 },
}

local format = { "format", types.choice("text", "markdown", "html", "json", "csv"), 'By default "text".' }

return schema.subject("plan", {
  {
    name = "plan",
    returns = "plan",
    curried = true,
    fields = sections,
    summary = 'Declares a plan, written `plan "name" { ... }`. Every section is optional, and calls for its step.',
    example = [[
local p = plan "Bracket" {
  distribution = weibull { shape = 2, scale = 1000 },
  hypotheses = { h1 = function(h0) return h0:with { scale = 600 } end, producer_risk = 0.05, consumer_risk = 0.1 },
  observations = { 1210, 905, 1430 },
}
print(p:run().decision)]],
  },
  {
    class = "plan",
    noun = "a plan",
    summary = "A plan, and how far it has run.",
    fields = {
      { "name", "string", "As given." },
      { "decision", "string?", "So far, once there is a test." },
      { "results", "table", "By step name." },
      { "steps", "table[]", "Each step's `name`, and its `state` in words.", hidden = true },
    },
  },
  {
    name = "plan:step",
    summary = "Runs one step, and gives its name and result; nil at the end.",
    returns = "string?, table?",
    arguments = {},
  },
  {
    name = "plan:run",
    summary = "Runs the rest, and gives the results by step name, with `decision`.",
    returns = "table",
    arguments = {},
  },
  { name = "plan:back", summary = "Undoes the last step, and gives its name.", returns = "string", arguments = {} },
  {
    name = "plan:observe",
    summary = "Runs the rest, then judges one more life, seen at the stresses of `observations.at`.",
    returns = "step",
    arguments = { { "time", types.positive, "A complete life." } },
  },
  {
    name = "plan:record",
    summary = "Records events of the test run. Steps run first only as far as they are needed, and the rest when a "
      .. "result of theirs is read.",
    returns = "test_run",
    arguments = {
      {
        "events",
        types.either(types.string, types.list(types.string, "a list of strings")),
        'Such as "failed A3 1200".',
      },
    },
  },
  {
    name = "plan:with",
    summary = "A fresh copy with sections replaced; false removes one, and `name` renames it.",
    returns = "plan",
    arguments = { { "sections", types.table("a table of sections"), "As for `plan`." } },
  },
  {
    name = "plan:report",
    summary = "Runs the rest, and gives the report.",
    returns = "string",
    arguments = { format },
  },
  {
    name = "plan:protocol",
    summary = "Runs the rest, and gives the plan of its test as a document for approval.",
    returns = "string",
    arguments = { format },
  },
  {
    name = "param",
    returns = "any",
    example = 'print(param("ratio", 0.8))',
    summary = "A value that `--set name=value` or a host can change. It is converted to the default's type.",
    arguments = {
      { "name", types.string, "Its name." },
      {
        "default",
        types.new("a number, string, boolean, temperature or list of numbers", "any", function() return true end),
        "Its value otherwise.",
      },
    },
  },
  {
    name = "set_param",
    summary = "Does what `--set` does, for scripts that are loaded afterwards.",
    arguments = {
      { "name", types.string, "Its name." },
      { "value", types.new("a value", "any", function() return true end), "Its value." },
    },
    example = 'set_param("ratio", 0.7)\nprint(param("ratio", 0.8))',
  },
  {
    name = "plans",
    summary = "The plans declared so far, in the program or an embedding host.",
    returns = "plan[]",
    arguments = {},
    example = "print(#plans())",
  },
})
