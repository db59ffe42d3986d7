local of_protocol = require "lifetest.run.protocol.fields"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local function shared(name) return schema.field(of_protocol.protocol, name) end

return schema.subject("run.assurance", {
  {
    name = "assurance",
    returns = "assurance",
    summary = "The chance that a product passes a test, given what is known of it, and the chance that it meets the "
      .. "requirement if it passes. Unlike the test's risks, both rest on that knowledge.",
    fields = {
      { "test", shared("test")[2], "Anything that `test_run` takes, or a row of a comparison.", required = true },
      tables.merge(shared("known"), { required = true }),
      shared("reference"),
      shared("acceleration_factor"),
      shared("at"),
      { "stands", shared("stands")[2], "By default those of the test, or else one." },
      shared("inspect_every"),
      { "seed", types.seed, "For what is simulated.", default = 1 },
    },
    example = [[
print(assurance {
  test = demonstration { reliability = 0.9, time = 1000, confidence = 0.9 },
  known = { shape = { 1.5, 3 }, quantile = { p = 0.1, life = { 800, 8000 } } },
})]],
  },
  {
    class = "assurance",
    noun = "an assurance",
    summary = "The chances of a product, averaged over the lives that it may have.",
    fields = {
      { "pass", "number", "That it passes the test." },
      {
        "meets",
        "number",
        "That it meets the requirement. For a test of two hypotheses, that it is better than a product that "
          .. "should fail.",
      },
      { "meets_if_passed", "number?", "The same after a pass. It is absent if a pass has a chance below 0.5%." },
      { "is_simulated", "boolean", "Whether the test was simulated. Either way, a chance is good to about one point." },
      { "factor", "table?", "The `low` and `high` of the acceleration factor that was used." },
    },
  },
})
