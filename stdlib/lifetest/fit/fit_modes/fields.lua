local of_accelerate = require "lifetest.fit.accelerate.fields"
local of_fit = require "lifetest.fit.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local function optional(declaration, name, help) return { name, schema.field(declaration, name)[2], help } end

return schema.subject("fit.fit_modes", {
  {
    name = "fit_modes",
    returns = "mode_fit",
    summary = "Fits a life for each failure mode. A unit fails by whichever comes first, and the modes are taken to be "
      .. "independent.",
    fields = {
      {
        "distribution",
        types.either(types.family, types.table("a table of families by mode")),
        "One family for all, or one for each mode.",
        required = true,
      },
      { "data", types.data, "Life data whose failures have a `mode`." },
      {
        "fixed",
        types.table("a table by mode, such as { seal = { shape = 2 } }"),
        "Parameters to hold, for a mode with few failures. Those that stand outside any mode hold for all.",
      },
      optional(of_accelerate.accelerate, "laws", "With `use`, each mode has its own acceleration model."),
      optional(of_accelerate.accelerate, "use", "The stresses in service."),
      optional(of_accelerate.accelerate, "levels", "As in `accelerate`, in place of `data`."),
      schema.field(of_fit.fit, "bounds"),
    },
    example = [[
print(fit_modes { distribution = weibull, data = life_data { suspensions = { 300, 300 }, failures = {
  { 13, mode = "surge" }, { 65, mode = "surge" }, { 173, mode = "surge" },
  { 181, mode = "wear" }, { 245, mode = "wear" }, { 266, mode = "wear" }, { 293, mode = "wear" } } } })]],
  },
  {
    class = "mode_fit",
    noun = "a fit of failure modes",
    summary = "Each mode's life, and that of the whole.",
    plots = { "probability", "reliability", "density", "hazard" },
    fields = of_fit.with_shared_fields {
      { "life", "distribution", "The series of the modes; at use, with laws." },
      { "modes", "table", "Each mode's fit or acceleration model, by name." },
      {
        "rows",
        "table[]",
        "For each `mode`: its `failures`, the `share` of all failures that it will cause in the end, and the B10 "
          .. "life `without` it, with that `gain` as a factor.",
      },
      { "log_likelihood", "number", "Of all the modes together." },
      { "parameters", "integer", "How many were estimated." },
      { "aic", "number", "Akaike's criterion." },
      { "use", "table?", "As given." },
      { "longest_time", "number?", "In the data, without laws." },
      { "data", "life_data", "As given." },
    },
  },
  {
    name = "mode_fit:interval",
    summary = "As `fit:interval`, for a quantile, a reliability or the mean of the whole life.",
    returns = "interval",
    fields = of_fit["fit:interval"].fields,
  },
  {
    name = "mode_fit:percentiles",
    summary = "As `fit:percentiles`.",
    returns = "percentiles",
    fields = of_fit["fit:percentiles"].fields,
  },
  {
    name = "mode_fit:without",
    summary = "The life if a mode is designed out.",
    returns = "distribution",
    arguments = { { "mode", types.either(types.string, types.number), "Its name." } },
  },
})
