local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local IS_TEST =
  { scorecard = true, sequential = true, prst = true, demonstration = true, planned_test = true, versus = true }

local test = types.new(
  "a test from sequential, prst, demonstration or versus, or a row's .test",
  "any",
  function(value) return IS_TEST[types.class_of(value)] end
)
test.hint = function(value)
  return ({ plan_option = "give its .test", plan_comparison = "give its .best.test" })[types.class_of(value)]
end

local unit = { "unit", types.either(types.label, types.number), "Its name." }
local age = { "age", types.non_negative, "By default the unit's present age." }

return schema.subject("run", {
  {
    name = "test_run",
    returns = "test_run",
    summary = "Runs a test on a rig, event by event. Following `.next`, and recording each failure, gives the test's "
      .. "risks.",
    fields = {
      { "test", test, "The test to run. It may be left out if the log has begun, since the log holds the test." },
      {
        "stands",
        types.whole(1, types.limits.stands),
        "How many units run at once. A sequential test gets bounds calibrated for them, and without this field "
          .. "bounds that hold for any number.",
      },
      {
        "inspect_every",
        types.positive,
        "The rig is seen only this often, and failures are found and units replaced only then. By default it is that "
          .. "of the test, if the test has one.",
      },
      { "log_file", types.string, "A CSV file that records each event, and from which the run resumes." },
    },
    example = [[
local run = test_run { stands = 2, test = sequential {
  h0 = weibull { shape = 2, scale = 1000 }, h1 = weibull { shape = 2, scale = 600 },
  producer_risk = 0.05, consumer_risk = 0.10 } }
run:start("A"):start("B"):advance(400):failed("B")
print(run)]],
  },
  {
    class = "test_run",
    noun = "a test run",
    summary = "A test in progress. Each method that records gives the run itself.",
    plots = { "progress" },
    fields = {
      { "decision", "string", '"accept", "reject" or "continue".' },
      {
        "next",
        "table",
        "`withdraw` lists the units to take off now, and `start` is how many to start, of the `groups` if the test "
          .. "has any. `wait` is how long to run before looking again, unless a unit fails: 0 until those are done, "
          .. "and infinite if only a failure matters. With `is_behind`, a failure shows that it has passed already.",
      },
      { "as_planned", "boolean", "False once the planned `risks` may no longer hold." },
      {
        "departures",
        "table[]",
        "Why not. Each has a `code` and a `text`, and a `count` of units or a `share` of time where one applies.",
      },
      {
        "regardless",
        "table?",
        "After a departure, what is still true: the `decision` by bounds that hold however the rig was run, and the "
          .. "`producer` and `consumer` risks that those bounds hold.",
      },
      {
        "understood",
        "string[]",
        "How each event of the latest entry was understood. Not in the JSON.",
        hidden = true,
      },
      { "kind", "string", 'The kind of test, such as "sequential" or "fixed_duration".' },
      { "fingerprint", "string", "Eight characters that stand for the hypotheses, the stated risks and the rule." },
      {
        "design",
        "table",
        "The test as its log holds it, as far as each applies: `kind`, `h0`, `h1`, `producer_risk`, `consumer_risk`, "
          .. "`requirement`, `stands`, `inspect_every`, `check_every`, `withdraw_age`, `units`, `failures`, "
          .. "`test_time`, `allowed_failures`, `card`, and the greatest `max_units` and `max_time`. Not in the JSON.",
        hidden = true,
      },
      {
        "differences",
        "table[]",
        "How the test that is stated now differs from the one that the log began with, and that the run keeps. Each "
          .. "has a `name`, and the `logged` and `stated` values as text.",
      },
      { "has_new_log", "boolean?", "No event stood in the log when it was opened. Not in the JSON.", hidden = true },
      {
        "mtbf",
        "table?",
        "For a constant failure rate: the `total_time` on test, the MTBF `observed`, and the MTBF `shown` by a pass.",
      },
      { "inspect_every", "number?", "In use." },
      { "time", "number", "How long the rig has run." },
      { "decided_at", "number?", "The time of the look that decided." },
      { "stands", "integer?", "In use." },
      { "failures", "integer", "So far." },
      { "points", "integer?", "For a scorecard: the total that the latest round is sure to end with, or better." },
      {
        "rounds",
        "table[]?",
        "For a scorecard, each `round` that has begun: its `points` and the `total` that are sure, the total that is "
          .. "still `possible`, whether it `is_finished`, its limits `accept` and `reject`, and its `decision`.",
      },
      { "is_pass_fail", "boolean?", "True if the items only pass or fail." },
      { "log_ratio", "number?", "Now, or at the decision. A demonstration has none." },
      { "accept_bound", "number?", "A log ratio at or below this accepts." },
      { "reject_bound", "number?", "A log ratio at or above this rejects." },
      { "bounds", "string", '"calibrated" for the stands, "ville", "planned", or the test\'s own bounds or kind.' },
      { "check_every", "number?", "The test is judged at multiples of this time, whenever the time is entered." },
      {
        "risks",
        "table?",
        "`producer` and `consumer`, for these bounds on this rig. For Ville's and Wald's bounds they are upper limits.",
      },
      { "overall_risks", "table?", "The risks, averaged over the lives that the data behind an estimate allow." },
      { "assumption", "string?", "What `risks` then take for granted." },
      {
        "time_to_accept",
        "number?",
        "How long the running units must go on without a failure to accept. Infinite if they cannot.",
      },
      {
        "expected",
        "table?",
        "The further `time` and `units` under `h0` and `h1`, from up to 200 simulated `runs`. For a demonstration, "
          .. "`h0` is that no unit fails.",
      },
      {
        "units",
        "table[]",
        "In the order of starting, and by name. Each has a `name`, `stand`, `state`, `age` and perhaps `to`, `group`, "
          .. "`mode` and a scorecard's `points`. With a log it has the times, in UTC, at which it was recorded as "
          .. "`started` and `ended`.",
      },
      {
        "events",
        "table[]",
        "Those not undone. Each has an `event`, and perhaps `unit`, `time`, `to`, `group`, `mode`, `has_no_age` "
          .. "and `recorded`.",
      },
      { "undone", "integer", "How many events were entered and then taken back. The log still holds them." },
      { "data", "life_data", "All the units." },
      {
        "path",
        "table[]",
        "`time`, `failures`, `log_ratio` and its bounds, as the plot draws them. Not in the JSON.",
        hidden = true,
      },
      { "test", "any", "As given, which may not be the test that the log keeps. Not in the JSON.", hidden = true },
      { "log_file", "string?", "The log's path." },
    },
  },
  {
    name = "test_run:start",
    summary = "A new unit, at age 0. In a test of an MTBF, a repaired unit may start again under its own name.",
    returns = "test_run",
    arguments = { unit },
    fields = { { "group", types.label, 'For `versus`, "reference" or "new".' } },
  },
  {
    name = "test_run:advance",
    summary = "All running units have run this much longer.",
    returns = "test_run",
    arguments = { { "time", types.non_negative, "Since the last entry." } },
  },
  {
    name = "test_run:running",
    summary = "One unit's own counter.",
    returns = "test_run",
    arguments = { unit, { "age", types.non_negative, "What it reads." } },
  },
  {
    name = "test_run:failed",
    summary = "A failure. One at an earlier age is put in its place, and the looks since are taken again.",
    returns = "test_run",
    arguments = {
      unit,
      {
        "age",
        types.range(types.non_negative),
        "By default the unit's present age, or with `inspect_every` any age since the last inspection. `{from, to}` "
          .. "if it failed between two ages.",
      },
    },
    fields = { { "mode", types.label, "How it failed." } },
  },
  {
    name = "test_run:found",
    summary = "A unit is found to have failed, at some time since the entry before the last `advance`.",
    returns = "test_run",
    arguments = { unit },
    fields = { { "mode", types.label, "How it failed." } },
  },
  {
    name = "test_run:passed",
    summary = "An item that only passes or fails has passed. Such items need no `start`, before this or `failed`.",
    returns = "test_run",
    arguments = { unit },
  },
  {
    name = "test_run:withdraw",
    summary = "A unit is taken off without failing.",
    returns = "test_run",
    arguments = { unit, age },
  },
  { name = "test_run:undo", summary = "Takes back the last event.", returns = "test_run", arguments = {} },
  {
    name = "test_run:record",
    summary = "Events in words, as `--record` takes them. Either all are recorded, or none.",
    returns = "test_run",
    arguments = {
      {
        "events",
        types.either(types.string, types.list(types.string, "a list of strings")),
        'Such as "failed A3 1200".',
      },
    },
  },
  { name = "test_run:close", summary = "Lets go of the log file.", arguments = {} },
})
