local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local data = { "data", types.data, "The life data.", required = true }
local confidence = { "confidence", types.probability, "The confidence level.", default = 0.95 }

return schema.subject("fit.kaplan_meier", {
  {
    name = "kaplan_meier",
    summary = "Reliability without a distribution. It takes entry ages, and for intervals gives Turnbull's estimate.",
    returns = "kaplan_meier",
    fields = { data, confidence },
    example = "print(kaplan_meier { data = life_data { failures = { 3, 5, 9 }, suspensions = { 4, 12 } } })",
  },
  {
    class = "kaplan_meier",
    noun = "a Kaplan-Meier estimate",
    summary = "The product-limit estimate.",
    plots = { "reliability" },
    fields = {
      {
        "steps",
        "table[]",
        "At each failure `time`: `at_risk`, `failed`, `reliability`, and `lower` and `upper` unless it is 0. With "
          .. "intervals, the step lies somewhere `from` an earlier time, and has no counts.",
      },
      { "confidence", "number", "As given." },
      { "data", "life_data", "As given." },
    },
  },
  {
    name = "kaplan_meier:reliability",
    summary = "The estimate at t. Past the last time observed it stays at its last value.",
    returns = "number",
    arguments = { { "t", types.any_number, "A time." } },
  },
  {
    name = "kaplan_meier:quantile",
    summary = "The first time by which the share p has failed, and its lower and upper bound. Each is nil if the "
      .. "data do not reach it.",
    returns = "number?, number?, number?",
    arguments = { { "p", types.probability, "A probability." } },
  },
  {
    name = "kaplan_meier:bounds",
    summary = "Its lower and upper bound at t, where it is neither 0 nor 1.",
    returns = "number?, number?",
    arguments = { { "t", types.any_number, "A time." } },
  },
})
