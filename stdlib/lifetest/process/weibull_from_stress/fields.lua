local common = require "lifetest.life.distribution.log_moment_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("process.weibull_from_stress", {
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
      common.units,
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
      common.log_mean,
      common.log_sd,
    },
  },
  {
    name = "stress_model:strength",
    summary = "The strength's distribution, of the same shape.",
    returns = "distribution",
    arguments = { { "mean_strength", types.positive, "The material's strength." } },
  },
})
