local common = require "lifetest.base.common_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("design.precision_size", {
  {
    name = "precision_size",
    returns = "precision_size",
    summary = "The units needed to estimate a quantile to a given precision, from the expected information.",
    fields = {
      { "life", types.life, "The life expected.", required = true },
      { "precision", common.precision, common.PRECISION, required = true },
      common.quantile,
      common.confidence,
      { "test_time", types.positive, "When the test stops. By default every unit fails." },
    },
    example = "print(precision_size { life = weibull { shape = 2, scale = 1000 }, precision = 1.5, test_time = 800 })",
  },
  {
    class = "precision_size",
    noun = "a sample size",
    summary = "The size for a precision.",
    fields = {
      { "units", "integer", "Units on test." },
      { "exact_units", "number", "Before rounding up." },
      { "expected_failures", "number", "By the end of the test." },
      { "precision", "number", "With the whole number of units." },
      { "quantile", "number", "As given." },
      { "confidence", "number", "As given." },
    },
  },
})
