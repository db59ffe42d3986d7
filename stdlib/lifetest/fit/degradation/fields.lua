local of_accelerate = require "lifetest.fit.accelerate.fields"
local of_fit = require "lifetest.fit.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local data = types.result("measurements", "measurements, from measurements or read_measurements")

return schema.subject("fit.degradation", {
  {
    name = "degradation",
    returns = "degradation",
    summary = "Estimates a life from readings of wear, drift or fading. A unit fails when its value reaches the "
      .. "threshold, so none needs to fail on test.",
    fields = {
      { "data", data, "The readings.", required = true },
      {
        "threshold",
        types.number,
        "The value at which a unit has failed. It may lie on either side.",
        required = true,
      },
      {
        "model",
        types.choice("paths", "wiener", "gamma", "destructive"),
        "Each unit has its own path, which is read with an error; or the increments are independent, and normal or "
          .. "gamma; or each unit is read once.",
        default = "paths",
      },
      {
        "path",
        types.choice("linear", "saturating"),
        'For "paths": a line, or limit * (1 - exp(-rate * time)).',
        default = "linear",
      },
      { "time_scale", types.choice("linear", "sqrt", "log"), "The model holds on this scale.", default = "linear" },
      { "value_scale", types.choice("linear", "log"), "Likewise.", default = "linear" },
      {
        "laws",
        schema.field(of_accelerate.accelerate, "laws")[2],
        "The law of each stress, as for `accelerate`. A stress multiplies time before the time scale is taken.",
      },
      { "use", types.stresses, "The stresses in service." },
      { "after", types.non_negative, "Only readings after this time are used, as to leave out running-in or time 0." },
      {
        "fixed",
        types.table("a table of parameters, such as { start_sd = 0 }"),
        "Parameters to hold, by their names in `estimates`. A saturating path starts from 0 unless `start` is here.",
      },
      schema.field(of_fit.fit, "bounds"),
    },
    example = [[
local rows = {}
for unit, wear in ipairs { { 0.1, 1.2, 2.1, 3.3 }, { 0, 0.8, 1.8, 2.5 }, { 0.2, 1.4, 2.9, 4.1 },
  { 0.1, 1.1, 1.9, 3 }, { -0.1, 1.2, 2.3, 3.6 }, { 0.3, 1.1, 2.2, 2.9 } } do
  for i, value in ipairs(wear) do rows[#rows + 1] = { unit = unit, time = 250 * (i - 1), value = value } end
end
print(degradation { data = measurements(rows), threshold = 8 }.b10)]],
  },
  {
    class = "degradation",
    noun = "a degradation model",
    summary = "A fitted model of degradation, and the life that it gives.",
    plots = { "paths", "probability", "residuals", "reliability", "density", "hazard" },
    fields = of_fit.with_shared_fields {
      { "life", "distribution", "The time at which a unit reaches the threshold; at use, with laws." },
      { "never_failing", "number", "The share of units that never reach it." },
      { "threshold", "number", "As given." },
      { "model", "string", "As given." },
      { "path", "string?", "As given." },
      { "time_scale", "string", "As given." },
      { "value_scale", "string", "As given." },
      {
        "estimates",
        "table",
        "On those scales, and at use. Lines have `start`, `slope`, `start_sd`, `slope_sd`, `correlation` and "
          .. "`error_sd`, and a destructive test the first two and the last. Saturating paths have the median `rate` "
          .. "and `limit`, `log_rate_sd`, `log_limit_sd`, `correlation` and `error_sd`. A process has its `drift`, and "
          .. "a `diffusion` (Wiener) or a `scale` (gamma).",
      },
      { "use", "table?", "As given." },
      { "laws", "table?", "The name of each stress's law." },
      { "coefficients", "table?", "Of ln(life), as for `accelerate`." },
      { "activation_energy", "number?", "In eV, if there is one thermal law." },
      {
        "log_likelihood",
        "number",
        "Of the values as they were read, whatever the value scale. For a process, of the increments.",
      },
      { "parameters", "integer", "How many were estimated." },
      { "aic", "number", "Akaike's criterion." },
      {
        "pseudo_lives",
        "table[]",
        "For each `unit` with two readings or more: the `life` at which a path fitted to it alone crosses, converted "
          .. "to use. Fitting these as failures understates the doubt.",
      },
      {
        "residuals",
        "table[]",
        "For each reading: its `unit`, its `time` and its standardised `residual`. Not in the JSON.",
        hidden = true,
      },
      { "comparison", "degradation_comparison", "Other models and scales, ranked.", warns = true },
      { "data", "measurements", "Those that were used." },
    },
  },
  {
    class = "degradation_comparison",
    noun = "a comparison of degradation models",
    summary = "The models and scales that the data allow, best first. Repeated readings are ranked on the likelihood "
      .. "of each unit's later readings given its first, which all the models have.",
    fields = {
      {
        "rows",
        "table[]",
        "Each has a `model`, `path`, `time_scale` and `value_scale`; its `log_likelihood` and `aic`; the `b10` and "
          .. "`median` life; whether it `is_chosen`; whether it is a process that "
          .. "`misses_differences` between the units; and whether it `is_plausible`, with an AIC within 4 of the best "
          .. "that does not.",
      },
    },
  },
  {
    name = "degradation:interval",
    summary = "As `fit:interval`. `of` may be any name in `estimates` or `coefficients`, or the activation energy. "
      .. "By default `resamples` is 1,000, and 300 for saturating paths.",
    returns = "interval",
    fields = of_fit["fit:interval"].fields,
  },
  {
    name = "degradation:percentiles",
    summary = "As `fit:percentiles`.",
    returns = "percentiles",
    fields = of_fit["fit:percentiles"].fields,
  },
  {
    name = "degradation:remaining",
    summary = "The life that is left to one unit after its last reading, given its readings. The model's estimates are "
      .. "taken as true.",
    returns = "distribution",
    arguments = {
      { "unit", types.either(types.string, types.number), "Its name." },
      { "stresses", types.stresses, "Those under which it goes on. If they are left out, it stays at its own." },
    },
  },
  {
    name = "degradation:life_at",
    summary = "The distribution at the given stresses.",
    returns = "distribution",
    arguments = { { "stresses", types.stresses, "A value for each stress." } },
  },
  {
    name = "degradation:factor",
    summary = "Life at use over life at the given stresses.",
    returns = "number",
    arguments = { { "stresses", types.stresses, "A value for each stress." } },
  },
  {
    name = "degradation:stress_for",
    summary = "The stress at which a given life is reached. For a temperature this is the thermal index.",
    returns = "stress_for_life",
    fields = {
      { "life", types.positive, "The life, such as 20,000 hours.", required = true },
      { "quantile", types.probability, "The share that has failed by then.", default = 0.5 },
      { "stress", types.string, "Which stress, if there are several. The others stay as in use." },
      { "confidence", types.probability, "Of the safe value.", default = 0.95 },
    },
  },
  {
    class = "stress_for_life",
    noun = "a stress for a life",
    summary = "The stress at which a life is reached.",
    fields = {
      { "stress", "string", "Its name." },
      { "estimate", "number|table", "A number, or a temperature." },
      { "safe", "number|table|nil", "The stress at which the calibrated lower bound on the life is that life." },
      { "life", "number", "As given." },
      { "quantile", "number", "As given." },
      { "confidence", "number", "As given." },
    },
  },
})
