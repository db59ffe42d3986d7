local schema = require "lifetest.schema"
local types = require "lifetest.types"

local h0 = { "h0", types.life, "The life of a product that should be accepted.", required = true }
local h1 = { "h1", types.life, "The life of one that should be rejected.", required = true }
local PRODUCER, CONSUMER = "The chance of rejecting when h0 is true.", "The chance of accepting when h1 is true."
local refused = {
  alpha = "the papers' alpha is producer_risk",
  beta = "the papers' beta or gamma is consumer_risk",
  gamma = "the papers' gamma or beta is consumer_risk",
}
local life = { "life", types.life, "The true life." }
local stated = {
  { "h0", "distribution", "As given." },
  { "h1", "distribution", "As given." },
  { "producer_risk", "number?", "As stated." },
  { "consumer_risk", "number?", "As stated." },
  { "bounds", "string", "The kind of bounds." },
  { "risks", "table", "The true risks: `producer` and `consumer`." },
}

local function after_stated(fields) return table.move(fields, 1, #fields, #stated + 1, { table.unpack(stated) }) end

return schema.subject("sequential", "Sequential tests", {
  {
    name = "sequential",
    returns = "sequential",
    refused = refused,
    summary = "A test that decides after each complete life. Its log ratio is the sum of ln f1(t) - ln f0(t): "
      .. "low accepts h0.",
    fields = {
      h0,
      h1,
      { "producer_risk", types.risk, PRODUCER, required = true },
      { "consumer_risk", types.risk, CONSUMER, required = true },
      {
        "bounds",
        types.choice("wald", "exact"),
        "Wald's formulas, or bounds solved so that the true risks are the stated ones.",
        default = "wald",
      },
      {
        "max_units",
        types.either(types.whole(1, types.limits.max_units), types.choice("expected")),
        'The last unit. "expected" is the larger of Wald\'s expected sizes, rounded up.',
      },
      { "log_file", types.string, "A CSV file that records each observation, and from which the test resumes." },
    },
    example = [[
local test = sequential {
  h0 = weibull { shape = 2.5, scale = 2.5e6 }, h1 = weibull { shape = 1.5, scale = 2e6 },
  producer_risk = 0.05, consumer_risk = 0.10, bounds = "exact",
}
print(test:observe(2467263.2))]],
  },
  {
    class = "sequential",
    noun = "a sequential test",
    summary = "A test, with what it has seen.",
    plots = { "log_ratio", "chart", "operating", "size" },
    fields = after_stated {
      { "max_units", "integer?", "The last unit." },
      { "expected_units", "table", "Under `h0` and under `h1`." },
      { "fixed_units", "integer", "The size of the best fixed test with the stated risks." },
      { "exact", "table?", "For Wald's bounds: the `expected_units` with exact ones, and the mean `saving` in units." },
      { "limits", "table[]", "The bounds as rows of `n`, `accept` and `reject`. Each row holds until the next." },
      { "steps", "step[]", "One for each observation." },
      { "decision", "string", '"accept", "reject" or "continue".' },
      { "log_file", "string?", "The log's path." },
    },
  },
  {
    name = "sequential:observe",
    summary = "Judges one more complete life.",
    returns = "step",
    arguments = { { "time", types.positive, "The life." } },
  },
  {
    name = "sequential:run",
    summary = "Observes until a decision, and gives the last step.",
    returns = "step?",
    arguments = { { "times", types.times, "Complete lives, in the order in which the units were started." } },
  },
  {
    name = "sequential:undo",
    summary = "Takes back the last observation, and gives its step.",
    returns = "step",
    arguments = {},
  },
  {
    name = "sequential:next_failure",
    summary = "Which times of the next failure would accept, reject or continue.",
    returns = "outlook",
    arguments = {},
  },
  {
    name = "sequential:status",
    summary = "Judges units that run side by side, survivors included. It changes nothing in the test.",
    returns = "status",
    arguments = { { "data", types.data, "All the units so far." } },
  },
  {
    name = "sequential:performance",
    summary = "What the test does if lives follow `life`.",
    returns = "performance",
    arguments = { life },
    fields = {
      {
        "method",
        types.choice("exact", "simulate", "wald"),
        "Numerical recursion, simulation, or Wald's approximation.",
        default = "exact",
      },
      { "runs", types.whole(1, types.limits.runs), "Tests to simulate.", default = 100000 },
      { "seed", types.seed, "For the simulation.", default = 1 },
      {
        "accept",
        types.closed_probability,
        "For Wald's approximation: the probability of accepting, if it is to be assumed.",
      },
    },
  },
  { name = "sequential:close", summary = "Lets go of the log file.", arguments = {} },
  {
    class = "step",
    noun = "a step of a test",
    summary = "The test after one observation.",
    fields = {
      { "n", "integer", "The number of the unit." },
      { "time", "number", "Its life." },
      { "log_ratio", "number", "The sum so far." },
      { "accept_bound", "number", "At or below this, the test accepts." },
      { "reject_bound", "number", "At or above this, it rejects." },
      { "decision", "string", '"accept", "reject" or "continue".' },
      { "chart", "table", "The papers' values: `statistic` = n c - log_ratio, with its `lower` and `upper` limits." },
    },
  },
  {
    class = "outlook",
    noun = "an outlook",
    summary = "Each field is a list of ranges with `from` and `to`.",
    fields = {
      { "accept", "table[]", "Times that would accept." },
      { "reject", "table[]", "Times that would reject." },
      { "ranges", "table[]", "All ranges in order, each with its `decision`." },
    },
  },
  {
    class = "status",
    noun = "a status",
    summary = "The verdict on units that run side by side.",
    fields = {
      { "decision", "string", '"accept", "reject" or "continue".' },
      { "log_ratio", "number", "Of failures and survivors." },
      { "accept_bound", "number", "At or below this, the test accepts." },
      { "reject_bound", "number", "At or above this, it rejects." },
      {
        "bounds",
        "string",
        'Which bounds: "wald"; "ville", which hold the stated risks however often you look; or "planned".',
      },
      {
        "time_to_accept",
        "number?",
        "How much longer the survivors must all run, without a failure, to accept. Infinite if that cannot.",
      },
      { "data", "life_data", "As given." },
    },
  },
  {
    class = "performance",
    noun = "a test's performance",
    summary = "What a test does under one life.",
    fields = {
      { "method", "string", "As given." },
      { "accept", "number", "The probability of accepting." },
      { "reject", "number", "The probability of rejecting." },
      { "expected_units", "number", "The mean number of units." },
      { "median_units", "integer?", "Half of all tests stop by this unit." },
      { "units_90", "integer?", "90% do." },
      { "units_99", "integer?", "99% do." },
      {
        "error",
        "number?",
        "Exact: the estimated numerical error. Simulated: the standard error of the probabilities.",
      },
      { "units_error", "number?", "Simulated: the standard error of the expected units." },
      { "mean_log_ratio", "number?", "Wald: the mean log ratio of one unit, the papers' E(w)." },
    },
  },
  {
    name = "prst",
    returns = "prst",
    refused = refused,
    summary = "A sequential test in total time on test, for two exponentials or two Weibulls of one shape. "
      .. "For Weibulls every time is the sum of t^shape over the units.",
    fields = {
      h0,
      h1,
      { "producer_risk", types.risk, PRODUCER },
      { "consumer_risk", types.risk, CONSUMER },
      {
        "bounds",
        types.choice("wald", "handbook", "exact"),
        "Wald's lines; MIL-HDBK-781A 5.9; or the truncated plan with the stated risks and the fewest "
          .. "expected failures.",
        default = "wald",
      },
      { "max_time", types.positive, "The time limit of an exact plan. By default 1.5 times the handbook's." },
      {
        "table",
        types.list(
          types.record {
            { "failures", types.whole(0, types.limits.failures), "The number of failures.", required = true },
            { "reject", types.non_negative, "That failure, at or before this time, rejects." },
            { "accept", types.positive, "Reaching this time with that many failures accepts." },
          },
          "a list of rows",
          types.limits.failures
        ),
        "Any plan, instead of `bounds`: a row for each number of failures.",
      },
    },
    example = "print(prst { h0 = exponential { mean = 200 }, h1 = exponential { mean = 100 },\n"
      .. '  producer_risk = 0.2, consumer_risk = 0.2, bounds = "exact" })',
  },
  {
    class = "prst",
    noun = "a test in total time",
    summary = "A plan in total time on test.",
    plots = { "chart", "operating", "size" },
    fields = after_stated {
      { "max_failures", "number", "This failure always rejects. Infinite for Wald's lines." },
      { "max_time", "number", "The longest the test can take. Infinite for Wald's lines." },
      { "expected_time", "table", "Under `h0` and under `h1`." },
      {
        "exact",
        "table?",
        "For a table or the handbook's plan: "
          .. "the `expected_time` of the exact plan with the same true risks and time limit.",
      },
      { "table", "table[]", "The boundaries, as the field `table` takes them. Wald's lines go on past its end." },
    },
  },
  {
    name = "prst:performance",
    summary = "What the plan does if lives follow `life`, of the hypotheses' shape.",
    returns = "time_performance",
    arguments = { life },
  },
  {
    name = "prst:status",
    summary = "Judges the test so far. It takes life data, or for exponentials these fields.",
    returns = "time_status",
    fields = {
      { "failures", types.whole(0, types.limits.units), "Failures so far.", required = true },
      { "time", types.non_negative, "Total time on test so far.", required = true },
    },
  },
  {
    class = "time_performance",
    noun = "a test's performance",
    summary = "What a plan in total time does under one life.",
    fields = {
      { "accept", "number", "The probability of accepting." },
      { "reject", "number", "The probability of rejecting." },
      { "expected_time", "number", "The mean total time on test." },
      { "expected_failures", "number", "The mean number of failures." },
    },
  },
  {
    class = "time_status",
    noun = "a status",
    summary = "The verdict in total time.",
    fields = {
      { "decision", "string", '"accept", "reject" or "continue".' },
      {
        "earlier_decision",
        "string?",
        "For life data: what units that started together had decided before, if it differs.",
      },
      { "failures", "integer", "So far." },
      { "time", "number", "So far." },
      { "time_to_accept", "number?", "The further total time without a failure that would accept." },
    },
  },
})
