local common = require "lifetest.base.common_fields"
local of_tests = require "lifetest.sequential.common_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local limits = types.limits

return schema.subject("compare_plans", {
  {
    name = "compare_plans",
    returns = "plan_comparison",
    refused = of_tests.refused,
    summary = "Designs five kinds of test that hold the two risks, "
      .. "and ranks them by the mean of their expected costs under h0 and h1.",
    fields = {
      { "h0", types.life, "The life of a product that should be accepted.", required = true },
      { "h1", types.life, "The life of one that should be rejected.", required = true },
      { "producer_risk", types.risk, "The chance of rejecting when h0 is true.", required = true },
      { "consumer_risk", types.risk, "The chance of accepting when h1 is true.", required = true },
      {
        "costs",
        types.record { common.time_cost, common.unit_cost, common.setup_cost },
        "The cost coefficients.",
        required = true,
      },
      { "stands", types.whole(1, limits.stands), "How many units can run at once. By default, as many as pays." },
      { "deadline", types.positive, "95% of tests must end by then, under either hypothesis." },
      {
        "acceleration_factor",
        types.positive,
        "Lives on the stands are this much shorter. Every time in the result is then time on the stands.",
        default = 1,
      },
      common.seed,
    },
    example = "print(compare_plans { h0 = exponential { mean = 600 }, h1 = exponential { mean = 200 },\n"
      .. "  producer_risk = 0.1, consumer_risk = 0.1, costs = { unit = 500, time = 2 }, stands = 8 })",
  },
  {
    class = "plan_comparison",
    noun = "a comparison of plans",
    summary = "The rows are also the result's own list.",
    plots = { "cost" },
    fields = {
      { "rows", "plan_option[]", "Cheapest first, then those that are infeasible." },
      { "best", "plan_option", "The first row." },
    },
  },
  {
    class = "plan_option",
    noun = "a way to run a test",
    summary = "One kind of test.",
    fields = {
      { "kind", "string", '"fixed", "failure_terminated", "time_terminated", "sequential" or "side_by_side".' },
      { "feasible", "boolean", "If false, only `reason` follows." },
      { "reason", "string?", "Why it is infeasible." },
      { "procedure", "string?", "How to run it." },
      { "cost", "number?", "Expected." },
      { "units", "number?", "Expected." },
      { "stands", "integer?", "Stands in use." },
      { "duration", "number?", "Expected." },
      { "duration_95", "number?", "The 95th percentile, under the slower hypothesis." },
      { "risks", "table?", "The true `producer` and `consumer` risks." },
      { "risk_errors", "table?", "Their standard errors, where simulated." },
      { "under", "table?", "`units`, `duration`, `duration_95` and `cost`, under `h0` and under `h1`." },
      { "test", "sequential|planned_test?", "Judges the observations." },
    },
  },
  {
    class = "planned_test",
    noun = "a planned test",
    summary = "A test from `compare_plans` that is judged on life data.",
    fields = {
      { "kind", "string", "As in its row." },
      { "h0", "distribution", "On the stands." },
      { "h1", "distribution", "On the stands." },
      { "units", "integer?", "To put on test." },
      { "stands", "integer", "To use." },
      { "failures", "integer?", "Stop at this failure." },
      { "test_time", "number?", "Stop at this time." },
      { "check_every", "number?", "Side by side: judge at multiples of this time, and only then." },
      { "accept_bound", "number", "On the log ratio." },
      { "reject_bound", "number", "On the log ratio." },
    },
  },
  {
    name = "planned_test:status",
    summary = 'Judges all the units so far: "continue" until the test has reached its end.',
    returns = "status",
    arguments = { { "data", types.data, "Failures and survivors." } },
  },
})
