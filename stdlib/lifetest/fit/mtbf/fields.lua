local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("fit.mtbf", {
  {
    name = "mtbf",
    returns = "mtbf",
    summary = "The MTBF for a constant failure rate, with the chi-square bounds of the standards.",
    fields = {
      { "time", types.positive, "The total time on test, or with `units` the time of each." },
      { "units", types.whole(1, types.limits.units), "How many ran for that time.", default = 1 },
      { "failures", types.whole(0, 1000000000), "In that time." },
      { "data", types.data, "In place of those three." },
      {
        "acceleration_factor",
        types.range(types.positive),
        "Each hour on test counts as this many in service. Of a range, each bound takes the end that is worse for it.",
        default = 1,
      },
      { "confidence", types.probability, "The confidence level.", default = 0.95 },
      { "side", types.choice("both", "lower", "upper"), "Which bounds.", default = "both" },
      { "stopped", types.choice("time", "failure"), "What ended the test.", default = "time" },
    },
    example = 'print(mtbf { time = 12000, failures = 3, confidence = 0.9, side = "lower" })',
  },
  {
    class = "mtbf",
    noun = "an MTBF",
    summary = "An MTBF with its bounds.",
    fields = {
      { "estimate", "number", "The time over the failures. Infinite without any." },
      { "lower", "number", "The lower bound." },
      { "upper", "number", "The upper bound." },
      {
        "fit_rate",
        "table",
        "The `estimate`, `lower` and `upper` of the failure rate, in failures per billion hours.",
      },
      { "time", "number", "The total time on test." },
      { "acceleration_factor", "number?", "As given. Of a range it is the low end, which the estimate takes." },
      { "failures", "integer", "As given." },
      { "confidence", "number", "As given." },
      { "side", "string", "As given." },
      { "stopped", "string", "As given." },
    },
  },
})
