local common = require "lifetest.base.common_fields"
local of_degradation = require "lifetest.fit.degradation.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local MEASUREMENTS = schema.field(of_degradation.degradation, "data")[2]
local PLANNING_VALUES = types.record {
  { "start", types.number, "The mean value at time 0, on the value scale.", default = 0 },
  { "slope", types.number, "The mean change for each unit of the time scale, in service.", required = true },
  { "slope_sd", types.positive, "How much the slopes of units differ.", required = true },
  { "start_sd", types.non_negative, "How much their starts differ.", default = 0 },
  { "correlation", types.between(-1, 1), "Of start and slope.", default = 0 },
  { "error_sd", types.non_negative, "The error of one reading.", required = true },
}

return schema.subject("design.degradation_plan", {
  {
    name = "degradation_plan",
    returns = "degradation_plan",
    summary = "The cheapest test that proves a requirement by measuring degradation: its units, its duration and its "
      .. "readings. Each unit's path must be a line on the chosen scales.",
    fields = {
      {
        "paths",
        types.either(PLANNING_VALUES, types.result("degradation", "a degradation model")),
        "Planning values for a good product, or a model of random lines that was fitted to an earlier test.",
        required = true,
      },
      { "threshold", types.number, "The value at which a unit has failed. By default that of the fitted model." },
      { "time_scale", types.choice("linear", "sqrt"), 'By default "linear", or that of the fitted model.' },
      { "value_scale", types.choice("linear", "log"), "Likewise." },
      { "reliability", types.reliability, "Required at `time`: 0.9 for a B10 life.", required = true },
      { "time", types.positive, "The life at which it is required.", required = true },
      {
        "confidence",
        types.probability,
        "A product that only just meets the requirement fails the test at least this often.",
        required = true,
      },
      { "producer_risk", types.risk, "The chance that a product with the planning values fails.", default = 0.1 },
      {
        "costs",
        types.record {
          common.unit_cost,
          common.time_cost,
          { "reading", types.non_negative, "For each reading of each unit.", default = 0 },
          common.setup_cost,
        },
        "The cost coefficients.",
        required = true,
      },
      { "max_units", types.whole(5, 1000), "All units run at once, and there is room for this many.", default = 200 },
      { "deadline", types.positive, "The test must end by then." },
      { "inspect_every", types.positive, "Readings can be taken only at multiples of this time." },
      {
        "max_extrapolation",
        types.between(1, 100),
        "The required life may be at most this many times the service that the test stands for.",
        default = 4,
      },
      {
        "acceleration_factor",
        types.positive,
        "Units age this much faster on the stands. The duration and the readings are then in time on the stands.",
        default = 1,
      },
      { "data", MEASUREMENTS, "The readings of this test, to be judged as by `:status`." },
      common.seed,
    },
    example = [[
local test = degradation_plan {
  paths = { start = 100, start_sd = 0.5, slope = -0.0008, slope_sd = 0.00015, error_sd = 0.3 }, threshold = 80,
  reliability = 0.9, time = 15000, confidence = 0.9, costs = { unit = 120, time = 0.5, reading = 4 },
}
print(test.units, test.duration, test.readings)]],
  },
  {
    class = "degradation_plan",
    noun = "a degradation plan",
    summary = "A test by measurement. Each unit's line is extended to the required life, and the product passes if the "
      .. "mean of those values is at least `factor` of their standard deviations short of the threshold.",
    plots = { "operating" },
    fields = {
      { "units", "integer", "To put on test." },
      { "duration", "number", "On the stands." },
      { "readings", "integer", "Of each unit." },
      { "times", "number[]", "Those of the readings." },
      { "factor", "number", "Of the decision rule." },
      { "cost", "number", "Of the whole test." },
      {
        "risks",
        "table",
        "The `producer` risk at the planning values, and the `consumer` risk at worst, whatever the true scatter of "
          .. "units and readings is. Both are exact.",
      },
      {
        "simulated",
        "table",
        "The same two from so many `runs` of whole tests, and `consumer_as_planned` at the planned error of reading.",
      },
      { "life", "distribution", "In service, by the planning values." },
      { "design_time", "number", "The time at which that life has the required reliability." },
      { "operating", "table[]", "For products of each `life` at the required reliability: the chance to `accept`." },
      { "if_wrong", "table[]", "For bad lots outside the assumptions: a `label`, and the chance to `accept`." },
      {
        "to_failure",
        "plan_option?",
        "The cheapest test to failure for the same requirement, risks and costs, from `qualify`. It takes the life to "
          .. "be a lognormal with the planned scatter. It is nil if there is none.",
      },
      { "saving", "number?", "The cost of that test, less the cost of this one." },
      { "data", "measurements?", "As given." },
      { "verdict", "degradation_status?", "Of those data." },
      { "decision", "string?", "That of the verdict." },
      { "threshold", "number", "As given." },
      { "is_rising", "boolean", "Whether the readings rise toward it." },
      { "time_scale", "string", "As given." },
      { "value_scale", "string", "As given." },
      { "reliability", "number", "As given." },
      { "time", "number", "As given." },
      { "confidence", "number", "As given." },
      { "acceleration_factor", "number", "As given." },
    },
  },
  {
    name = "degradation_plan:status",
    summary = 'Judges the readings by the plan\'s rule: "continue" until every unit has been read at the end.',
    returns = "degradation_status",
    arguments = { { "data", MEASUREMENTS, "In time on the stands." } },
  },
  {
    class = "degradation_status",
    noun = "the status of a degradation test",
    summary = "The verdict of a degradation plan.",
    fields = {
      { "decision", "string", '"accept", "reject" or "continue".' },
      { "reason", "string", "Why, in words." },
      { "rows", "table[]", "For each `unit`: the `value` of its line at the required life, on the value scale." },
      { "mean", "number?", "Of those values." },
      { "sd", "number?", "Of those values." },
      { "factor", "number?", "For the number of units that were really tested." },
      {
        "limit",
        "number?",
        "The mean, moved toward the threshold by that many deviations, in the units of a reading.",
      },
      { "as_planned", "boolean", "False if the units or the readings were not those of the plan." },
    },
  },
})
