local of_fit = require "lifetest.fit.fields"
local of_repairs = require "lifetest.data.repairs.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local function of_interval(name) return schema.field(of_fit["fit:interval"], name) end

local HORIZON = "A further time that every system runs, from its end."

return schema.subject("fit.power_law", {
  {
    name = "power_law",
    returns = "power_law",
    summary = "Fits the power-law process (Crow-AMSAA), in which a system has had (age / scale)^shape "
      .. "repairs on average. "
      .. "A shape below 1 is growth in reliability, and one above 1 is wear.",
    fields = {
      {
        "data",
        of_repairs.DATA --[[@as Type]],
        "The histories of one system or of many.",
        required = true,
      },
      {
        "fixed",
        types.record { { "shape", types.between(0.01, 100), "1 is a steady rate of repairs.", required = true } },
        "A shape to hold.",
      },
      { "horizon", types.positive, HORIZON .. " The report then has the repairs to expect in it." },
      schema.field(of_fit.fit, "bounds"),
      { "seed", types.seed, "For the p-value of Cramér-von Mises' test.", default = 1 },
    },
    example = "print(power_law { data = repairs { 3, 11, 26, 48, 90, 135, 220, 310, 470, 690, ends = 800 } })",
  },
  {
    class = "power_law",
    noun = "a power-law process",
    summary = "How the rate of repairs changes with age.",
    plots = { "mcf", "duane", "events" },
    fields = of_fit.with_shared_fields {
      { "shape", "number", "By maximum likelihood. It is Crow's beta." },
      { "scale", "number", "The age by which a system has had one repair on average." },
      { "lambda", "number", "Crow's other parameter, scale^-shape." },
      { "growth_rate", "number", "Duane's slope, 1 - shape." },
      { "unbiased_shape", "number?", "Crow's unbiased estimate. Counts by interval have none." },
      { "mtbf", "number", "Of one system, at the greatest age: one over the rate of repairs there." },
      { "cumulative_mtbf", "number", "The same over the whole time up to that age." },
      {
        "trend",
        "table",
        "The tests `laplace` and `mil_hdbk_189` of a steady rate, each with a `statistic` and a two-sided `p_value`. "
          .. 'The `direction` is "improving" or "worsening", and `is_clear` says whether its `p_value` is small.',
      },
      {
        "goodness",
        "table?",
        "The test that the power law fits: its `name`, `statistic` and `p_value`. It is Cramér-von Mises', or "
          .. "Pearson's for counts by interval.",
      },
      {
        "equal_rates",
        "table?",
        "The `statistic`, `degrees` and `p_value` of the test that the systems fail equally often.",
      },
      { "equal_shapes", "table?", "Those of Bartlett's test that they have one shape." },
      { "coming", "repair_forecast?", "The repairs within the `horizon`." },
      { "life", "distribution", "The age of a new system at its first repair, which is Weibull." },
      { "log_likelihood", "number", "At the estimate." },
      { "parameters", "integer", "How many were estimated." },
      { "aic", "number", "Akaike's criterion." },
      { "longest_time", "number", "The greatest age in the data." },
      { "data", "repair_data", "As given." },
    },
  },
  {
    name = "power_law:interval",
    returns = "interval",
    summary = "As `fit:interval`. A quantile, a reliability and the mean are those of the age at the first repair.",
    fields = {
      {
        "of",
        types.string,
        '"shape", "scale" or "mean"; or at an age, "mtbf", "cumulative_mtbf", the "rate" of repairs, or the mean '
          .. 'number of "repairs" so far.',
      },
      { "age", types.positive, "For those that are at an age. By default the greatest in the data." },
      of_interval("quantile"),
      of_interval("reliability_at"),
      of_interval("confidence"),
      of_interval("side"),
      {
        "method",
        types.choice("likelihood", "fisher", "calibrated"),
        "The calibrated bounds are Crow's exact ones where those apply.",
        default = "calibrated",
      },
      of_interval("resamples"),
      of_interval("seed"),
    },
  },
  {
    name = "power_law:percentiles",
    returns = "percentiles",
    summary = "As `fit:percentiles`, for the age at the first repair.",
    fields = of_fit["fit:percentiles"].fields,
  },
  {
    name = "power_law:forecast",
    returns = "repair_forecast",
    summary = "The repairs that the systems of the data will need in a coming period.",
    fields = {
      { "horizon", types.positive, HORIZON, required = true },
      { "confidence", types.probability, "Of the prediction interval, which is two-sided.", default = 0.95 },
    },
  },
  {
    class = "repair_forecast",
    noun = "a forecast of repairs",
    summary = "Repairs to come, in all the systems together.",
    fields = {
      { "expected", "number", "Under the estimate." },
      { "lower", "integer", "Of the prediction interval, which includes the fit's error." },
      { "upper", "number", "Likewise." },
      { "systems", "integer", "How many there are." },
      { "horizon", "number", "As given." },
      { "confidence", "number", "As given." },
    },
  },
})
