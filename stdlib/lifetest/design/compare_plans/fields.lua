local assurance = require "lifetest.design.assurance"
local common = require "lifetest.base.common_fields"
local limits = require "lifetest.design.compare_plans.limits"
local of_tests = require "lifetest.design.sequential.common_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local REQUIREMENT = {
  "requirement",
  "table?",
  "From `qualify`: its `reliability` and `time` or its `mtbf`, its `confidence`, and any design value with its "
    .. "`producer_risk`. `families` lists the assumed ones, each with its `family`, and the `low` and `high` of its "
    .. "`parameter`. `acceleration_factor` has a `low` and a `high` too. A range that a fit gave `is_fitted`.",
}

return schema.subject("design.compare_plans", {
  {
    name = "compare_plans",
    returns = "plan_comparison",
    refused = of_tests.refused,
    summary = "Designs each kind of test to hold the two risks, "
      .. "and ranks them by the mean of their expected costs under h0 and h1, which for a set is the mean over it.",
    fields = {
      of_tests.any_h0,
      of_tests.any_h1,
      { "producer_risk", types.risk, "The chance of rejecting when h0 is true.", required = true },
      { "consumer_risk", types.risk, "The chance of accepting when h1 is true.", required = true },
      common.rig_costs,
      common.stands,
      common.deadline,
      limits.inspect_every,
      limits.max_units,
      limits.kinds,
      common.acceleration_factor,
      {
        "at",
        types.stresses,
        "With an acceleration model as `h0`: the stresses on the stands, in place of that factor.",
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
    plots = { "cost", "risks", "size" },
    fields = {
      { "rows", "plan_option[]", "Cheapest first, then those that are infeasible." },
      { "best", "plan_option", "The first row." },
      REQUIREMENT,
      {
        "known",
        "table?",
        "From `qualify` with `known`: the title of the `usual` choice, and the `saving` and `share_saved` of "
          .. "`best` against it.",
      },
      {
        "narrower",
        "table[]?",
        "From `qualify` with a range of shapes: the best kind's `cost` and `units` if the shape were known to lie "
          .. "from `low` to `high`. `parameter` is its name, and `family` that of the family.",
      },
      {
        "more_often",
        "table[]?",
        "With `inspect_every`: the best kind's `cost`, `units` and `duration` at a shorter `inspect_every`, and "
          .. "without one, for a rig that is watched all the time.",
      },
    },
  },
  {
    class = "plan_option",
    noun = "a way to run a test",
    summary = "One kind of test.",
    fields = {
      {
        "kind",
        "string",
        '"fixed", "failure_terminated", "time_terminated", "sequential", "side_by_side", "fixed_duration", "batches", '
          .. '"withdrawn_at_age", "demonstration" or "scorecard".',
      },
      { "title", "string", "Its name in reports." },
      { "feasible", "boolean", "If false, only `reason` follows." },
      { "reason", "string?", "Why it is infeasible." },
      { "procedure", "string?", "How to run it." },
      { "cost", "number?", "Expected." },
      { "units", "number?", "Expected." },
      {
        "hardest",
        "table?",
        "The greatest expected `units`, `duration` and `cost` at any life of the hypotheses, and the `life` that has "
          .. "that cost.",
      },
      {
        "known",
        "table?",
        "From `qualify` with `known`: the mean `cost`, `units` and `duration`, and the chance to `pass`.",
      },
      { "max_units", "integer?", "No run needs more units. It is nil if the test has no such limit." },
      { "max_duration", "number?", "No run lasts longer. It is nil if the test has no such limit." },
      { "stands", "integer?", "Stands in use." },
      { "duration", "number?", "Expected." },
      { "duration_95", "number?", "The 95th percentile, under the slower hypothesis." },
      { "risks", "table?", "The `producer` and `consumer` risks; the worst over a set." },
      of_tests.overall[1],
      of_tests.overall[2],
      { "risk_errors", "table?", "Their standard errors, where simulated." },
      { "worst", "table?", "For sets: the lives `h0` and `h1` that have those risks." },
      { "lives", "table[]?", "For sets: as in a sequential test. Not in the JSON.", hidden = true },
      { "under", "table?", "`units`, `duration`, `duration_95` and `cost`, under `h0` and under `h1`." },
      {
        "if_wrong",
        "table[]?",
        "The chance of accepting lots outside the assumptions: a shape beyond each end of its range, the neighbouring "
          .. "family, and 10% of weak units. Each has a `label`, a `life` on the stands, and `accept`.",
      },
      REQUIREMENT,
      { "h0", "(distribution|life_set)?", "The good product, on the stands. It is nil without a design value." },
      { "h1", "(distribution|life_set)?", "The bad product, on the stands." },
      { "producer_risk", "number?", "As stated." },
      { "consumer_risk", "number?", "As stated." },
      { "inspect_every", "number?", "As stated." },
      { "fills_stands", "boolean?", "Without a design value: this is the test of one unit on each stand." },
      { "test", "any?", "Judges the observations. Its `row` is this row." },
    },
  },
  assurance.declaration("plan_option"),
  {
    name = "plan_option:pass_probability",
    summary = "The chance that the row's test accepts a life. It is exact for a demonstration or a scorecard, and "
      .. "simulated for the other kinds.",
    returns = "number",
    arguments = { { "life", types.life, "The true life, on the stands." } },
  },
  {
    class = "planned_test",
    noun = "a planned test",
    summary = "A test from `compare_plans` that is judged on life data.",
    fields = {
      { "kind", "string", "As in its row." },
      { "h0", "distribution|life_set", "On the stands." },
      { "h1", "distribution|life_set", "On the stands." },
      { "units", "integer?", "To put on test." },
      { "max_units", "integer?", "No more units than this are started." },
      { "stands", "integer", "To use." },
      { "failures", "integer?", "Stop at this failure." },
      { "test_time", "number?", "Stop at this time." },
      {
        "check_every",
        "number?",
        "Judge at multiples of this time: side by side only then, and otherwise at each failure and withdrawal too.",
      },
      { "withdraw_age", "number?", "Take a unit off at this age." },
      { "inspect_every", "number?", "The rig is seen only this often." },
      { "row", "plan_option", "The row of the comparison that designed it. Not in the JSON.", hidden = true },
      { "accept_bound", "number?", "On the log ratio. For sets it moves with the data." },
      { "reject_bound", "number?", "On the log ratio. For sets it moves with the data." },
    },
  },
  assurance.declaration("planned_test"),
  {
    name = "planned_test:status",
    summary = 'Judges all the units so far: "continue" until the test has reached its end.',
    returns = "status",
    arguments = { { "data", types.data, "Failures and survivors." } },
  },
})
