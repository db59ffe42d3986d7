local assurance = require "lifetest.design.assurance"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local TRUE_LIFE = {
  "life",
  types.either(types.life, types.reliability),
  "The true life on the stands. For items that only pass or fail, their reliability.",
}

return schema.subject("design.scorecard", {
  {
    class = "scorecard",
    noun = "a scorecard",
    summary = "A sequential test that needs no computer, from `qualify` or `compare_plans`. Each unit earns whole "
      .. "points by the age that it reaches, and after each round the total is compared with two limits.",
    plots = { "operating", "size", "points" },
    fields = {
      { "kind", "string", 'Always "scorecard".' },
      {
        "card",
        "table",
        "The whole rule: `ages`, `points`, `units_per_round`, `rounds`, `accept`, `reject` and `last_accept`.",
      },
      { "h0", "distribution|life_set", "The good product, as the stands see it." },
      { "h1", "distribution|life_set", "The bad product, as the stands see it." },
      { "producer_risk", "number", "As stated." },
      { "consumer_risk", "number", "As stated." },
      { "risks", "table", "The exact `producer` and `consumer` risks, at the worst life of each hypothesis." },
      { "worst", "table?", "The lives `h0` and `h1` that have those risks." },
      { "assumption", "string?", "What `risks` take for granted, if a hypothesis or the acceleration is an estimate." },
      { "stands", "integer", "The stands that a round uses. With fewer, the test only takes longer." },
      { "max_units", "integer", "No run needs more units." },
      { "max_duration", "number", "No run on those stands lasts longer." },
      { "inspect_every", "number?", "The time between visits to the rig. Each age on the card is then a visit." },
      { "is_pass_fail", "boolean", "Whether the items only pass or fail. A trial then counts as the time 1." },
      { "row", "plan_option?", "The row of the comparison that designed it. Not in the JSON.", hidden = true },
    },
  },
  assurance.declaration("scorecard"),
  {
    name = "scorecard:pass_probability",
    summary = "The exact chance of passing if lives follow `life`.",
    returns = "number",
    arguments = { TRUE_LIFE },
  },
  {
    name = "scorecard:performance",
    summary = "What the test does if lives follow `life`.",
    returns = "scorecard_performance",
    arguments = { TRUE_LIFE },
  },
  {
    name = "scorecard:status",
    summary = "Judges the latest round from all the units so far, given that no earlier round ended the test. "
      .. "A survivor that is short of the last age counts as still running.",
    returns = "scorecard_status",
    arguments = { { "data", types.data, "Failures and survivors, or else a table of the counts below." } },
    fields = {
      { "passed", types.whole(0, 1e9), "How many items have passed.", default = 0 },
      { "failed", types.whole(0, 1e9), "How many items have failed.", default = 0 },
    },
  },
  {
    class = "scorecard_performance",
    noun = "a scorecard's performance",
    summary = "What a scorecard does under one life, if it stops as soon as its verdict is certain.",
    fields = {
      { "accept", "number", "The exact chance of accepting." },
      { "reject", "number", "The exact chance of rejecting." },
      { "expected_units", "number", "The exact mean number of units." },
      { "duration", "number", "The mean duration, by numerical integration." },
      { "duration_95", "number", "95% of tests end by this time. It is simulated, with a fixed seed." },
    },
  },
  {
    class = "scorecard_status",
    noun = "a scorecard's status",
    summary = "The verdict of a scorecard on the units so far.",
    fields = {
      { "decision", "string", '"accept", "reject" or "continue".' },
      { "round", "integer", "The round that the data have reached." },
      { "total", "integer", "The total if every unit of that round that has not ended failed now." },
      { "possible", "integer", "The total if all of those reached the last age." },
      { "accept", "integer", "In this round, a total of at least this accepts." },
      { "reject", "integer", "In this round, a total of at most this rejects." },
      { "lines", "table[]", "For each line of the card: its `points`, and the units `ended` and `running` on it." },
      { "data", "life_data?", "As given." },
      { "test", "scorecard", "The test that judged them. Not in the JSON.", hidden = true },
    },
  },
})
