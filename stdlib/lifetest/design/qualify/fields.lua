local assurance = require "lifetest.design.assurance"
local common = require "lifetest.base.common_fields"
local limits = require "lifetest.design.compare_plans.limits"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("design.qualify", {
  {
    name = "qualify",
    returns = "plan_comparison",
    aliases = { beta = "shape" },
    summary = "From a requirement to the cheapest test that proves it, at every shape of a range. With a design value "
      .. "it gives what `compare_plans` does; without one, demonstrations of the requirement alone.",
    fields = {
      { "reliability", types.reliability, "Required at `time`: 0.9 for a B10 life." },
      { "time", types.positive, "The life at which it is required. Without it, the items only pass or fail." },
      { "mtbf", types.positive, "Required instead, for a constant failure rate." },
      {
        "confidence",
        types.probability,
        "A product that only just meets the requirement fails the test this often.",
        required = true,
      },
      {
        "distribution",
        types.either(types.family, types.list(types.family, "a list of families")),
        "By default `weibull`. With a list, the test holds for any of them, each with its own range.",
      },
      { "shape", types.range(types.shape), "What is known of it, or a fit's interval." },
      { "sigma", types.range(types.positive), "For the lognormal, in place of `shape`: the log life's deviation." },
      { "sd", types.range(types.positive), "For the normal, in place of `shape`: the standard deviation." },
      { "design_time", types.positive, "A good product has the required reliability at this longer time." },
      { "design_reliability", types.probability, "In place of `design_time`: a good product's reliability at `time`." },
      { "design_mtbf", types.positive, "With `mtbf`: the MTBF of a good product." },
      { "producer_risk", types.risk, "With a design value: the chance that such a product fails the test." },
      common.rig_costs,
      common.stands,
      common.deadline,
      limits.inspect_every,
      limits.max_units,
      limits.kinds,
      common.acceleration_factor,
      {
        "known",
        assurance.KNOWN,
        "What is known of this product in service. The tests are then ranked by what they would cost for it. "
          .. "Their risks "
          .. "do not change.",
      },
      common.seed,
    },
    example = [[
print(qualify {
  reliability = 0.9, time = 1e6, confidence = 0.9, shape = { 1.5, 3 },
  design_time = 2e6, producer_risk = 0.05, costs = { unit = 800, time = 1e-4 }, stands = 4,
})]],
  },
})
