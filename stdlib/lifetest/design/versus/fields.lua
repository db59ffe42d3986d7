local assurance = require "lifetest.design.assurance"
local common = require "lifetest.design.sequential.common_fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("design.versus", {
  {
    name = "versus",
    returns = "versus",
    aliases = { beta = "shape" },
    summary = "A sequential test of a new product beside a reference at the same stress. Neither life need be known, "
      .. "and the acceleration factor cancels. It assumes that both products have the same shape, and warns if the "
      .. "data speak against that.",
    fields = {
      {
        "ratio",
        types.probability,
        "It should accept if the new one lasts as long, and reject if it lasts only this share of that.",
        required = true,
      },
      { "distribution", types.family, "`weibull`, which is the default, or `lognormal`." },
      { "shape", types.range(types.between(0.05, 50)), "What is known of the Weibull shape that both products have." },
      {
        "sigma",
        types.range(types.between(0.02, 20)),
        "What is known of the lognormal sigma that both products have.",
      },
      { "producer_risk", types.risk, "The chance of rejecting a new product that lasts as long.", required = true },
      {
        "consumer_risk",
        types.risk,
        "The chance of accepting one that lasts only `ratio` times as long.",
        required = true,
      },
      {
        "reference",
        types.data,
        "Reference units already in hand. New units then run alone until they have as many failures.",
      },
      { "more_reference", types.boolean, "False if no more reference units can be run.", default = true },
      { "max_units", types.whole(1, 6000), "The most units to run, of both groups together." },
      {
        "inspect_every",
        types.positive,
        "The rig is seen only this often. Each life is then the age at which the unit was found failed.",
      },
      { "seed", types.seed, "For the calibration.", default = 1 },
    },
    example = [[
local test = versus { ratio = 0.6, shape = { 2, 4 }, producer_risk = 0.05, consumer_risk = 0.1 }
print(test:observe { reference = 820, new = 905 })]],
  },
  {
    class = "versus",
    noun = "a test beside a reference",
    summary = "A test, with what it has seen. Units are counted in both groups, without those in hand.",
    plots = { "log_ratio", "risks", "size" },
    fields = {
      { "ratio", "number", "As given." },
      { "family", "string", '"weibull" or "lognormal".' },
      { "shapes", "number[]", "The ends of the range of the shape, or of sigma." },
      { "assumption", "string", "What `risks` take for granted." },
      { "inspect_every", "number?", "As given." },
      { "producer_risk", "number", "As stated." },
      { "consumer_risk", "number", "As stated." },
      { "risks", "table", "`producer` and `consumer`: the worst over the shapes, for the whole procedure." },
      { "risk_errors", "table", "Their standard errors." },
      { "risk_method", "string", "How they were found." },
      {
        "expected_units",
        "table",
        "Under `h0` (as good) and `h1`, at the shape that needs most. They are for exact times, and "
          .. "inspections add to them.",
      },
      { "fixed_units", "integer", "The size of the best fixed test, for exact times." },
      { "max_units", "integer?", "The last unit." },
      {
        "supported",
        "table?",
        "With `reference`: the closest `ratio` that it could support without more, and the least `consumer_risk` at "
          .. "the stated ratio.",
      },
      { "lives", "table[]", "As in a sequential test. Not in the JSON.", hidden = true },
      { "reference", "life_data?", "As given." },
      { "seed", "integer", "As given." },
      { "steps", "versus_step[]", "One for each observation." },
      { "decision", "string", '"accept", "reject" or "continue".' },
    },
  },
  assurance.declaration("versus"),
  {
    name = "versus:observe",
    summary = "Judges a pair of complete lives, or one alone.",
    returns = "versus_step",
    refused = common.refused,
    fields = {
      { "reference", types.positive, "A life of the reference." },
      { "new", types.positive, "A life of the new product." },
    },
  },
  {
    name = "versus:undo",
    summary = "Takes back the last observation, and gives its step.",
    returns = "versus_step",
    arguments = {},
  },
  {
    name = "versus:status",
    summary = "Judges units that run side by side, with those in hand, by bounds that hold at every failure.",
    returns = "versus_step",
    arguments = { { "data", types.data, 'With the groups "reference" and "new".' } },
  },
  {
    class = "versus_step",
    noun = "a step of a test",
    summary = "The test after an observation.",
    fields = {
      { "n", "integer?", "The number of the observation." },
      { "units", "integer", "So far." },
      { "reference", "number?", "As observed." },
      { "new", "number?", "As observed." },
      { "log_ratio", "number", "Low is good." },
      { "accept_bound", "number", "At or below this, the test accepts." },
      { "reject_bound", "number", "At or above this, it rejects." },
      { "decision", "string", '"accept", "reject" or "continue".' },
    },
  },
})
