-- Fields that several subjects declare alike.
local types = require "lifetest.base.types"

local common = {}

common.time_cost = { "time", types.non_negative, "For each unit of time that the test lasts.", default = 0 }
common.unit_cost = { "unit", types.non_negative, "For each unit put on test.", required = true }
common.setup_cost = { "setup", types.non_negative, "For the test as a whole.", default = 0 }
common.precision = types.between(1.0001, 1e6)
common.PRECISION = "The factor F such that the quantile's interval is about estimate / F to estimate * F."
common.quantile =
  { "quantile", types.probability, "The share failed at the life to be estimated: 0.1 is the B10 life.", default = 0.1 }
common.confidence = { "confidence", types.probability, "Of that interval.", default = 0.95 }
common.seed = { "seed", types.seed, "For what is simulated.", default = 1 }
common.rig_costs = {
  "costs",
  types.record { common.time_cost, common.unit_cost, common.setup_cost },
  "The cost coefficients.",
  required = true,
}
common.stands =
  { "stands", types.whole(1, types.limits.stands), "How many units can run at once. By default, as many as pays." }
common.deadline = { "deadline", types.positive, "95% of tests must end by then, under every life of both hypotheses." }
common.acceleration_factor = {
  "acceleration_factor",
  types.range(types.positive),
  "Lives on the stands are this much shorter. Every time in the result is then time on the stands.",
  default = 1,
}

return common
