local common = require "lifetest.life.distribution.log_moment_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("process.control_chart", {
  {
    name = "control_chart",
    returns = "control_chart",
    summary = "Charts for the scale (the log mean) and the shape (the log deviation) of samples of complete lives.",
    fields = {
      common.life,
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
      { "seed", types.seed, "For the simulation that sets the limits. Those of large samples need none.", default = 1 },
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
      common.log_mean,
      common.log_sd,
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
      common.log_mean,
      common.log_sd,
      { "signal", "boolean", "Whether it crossed a limit." },
      { "scale_signal", "boolean", "Whether the log mean did." },
      { "shape_signal", "boolean", "Whether the log deviation did." },
    },
  },
})
