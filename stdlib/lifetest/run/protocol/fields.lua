local assurance = require "lifetest.design.assurance"
local of_runs = require "lifetest.run.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local function source(name, of) return { name, types.string, "Where " .. of .. " comes from." } end

return schema.subject("run.protocol", {
  {
    name = "protocol",
    returns = "protocol",
    summary = "The plan of a test as a document that a customer can approve and a technician can follow. Its `:report` "
      .. 'gives the document, and the format "html" prints best.',
    fields = {
      {
        "test",
        types.new("a test, or a row of a comparison", "any", function(value) return types.class_of(value) ~= nil end),
        "The test to describe: anything that `test_run` takes, a row of a comparison, or the plan of another test.",
        required = true,
      },
      schema.field(of_runs.test_run, "stands"),
      schema.field(of_runs.test_run, "inspect_every"),
      { "title", types.string, "The name of the test." },
      { "time_unit", types.string, 'Such as "hours".' },
      { "part", types.string, "What is tested." },
      { "author", types.string, "Who wrote the plan." },
      { "date", types.string, "By default today's, in UTC." },
      { "failure", types.string, 'What counts as a failure, such as "a leak of more than 5 ml an hour".' },
      { "conditions", types.string, "The stresses on the stands, in words. A plan takes them from its `at`." },
      {
        "sources",
        types.record {
          source("requirement", "the requirement"),
          source("design", "the design value"),
          source("shape", "the family and the range of shapes"),
          source("factor", "the acceleration factor"),
          source("prior", "the prior of a Bayesian test"),
        },
        "Where each assumption comes from, such as a report's number. A plan fills in those that it fitted.",
      },
      {
        "known",
        assurance.KNOWN,
        "What is known of the product in service, for its chance of passing. A plan takes it from its fit.",
      },
      { "reference", assurance.KNOWN, "The same for the reference, in a test beside one." },
      {
        "acceleration_factor",
        types.range(types.positive),
        "By which the known lives are shorter on the stands, if that is not the test's own factor.",
      },
      { "at", types.stresses, "In its place, if what is known is an acceleration model: the stresses on the stands." },
      {
        "signers",
        types.list(types.string, "a list of names or roles", 12),
        "Who signs. By default the supplier and the customer.",
      },
      {
        "show_costs",
        types.boolean,
        "Adds the costs, and the tests that were not chosen. A customer need not see them.",
        default = false,
      },
    },
    example = [[
local ways = qualify { reliability = 0.9, time = 500, confidence = 0.9, design_time = 1200, producer_risk = 0.05,
  shape = { 2, 4.5 }, costs = { unit = 500, time = 3 }, stands = 4, kinds = { "scorecard" } }
print(protocol { test = ways.best, title = "Pump seal", time_unit = "hours" })]],
  },
  {
    class = "protocol",
    noun = "a protocol",
    summary = "A test plan for approval.",
    plots = { "operating" },
    fields = {
      { "title", "string", "As given." },
      { "about", "table", "The `part`, `author`, `date` and `time_unit`." },
      { "fingerprint", "string", "Stands for the design. The final report of the same test carries it too." },
      { "summary", "string[]", "The requirement, the test and its risks, in a few sentences." },
      { "assumptions", "table[]", "Each has a `text` and its `source`." },
      { "conditions", "table[]", "The stresses, the rig and the size of the test. Each has a `name` and a `text`." },
      { "instructions", "string[]", "What the technician does, step by step." },
      { "risks", "table", "The `producer` and `consumer` risks." },
      {
        "operating",
        "table?",
        "The chance of passing against the true life. `label` names that life, and each of the `points` has its "
          .. "`value`, and the `low` and `high` of `accept`, `units` and `duration` over the assumed shapes.",
      },
      { "assurance", "table?", "With `known`: the fields of an `assurance`." },
      { "if_wrong", "table[]?", "As in a row of a comparison." },
      { "signers", "string[]", "Who signs." },
      {
        "parts",
        "table",
        "The tables of the rule, the example, the costs and the sheet. Not in the JSON.",
        hidden = true,
      },
    },
  },
})
