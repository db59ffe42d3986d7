local common = require "lifetest.base.common_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local limits = types.limits

local candidates = types.record {
  {
    "candidates",
    types.list(types.stresses, "a list of levels", limits.levels),
    "The levels that may be used.",
    required = true,
  },
}
candidates.accepts = function(value) return types.is_plain_table(value) and value.candidates ~= nil end

return schema.subject("design.accelerated_plan", {
  {
    name = "accelerated_plan",
    returns = "accelerated_plan",
    summary = "Chooses stress levels and their units so that a quantile at use is estimated best, "
      .. "or evaluates your own.",
    fields = {
      { "model", types.result("acceleration", "a model from accelerate"), "The planning values.", required = true },
      { "units", types.whole(2, limits.planned_units), "All units. A list of levels has its own." },
      { "test_time", types.positive, "When the test stops. With `costs` and `precision`, by default the cheapest." },
      { "highest", types.stresses, "The highest stress at which units still fail as they do in use." },
      common.quantile,
      { "reliability_at", types.positive, "Aims at the reliability at this time, in place of a quantile." },
      { "precision", common.precision, "Chooses the units. " .. common.PRECISION },
      common.confidence,
      { "costs", common.rig_costs[2], "The cost coefficients." },
      { "deadline", types.positive, "The longest test that `costs` may choose." },
      { "lowest", types.stresses, 'For `"step"`: the stress of the first step. By default the best.' },
      {
        "uncertainty",
        types.table("a table of ranges"),
        "How far the planning values may be off: ranges for `activation_energy`, the shape, a stress's coefficient by "
          .. "its name, and `life` as a factor.",
      },
      {
        "design",
        types.either(
          types.choice("optimum", "compromise", "4:2:1", "equal_failures", "step"),
          candidates,
          types.list(types.table("a table of stresses with units"), "a list of levels", limits.levels)
        ),
        "Two levels; 20% at a third midway in the law's term; three in that ratio; three with equal expected "
          .. "failures; two steps; the best shares among `{ candidates = { ... } }`; or your own, which may have "
          .. "profiles. For two stresses each lower level is split in two.",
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
    plots = { "life_stress", "levels" },
    fields = {
      { "design", "string", 'As given, "candidates" or "given".' },
      { "levels", "table[]", "Low to high: the stresses, the unrounded `share`, and whole `units`." },
      { "stresses", "string[]", "Their names.", hidden = true },
      { "expected_failures", "number[]", "At each level." },
      { "standard_error", "number", "Of the log quantile at use, with the unrounded shares." },
      { "rounded_standard_error", "number", "With the whole units." },
      { "precision", "number", "The factor by which its interval reaches to each side, with the whole units." },
      { "units", "integer", "In all." },
      { "test_time", "number", "As given." },
      { "quantile", "number", "As given, or the share failed at `reliability_at`." },
      { "confidence", "number", "As given." },
      { "no_failure", "number[]", "The chance that each level yields no failure." },
      { "chance_of_empty_level", "number", "That at least one does." },
      { "change_time", "number?", "For two steps: when to raise the stress." },
      { "step_failures", "number[]?", "For two steps: the failures expected in each." },
      {
        "reliability",
        "table?",
        "With `reliability_at`: the `time`, and the `estimate`, `lower` and `upper` to expect.",
      },
      { "cost", "number?", "With `costs`." },
      {
        "sensitivity",
        "table[]?",
        "For each corner of `uncertainty`, the worst first: its `values`, `standard_error`, `precision` and "
          .. "`chance_of_empty_level`.",
      },
    },
  },
  {
    name = "accelerated_plan:simulate",
    summary = "Runs and fits the test many times.",
    returns = "plan_simulation",
    fields = { { "runs", types.whole(10, limits.resamples), "Tests to simulate.", default = 2000 }, common.seed },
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
})
