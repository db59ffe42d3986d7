local schema = require "lifetest.schema"
local types = require "lifetest.types"

local life = { "life", types.life, "A Weibull without a minimum life.", required = true }
local units = {
  "units",
  types.whole(2, types.limits.planned_units),
  "The sample size, whose median ranks give the log mean and deviation.",
  required = true,
}
local log_mean, log_sd =
  { "log_mean", "number", "The mean of the log lives." }, { "log_sd", "number", "Their standard deviation." }

return schema.subject("process", "Process analysis", {
  {
    name = "capability",
    summary = "Capability indices, from the logarithms of Weibull lives.",
    returns = "capability",
    fields = {
      life,
      units,
      { "lower", types.positive, "The lower specification limit." },
      { "upper", types.positive, "The upper one." },
    },
    example = "print(capability { life = weibull { shape = 4.29, scale = 18785 }, units = 21, lower = 5000, "
      .. "upper = 40000 })",
  },
  {
    class = "capability",
    noun = "a capability",
    summary = "Without limits, the least and greatest expected lives stand in.",
    plots = { "density" },
    fields = {
      log_mean,
      log_sd,
      { "cp", "number?", "None with one limit only." },
      { "cpk", "number", "To the nearer limit." },
      { "lower", "number?", "The limit used." },
      { "upper", "number?", "The limit used." },
      { "out_of_specification", "number", "The expected fraction of lives outside the limits." },
      { "life", "distribution", "As given." },
    },
  },
  {
    name = "control_chart",
    returns = "control_chart",
    summary = "Charts for the scale (the log mean) and the shape (the log deviation) of samples of complete lives.",
    fields = {
      life,
      { "units", types.whole(2, 1000), "The size of each sample.", required = true },
      {
        "role",
        types.choice("life", "stress"),
        "A life signals when its log mean is low, a stress when it is high.",
        default = "life",
      },
      {
        "false_alarm",
        types.between(1e-4, 0.2),
        "The chance that a sample in control signals, on either chart.",
        default = 0.0027,
      },
      { "seed", types.seed, "For the simulation that sets the limits.", default = 1 },
    },
    example = "local chart = control_chart { life = weibull { shape = 4, scale = 100 }, "
      .. "units = 5 }\nprint(chart:observe { 88, 102, 61, 95, 110 })",
  },
  {
    class = "control_chart",
    noun = "a control chart",
    summary = "Centre lines, limits and the samples seen.",
    plots = { "scale", "shape" },
    fields = {
      log_mean,
      log_sd,
      { "limits", "table", "On `log_mean` and on `log_sd`." },
      { "false_alarm", "number", "As given." },
      { "role", "string", "As given." },
      { "units", "integer", "As given." },
      { "samples", "chart_sample[]", "So far." },
    },
  },
  {
    name = "control_chart:observe",
    summary = "Adds a sample.",
    returns = "chart_sample",
    arguments = { { "times", types.times, "Exactly `units` values." } },
  },
  {
    class = "chart_sample",
    noun = "a sample",
    summary = "One sample on the charts.",
    fields = {
      { "n", "integer", "Its number." },
      log_mean,
      log_sd,
      { "signal", "boolean", "Whether it crossed a limit." },
      { "scale_signal", "boolean", "Whether the log mean did." },
      { "shape_signal", "boolean", "Whether the log deviation did." },
    },
  },
  {
    name = "weibull_from_stress",
    returns = "stress_model",
    summary = "A Weibull from the extreme eigenvalues of a stress or covariance matrix. "
      .. "It is a published heuristic, not an estimator.",
    fields = {
      {
        "matrix",
        types.list(
          types.list(types.number, "a row of numbers", types.limits.matrix),
          "a list of rows",
          types.limits.matrix
        ),
        "Symmetric and positive definite.",
        required = true,
      },
      units,
    },
    example = "print(weibull_from_stress { matrix = { { 100, 40 }, { 40, 70 } }, units = 21 })",
  },
  {
    class = "stress_model",
    noun = "a stress model",
    summary = "The distribution of the stress.",
    plots = { "density" },
    fields = {
      { "life", "distribution", "Of the stress." },
      { "principal", "number[]", "The eigenvalues, descending." },
      log_mean,
      log_sd,
    },
  },
  {
    name = "stress_model:strength",
    summary = "The strength's distribution, of the same shape.",
    returns = "distribution",
    arguments = { { "mean_strength", types.positive, "The material's strength." } },
  },
  {
    name = "stress_strength",
    summary = "The chance that the strength exceeds the stress.",
    returns = "stress_strength",
    fields = {
      { "stress", types.life, "Any distribution.", required = true },
      { "strength", types.life, "Any distribution.", required = true },
    },
    example = "print(stress_strength { stress = normal { mean = 50, sd = 10 }, strength = weibull { shape = 8, "
      .. "scale = 120 } })",
  },
  {
    class = "stress_strength",
    noun = "a stress-strength result",
    summary = "Both probabilities keep their digits when tiny.",
    plots = { "density" },
    fields = {
      { "reliability", "number", "P(strength > stress)." },
      { "failure_probability", "number", "P(strength < stress)." },
      { "stress", "distribution", "As given." },
      { "strength", "distribution", "As given." },
    },
  },
  {
    name = "robust_design",
    returns = "robust_design",
    summary = "The Taguchi analysis of log lives: their mean and deviation by factor level, and the best setting.",
    fields = {
      {
        "data",
        types.either(
          types.data,
          types.list(types.table("a run, with its factors and lives"), "a list of runs", types.limits.levels)
        ),
        'Complete lives read with the factors as `stresses`, or runs such as `{ alloy = "A", passes = 35, '
          .. "lives = { 31, 35 } }`.",
        required = true,
      },
      { "factors", types.list(types.string, "a list of names", 32), "The factors. By default all." },
      {
        "goal",
        types.choice("spread", "life"),
        "Choose the levels with the least deviation, or with the longest B10 life.",
        default = "spread",
      },
    },
    example = [[
print(robust_design { data = {
  { alloy = "A", passes = 20, lives = { 31, 35, 38 } }, { alloy = "A", passes = 35, lives = { 36, 37, 39 } },
  { alloy = "B", passes = 20, lives = { 22, 30, 41 } }, { alloy = "B", passes = 35, lives = { 28, 33, 37 } },
} })]],
  },
  {
    class = "robust_design",
    noun = "a robust design",
    summary = "Effects add in the log mean and multiply in the deviation.",
    plots = { "deviation", "mean" },
    fields = {
      {
        "effects",
        "table",
        "For each factor, rows of `level`, `runs`, `log_mean` and `log_sd`, averaged over the runs at that level.",
      },
      { "setting", "table", "The best level of each factor." },
      log_mean,
      log_sd,
      { "life", "distribution", "The Weibull predicted there." },
    },
  },
})
