local assurance = require "lifetest.design.assurance"
local common = require "lifetest.design.sequential.common_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("design.sequential", {
  {
    name = "sequential",
    returns = "sequential",
    refused = common.refused,
    summary = "A test that decides after each complete life. Its log ratio is the sum of ln f1(t) - ln f0(t): "
      .. "low accepts h0.",
    fields = {
      common.any_h0,
      common.any_h1,
      { "producer_risk", types.risk, common.PRODUCER, required = true },
      { "consumer_risk", types.risk, common.CONSUMER, required = true },
      {
        "bounds",
        types.choice("wald", "exact"),
        "Wald's formulas, which are the default for two lives, or bounds solved so that the true risks are the "
          .. "stated ones. Sets have only those.",
      },
      {
        "max_units",
        types.either(types.whole(1, types.limits.max_units), types.choice("expected")),
        'The last unit. "expected" is the larger of Wald\'s expected sizes, rounded up.',
      },
      { "log_file", types.string, "A CSV file that records each observation, and from which the test resumes." },
      { "seed", types.seed, "For sets, and for overall risks.", default = 1 },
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
    plots = { "log_ratio", "chart", "operating", "size", "risks" },
    fields = common.after_stated {
      common.overall[1],
      { "risk_method", "string?", "How the risks were found." },
      { "risk_errors", "table?", "For sets: their standard errors." },
      { "worst", "table?", "For sets: the lives `h0` and `h1` that have those risks." },
      {
        "lives",
        "table[]?",
        "For sets: each `life` that was checked, with its `side`, `risk`, `error` and expected `units`.",
      },
      { "seed", "integer", "As given." },
      { "max_units", "integer?", "The last unit." },
      { "expected_units", "table", "Under `h0` and under `h1`; the most over a set." },
      { "mean_units", "table?", "For sets: their means over each set." },
      { "fixed_units", "integer", "The size of the best fixed test with the stated risks." },
      { "exact", "table?", "For Wald's bounds: the `expected_units` with exact ones, and the mean `saving` in units." },
      {
        "limits",
        "table[]",
        "The bounds as rows of `n`, `accept` and `reject`. Each row holds until the next. Sets have none, since "
          .. "their bounds move with the data.",
      },
      { "steps", "step[]", "One for each observation." },
      { "decision", "string", '"accept", "reject" or "continue".' },
      { "log_file", "string?", "The log's path." },
      { "row", "plan_option?", "The row of the comparison that designed it. Not in the JSON.", hidden = true },
    },
  },
  assurance.declaration("sequential"),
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
    arguments = { common.life },
    fields = {
      {
        "method",
        types.choice("exact", "simulate", "wald"),
        "Numerical recursion, simulation, or Wald's approximation. Sets are always simulated.",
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
    plots = { "progress" },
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
      {
        "risks",
        "table",
        "`producer` and `consumer`, for these bounds. For Wald's and Ville's they are upper limits.",
      },
      common.overall[1],
      common.overall[2],
      { "path", "table[]", "The log ratio over time, had all units started together. Not in the JSON.", hidden = true },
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
})
