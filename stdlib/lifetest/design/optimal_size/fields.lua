local common = require "lifetest.base.common_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local limits = types.limits

return schema.subject("design.optimal_size", {
  {
    name = "optimal_size",
    returns = "optimal_size",
    summary = "The number of units that makes a test stopped at a failure cheapest. The cost is "
      .. "time E + unit n + setup + variance V + risk F(E), with E and V the mean and variance of the test's length.",
    fields = {
      {
        "life",
        types.either(
          types.life,
          types.result("fit", "a fit"),
          types.result("acceleration", "an acceleration model"),
          types.func
        ),
        "The life, or a function from n to it. Given a fit, the result shows how its uncertainty moves the best n.",
      },
      { "at", types.stresses, "With an acceleration model as `life`: the stresses of the test, if not those of use." },
      {
        "pilot",
        types.times,
        "Instead of `life`: the first failures of n units, to which a Weibull is fitted for each n.",
      },
      {
        "costs",
        types.record {
          common.time_cost,
          common.unit_cost,
          common.setup_cost,
          { "variance", types.non_negative, "For each unit of the variance of the test's length.", default = 0 },
          { "risk", types.non_negative, "Times the chance that a unit fails before the expected end.", default = 0 },
        },
        "The cost coefficients.",
        required = true,
      },
      { "failures", types.whole(1, limits.failures), "The failure at which the test stops.", default = 2 },
      { "precision", common.precision, "Chooses the failures instead. " .. common.PRECISION },
      common.quantile,
      common.confidence,
      { "h0", types.life, "Chooses the failures instead, with `h1` and both risks. It is the default `life`." },
      { "h1", types.life, "The life to be rejected." },
      { "producer_risk", types.risk, "The chance of rejecting when h0 is true." },
      { "consumer_risk", types.risk, "The chance of accepting when h1 is true." },
      { "as_published", types.boolean, "Add E to V, as Cordeiro's equation 11 does.", default = false },
      common.seed,
    },
    example = "print(optimal_size { life = weibull { shape = 1.646, scale = 162.2 }, failures = 2,\n"
      .. "  costs = { time = 25, unit = 500, setup = 100, variance = 15 } })",
  },
  {
    class = "optimal_size",
    noun = "an optimal size",
    summary = "The cheapest test.",
    plots = { "cost" },
    fields = {
      { "units", "integer", "The best number of units." },
      { "failures", "integer", "The failure at which it stops." },
      { "cost", "number", "Its expected cost." },
      { "duration", "number", "Its expected length." },
      { "near_optimal", "table", "The sizes `from` and `to` around it that cost at most 1% more." },
      {
        "uncertainty",
        "table?",
        "For a fit: the 5th percentile `low`, the `median` and the 95th `high` of the best n over 200 bootstrap lives.",
      },
      { "life", "distribution", "The life that was costed." },
      { "costs", "table", "As given." },
      { "neighbours", "size_cost[]", "The costs of the sizes within two of the best.", hidden = true },
    },
  },
  {
    name = "optimal_size:at",
    summary = "The cost with n units.",
    returns = "size_cost",
    arguments = { { "n", types.whole(1, limits.planned_units), "At least the number of failures." } },
  },
  {
    class = "size_cost",
    noun = "a cost",
    summary = "The cost of one size.",
    fields = {
      { "units", "integer", "As given." },
      { "failures", "integer", "The failure at which it stops." },
      { "cost", "number", "The expected cost." },
      { "mean", "number", "Of the test's length." },
      { "variance", "number", "Of the test's length, as it was costed." },
      { "saving", "number", "What one more unit saves, before its own cost: the thesis's G, H, I or J." },
      { "parts", "table", "The cost by coefficient." },
      { "life", "distribution", "The life that was costed." },
    },
  },
})
