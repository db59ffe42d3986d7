local of_repairs = require "lifetest.data.repairs.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("design.growth_plan", {
  {
    name = "growth_plan",
    returns = "growth_plan",
    summary = "Plans a test in which the cause of each failure is fixed, so that the MTBF grows along "
      .. "the idealised curve "
      .. "of MIL-HDBK-189.",
    fields = {
      { "initial_mtbf", types.positive, "The average MTBF over the first phase of the test.", required = true },
      {
        "initial_time",
        types.positive,
        "The length of that phase. Without it, `initial_mtbf` is taken as the mean time to the first failure.",
      },
      { "growth_rate", types.between(0.01, 0.9), "Duane's slope. Most programmes reach 0.2 to 0.5.", required = true },
      { "goal", types.positive, "The MTBF to grow to.", required = true },
      { "required_mtbf", types.positive, "The MTBF that the test must show. By default the goal." },
      { "confidence", types.between(0.5, 0.9999), "Of the lower bound that shows it.", default = 0.8 },
      { "test_time", types.positive, "The length of the test. By default the time to grow to the goal." },
      { "chance", types.between(0.05, 0.999), "In place of `test_time`: test for long enough to pass this often." },
      {
        "data",
        of_repairs.DATA --[[@as Type]],
        "The failures so far, by total time on test. They are judged against the curve.",
      },
    },
    example = "print(growth_plan { initial_mtbf = 40, initial_time = 500, growth_rate = 0.35, goal = "
      .. "160, required_mtbf = 100 })",
  },
  {
    class = "growth_plan",
    noun = "a growth plan",
    summary = "A test of reliability growth.",
    plots = { "curve", "operating" },
    fields = {
      { "test_time", "number", "The length of the test, as the total time of all its systems." },
      { "time_to_goal", "number", "When the planned curve reaches the goal." },
      { "final_mtbf", "number", "The planned MTBF at the end of the test." },
      { "expected_failures", "number", "Over the whole test." },
      { "chance", "number", "That the test shows the required MTBF, if growth is as planned." },
      { "consumer_risk", "number", "The same chance if the final MTBF is only the required one." },
      { "time_to_show", "number?", "If `chance` is below 80% and was not asked for: the test time that gives 80%." },
      { "curve", "table[]", "At some times, the `time` with the planned `mtbf` and the `failures` expected so far." },
      { "operating", "table[]", "The `chance` of passing for some values of the true final `mtbf`." },
      {
        "progress",
        "table?",
        "With data: the `time` and `failures` so far, and the `planned_mtbf` then. From 2 failures on, the `mtbf` with "
          .. 'its `lower` and `upper` bounds, each at the confidence, and a `state` of "ahead", "on_plan" or "behind".',
      },
      { "decision", "string?", 'With data: "continue", and at the end of the test "accept" or "reject".' },
      { "initial_mtbf", "number", "As given." },
      { "initial_time", "number", "As given or implied." },
      { "growth_rate", "number", "As given." },
      { "goal", "number", "As given." },
      { "required_mtbf", "number", "As given." },
      { "confidence", "number", "As given." },
      { "data", "repair_data?", "As given." },
    },
  },
  {
    name = "growth_plan:mtbf_at",
    returns = "number",
    summary = "The planned MTBF at a time. During the first phase it is the initial one.",
    arguments = { { "time", types.non_negative, "The total time on test." } },
  },
})
