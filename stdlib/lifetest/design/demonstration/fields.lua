local assurance = require "lifetest.design.assurance"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local limits = types.limits

return schema.subject("design.demonstration", {
  {
    name = "demonstration",
    returns = "demonstration",
    aliases = { beta = "shape" },
    keywords = { "Bayesian", "success run" },
    summary = "A test that passes with at most `allowed_failures`. It solves for the one of `units`, "
      .. "`test_time`, `confidence` "
      .. "and `reliability` (or `mtbf`) that is left out. Without both `units` and `test_time`, `test_time` is `time`.",
    fields = {
      { "reliability", types.reliability, "To be shown at `time`." },
      { "time", types.positive, "The life at which the reliability is required." },
      {
        "mtbf",
        types.positive,
        "To be shown instead, for a constant failure rate. Failed units are repaired or replaced.",
      },
      { "confidence", types.probability, "One minus the consumer's risk." },
      { "distribution", types.family, "By default `weibull`." },
      {
        "shape",
        types.either(types.range(types.positive), types.fitted),
        "Needed unless the test lasts exactly `time`. With a range, the confidence holds at its worst shape.",
      },
      { "sigma", types.range(types.positive), "For the lognormal, in place of `shape`: the log life's deviation." },
      { "sd", types.range(types.positive), "For the normal, in place of `shape`: the standard deviation." },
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
      {
        "prior",
        types.either(types.table("a table such as { failures = 2, time = 1500 }"), types.life),
        "Makes the test Bayesian, so `confidence` is the probability of the requirement after a pass. For an MTBF give "
          .. "`{ median, low }`, where you are 95% sure of `low`, or `{ failures, time }`. For a reliability "
          .. "give `{ passes, "
          .. "failures }`. Either may be a range that is 99% sure.",
      },
      { "seed", types.seed, "For the overall confidence.", default = 1 },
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
      { "shape", "number?", "As given, or the worst of a range. For the lognormal it is sigma." },
      { "sigma", "number?", "For the lognormal: sigma as given, or the worst of its range." },
      { "shapes", "number[]?", "The ends of that range." },
      {
        "overall_confidence",
        "number?",
        "If the shape is fitted: the confidence averaged over the shapes that the data allow.",
      },
      { "assumption", "string?", "What `confidence` then takes for granted." },
      { "scale", "number?", "The least Weibull scale that meets the requirement." },
      { "producer_risk", "number?", "The true one, at the design value." },
      { "pass_chance", "number?", "If lives follow `life`, or else averaged over the prior." },
      {
        "prior",
        "table?",
        "Its `failures`, with its `time` or `passes`. The requirement has the probability `before` under the "
          .. "prior alone, "
          .. "and at least `probability` after a pass. `confidence` is then what a pass shows without the prior.",
      },
      {
        "if_wrong",
        "table[]",
        "The chance of passing bad lots outside the assumptions. Each has a `label`, a `life` and `accept`.",
      },
      { "stands", "integer?", "From a comparison: how many units run at once." },
      { "in_loads", "boolean?", "From a comparison: a new load starts only when the stands are empty." },
      { "inspect_every", "number?", "From a comparison: the time between visits to the rig." },
      { "is_pass_fail", "boolean?", "From `qualify`: the items only pass or fail, and a trial counts as the time 1." },
      { "row", "plan_option?", "The row of the comparison that designed it. Not in the JSON.", hidden = true },
    },
  },
  assurance.declaration("demonstration"),
  {
    name = "demonstration:pass_probability",
    summary = "The chance of passing if lives follow `life`.",
    returns = "number",
    arguments = { { "life", types.life, "The true life." } },
  },
  {
    name = "demonstration:status",
    summary = "Judges the units so far. A failure after `test_time` does not count.",
    returns = "demonstration_status",
    arguments = { { "data", types.data, "Failures and survivors." } },
  },
  {
    class = "demonstration_status",
    noun = "a status",
    summary = "The verdict of a demonstration.",
    fields = {
      { "decision", "string", '"accept", "reject" or "continue".' },
      { "failures", "integer", "Within the test." },
      { "survivors", "integer?", "Units that have reached `test_time`." },
      { "total_time", "number?", "So far, in a test of an MTBF." },
      { "data", "life_data", "As given. Not in the JSON.", hidden = true },
    },
  },
})
