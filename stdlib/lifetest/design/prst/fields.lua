local assurance = require "lifetest.design.assurance"
local common = require "lifetest.design.sequential.common_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("design.prst", {
  {
    name = "prst",
    returns = "prst",
    refused = common.refused,
    summary = "A sequential test in total time on test, for two exponentials or two Weibulls of one shape. "
      .. "For Weibulls every time is the sum of t^shape over the units.",
    fields = {
      common.h0,
      common.h1,
      { "producer_risk", types.risk, common.PRODUCER },
      { "consumer_risk", types.risk, common.CONSUMER },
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
    fields = common.after_stated {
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
  assurance.declaration("prst"),
  {
    name = "prst:performance",
    summary = "What the plan does if lives follow `life`, of the hypotheses' shape.",
    returns = "time_performance",
    arguments = { common.life },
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
    plots = { "chart" },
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
