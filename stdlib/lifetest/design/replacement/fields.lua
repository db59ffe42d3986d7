local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local function is_fitted(value) return types.class_of(value) ~= nil and value.interval ~= nil and value.life ~= nil end

local LIFE = types.either(
  types.life,
  types.result("fit", "a fit"),
  types.new("another fitted result", "lifetest.mode_fit|lifetest.acceleration", is_fitted)
)

return schema.subject("design.replacement", {
  {
    name = "replacement",
    returns = "replacement",
    summary = "The age at which to replace a unit that has not failed, for the least cost in the long run.",
    fields = {
      {
        "life",
        LIFE,
        "The life of a unit. With a fitted result or its life, the fit's error is shown too.",
        required = true,
      },
      {
        "costs",
        types.record {
          { "planned", types.positive, "Of a replacement before failure.", required = true },
          { "failure", types.positive, "Of one after a failure, with all that the failure costs.", required = true },
        },
        "What one replacement costs.",
        required = true,
      },
      { "within", types.probability, "The share above the least cost that still counts as near it.", default = 0.05 },
      { "confidence", types.probability, "Of the bounds for a fit, which are two-sided.", default = 0.95 },
      { "seed", types.seed, "For the fit's error.", default = 1 },
    },
    example = "print(replacement { life = weibull { shape = 3, scale = 8000 }, costs = { planned = 200, "
      .. "failure = 1500 } })",
  },
  {
    class = "replacement",
    noun = "a policy of replacement",
    summary = "The best age of replacement, and what it saves.",
    plots = { "cost" },
    fields = {
      { "age", "number", "The best age. It is infinite if none pays." },
      { "cost_rate", "number", "The cost for each unit of time, at that age." },
      { "run_to_failure", "number", "The same if only failed units are replaced." },
      { "saving", "number", "The share of that which the best age saves." },
      { "share_failing", "number", "The share of units that fail before they are replaced." },
      {
        "near_best",
        "table?",
        "Ages `from` and `to` between which the cost is `within` the given share of the least.",
      },
      {
        "reason",
        "string?",
        'Why none pays: "failure_costs_no_more", "no_finite_mean", "no_wear_out" or "too_little_wear_out".',
      },
      {
        "uncertainty",
        "table?",
        "For a fit: the `lower` and `upper` bounds of the best `age`, and of the `cost_rate` and the `saving` at the "
          .. "age that is given. `mean_excess` is the share by which that age is expected to cost more "
          .. "than the true best.",
      },
      { "life", "distribution", "The life that was used." },
      { "costs", "table", "As given." },
      { "confidence", "number", "As given." },
    },
  },
  {
    name = "replacement:cost_rate_at",
    returns = "number",
    summary = "The cost for each unit of time, if units are replaced at another age.",
    arguments = { { "age", types.positive, "That age." } },
  },
})
