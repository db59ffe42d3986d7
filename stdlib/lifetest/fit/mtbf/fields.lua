local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("fit.mtbf", {
  {
    name = "mtbf",
    returns = "mtbf",
    summary = "The MTBF for a constant failure rate, with the chi-square bounds of the standards.",
    fields = {
      { "time", types.positive, "The total time on test." },
      { "failures", types.whole(0, 1000000000), "In that time." },
      { "data", types.data, "In place of those two." },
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
      { "time", "number", "As given." },
      { "failures", "integer", "As given." },
      { "confidence", "number", "As given." },
      { "side", "string", "As given." },
      { "stopped", "string", "As given." },
    },
  },
})
