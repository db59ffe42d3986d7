local schema = require "lifetest.schema"
local types = require "lifetest.types"

local limits = types.limits
local time_cost = { "time", types.non_negative, "For each unit of time that the test lasts.", default = 0 }
local unit_cost = { "unit", types.non_negative, "For each unit put on test.", required = true }
local setup_cost = { "setup", types.non_negative, "For the test as a whole.", default = 0 }
local precision = types.between(1.0001, 1e6)
local PRECISION = "The factor F such that the quantile's interval is about estimate / F to estimate * F."
local quantile =
  { "quantile", types.probability, "The share failed at the life to be estimated: 0.1 is the B10 life.", default = 0.1 }
local confidence = { "confidence", types.probability, "Of that interval.", default = 0.95 }
local seed = { "seed", types.seed, "For what is simulated.", default = 1 }

return schema.subject("planning", "Planning", {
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
          time_cost,
          unit_cost,
          setup_cost,
          { "variance", types.non_negative, "For each unit of the variance of the test's length.", default = 0 },
          { "risk", types.non_negative, "Times the chance that a unit fails before the expected end.", default = 0 },
        },
        "The cost coefficients.",
        required = true,
      },
      { "failures", types.whole(1, limits.failures), "The failure at which the test stops.", default = 2 },
      { "precision", precision, "Chooses the failures instead. " .. PRECISION },
      quantile,
      confidence,
      { "h0", types.life, "Chooses the failures instead, with `h1` and both risks. It is the default `life`." },
      { "h1", types.life, "The life to be rejected." },
      { "producer_risk", types.risk, "The chance of rejecting when h0 is true." },
      { "consumer_risk", types.risk, "The chance of accepting when h1 is true." },
      { "as_published", types.boolean, "Add E to V, as Cordeiro's equation 11 does.", default = false },
      seed,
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
  {
    name = "demonstration",
    returns = "demonstration",
    summary = "A test that passes with at most `allowed_failures`. It solves for the one of `units`, "
      .. "`test_time`, `confidence` "
      .. "and `reliability` (or `mtbf`) that is left out. Without both `units` and `test_time`, `test_time` is `time`.",
    fields = {
      { "reliability", types.probability, "To be shown at `time`." },
      { "time", types.positive, "The life at which the reliability is required." },
      {
        "mtbf",
        types.positive,
        "To be shown instead, for a constant failure rate. Failed units are repaired or replaced.",
      },
      { "confidence", types.probability, "One minus the consumer's risk." },
      { "shape", types.positive, "The Weibull shape. Needed unless the test lasts exactly `time`." },
      { "allowed_failures", types.whole(0, limits.failures), "The most failures that still pass.", default = 0 },
      { "units", types.whole(1, limits.units), "Units on test." },
      { "test_time", types.positive, "How long each runs." },
      {
        "producer_risk",
        types.risk,
        "Chooses `allowed_failures`, so that the design value fails the test at most this often.",
      },
      { "consumer_risk", types.risk, "Instead of `confidence`." },
      { "design_reliability", types.probability, "With `producer_risk`: the reliability at `time` of a good product." },
      { "design_mtbf", types.positive, "With `producer_risk`: the MTBF of a good product." },
      { "life", types.life, "The life expected, for the chance of passing." },
      {
        "as_published",
        types.boolean,
        "Instead of `confidence`: n = -1 / ln R, which is 63.2% confidence.",
        default = false,
      },
    },
    example = "print(demonstration { reliability = 0.9, time = 100, confidence = 0.95, shape = 1.5, units = 20 })",
  },
  {
    class = "demonstration",
    noun = "a demonstration test",
    summary = "A demonstration test.",
    plots = { "operating" },
    fields = {
      { "units", "integer", "Units on test." },
      { "exact_units", "number", "Before rounding up." },
      { "test_time", "number", "For each unit." },
      { "total_time", "number", "Of all units." },
      { "allowed_failures", "integer", "The most failures that pass." },
      { "confidence", "number", "As required, or as solved for." },
      { "achieved_confidence", "number", "With the whole number of units." },
      { "reliability", "number?", "What a pass shows at `time`." },
      { "time", "number?", "As given." },
      { "mtbf", "number?", "What a pass shows." },
      { "shape", "number?", "As given." },
      { "scale", "number?", "The least Weibull scale that meets the requirement." },
      { "producer_risk", "number?", "The true one, at the design value." },
      { "pass_chance", "number?", "If lives follow `life`." },
    },
  },
  {
    name = "demonstration:pass_probability",
    summary = "The chance of passing if lives follow `life`.",
    returns = "number",
    arguments = { { "life", types.life, "The true life." } },
  },
  {
    name = "precision_size",
    returns = "precision_size",
    summary = "The units needed to estimate a quantile to a given precision, from the expected information.",
    fields = {
      { "life", types.life, "The life expected.", required = true },
      { "precision", precision, PRECISION, required = true },
      quantile,
      confidence,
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
  {
    name = "accelerated_plan",
    returns = "accelerated_plan",
    summary = "Chooses stress levels and their units so that a quantile at use is estimated best, "
      .. "or evaluates your own.",
    fields = {
      { "model", types.result("acceleration", "a model from accelerate"), "The planning values.", required = true },
      { "units", types.whole(2, limits.planned_units), "All units. A list of levels has its own." },
      { "test_time", types.positive, "When the test stops.", required = true },
      { "highest", types.stresses, "The highest stress at which units still fail as they do in use." },
      quantile,
      {
        "design",
        types.either(
          types.choice("optimum", "compromise", "4:2:1", "equal_failures"),
          types.list(types.table("a table of stresses with units"), "a list of levels", limits.levels)
        ),
        "Two levels; 20% at a third midway in the law's term; three in that ratio; three with equal expected "
          .. "failures; or your own.",
        default = "compromise",
      },
    },
    example = [[
local model = accelerate { life = weibull { shape = 1.667, scale = 11533 },
  laws = { temperature = arrhenius { activation_energy = 0.726 } }, use = { temperature = celsius(50) } }
print(accelerated_plan { model = model, units = 300, test_time = 183, highest = { temperature = celsius(120) } })]],
  },
  {
    class = "accelerated_plan",
    noun = "an accelerated plan",
    summary = "Levels and their units.",
    plots = { "life_stress" },
    fields = {
      { "design", "string", 'As given, or "given".' },
      { "levels", "table[]", "Low to high: the stresses, the unrounded `share`, and whole `units`." },
      { "expected_failures", "number[]", "At each level." },
      { "standard_error", "number", "Of the log quantile at use, with the unrounded shares." },
      { "rounded_standard_error", "number", "With the whole units." },
      { "precision", "number", "The factor by which its 95% interval reaches to each side, with the whole units." },
      { "units", "integer", "In all." },
      { "test_time", "number", "As given." },
      { "quantile", "number", "As given." },
    },
  },
  {
    name = "accelerated_plan:simulate",
    summary = "Runs and fits the test many times.",
    returns = "plan_simulation",
    fields = { { "runs", types.whole(10, limits.resamples), "Tests to simulate.", default = 2000 }, seed },
  },
  {
    class = "plan_simulation",
    noun = "a simulation",
    summary = "How an accelerated plan fares.",
    fields = {
      { "runs", "integer", "As given." },
      { "impossible", "number", "The share of tests that allow no fit." },
      { "standard_error", "number?", "Of the log quantile, in the others." },
      { "bias", "number?", "Of the log quantile, in the others." },
    },
  },
  {
    name = "compare_plans",
    returns = "plan_comparison",
    refused = require("lifetest.fields.sequential").sequential.refused,
    summary = "Designs five kinds of test that hold the two risks, "
      .. "and ranks them by the mean of their expected costs under h0 and h1.",
    fields = {
      { "h0", types.life, "The life of a product that should be accepted.", required = true },
      { "h1", types.life, "The life of one that should be rejected.", required = true },
      { "producer_risk", types.risk, "The chance of rejecting when h0 is true.", required = true },
      { "consumer_risk", types.risk, "The chance of accepting when h1 is true.", required = true },
      { "costs", types.record { time_cost, unit_cost, setup_cost }, "The cost coefficients.", required = true },
      { "stands", types.whole(1, limits.stands), "How many units can run at once. By default, as many as pays." },
      { "deadline", types.positive, "95% of tests must end by then, under either hypothesis." },
      {
        "acceleration_factor",
        types.positive,
        "Lives on the stands are this much shorter. Every time in the result is then time on the stands.",
        default = 1,
      },
      seed,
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
