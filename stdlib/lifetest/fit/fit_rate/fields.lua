local of_accelerate = require "lifetest.fit.accelerate.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local CONDITION = types.either(types.result("temperature", "a temperature, such as celsius(125)"), types.stresses)

local units = { "units", types.whole(1, types.limits.units), "In each lot." }
local time = { "time", types.positive, "The hours that each unit ran." }
local failures = { "failures", types.whole(0, 1000000000), "How many failed. With `target`, how many may fail." }
local at = { "at", CONDITION, "The junction temperature on test, or all the stresses of `laws`." }
local factor = { "acceleration_factor", types.range(types.positive), "In place of `at`, if the factor is known." }
local LOTS = types.either(
  types.whole(1, types.limits.levels),
  types.list(types.record { units, time, failures, at, factor }, "a list of lots", types.limits.levels)
)

return schema.subject("fit.fit_rate", {
  {
    name = "fit_rate",
    returns = "fit_rate",
    keywords = { "FIT", "HTOL", "device-hours", "failure rate", "operating life" },
    summary = "The failure rate in service in FIT, which is failures per billion hours, from an operating-life test "
      .. "(HTOL). With `target`, it finds the test that would show that rate. The failure rate is taken as constant.",
    fields = {
      {
        "lots",
        LOTS,
        "A number of equal lots, or a list. A listed lot takes any `units`, `time` and `at` that it lacks from the "
          .. "fields below.",
        default = 1,
      },
      units,
      time,
      { failures[1], failures[2], "How many failed in all. With `target`, how many may fail, by default none." },
      at,
      factor,
      { "use", CONDITION, "The junction temperature in service, or all the stresses, or a mission profile." },
      { "activation_energy", types.range(types.positive), "In eV, for Arrhenius's law of the temperature alone." },
      { "laws", schema.field(of_accelerate.accelerate, "laws")[2], "In its place, laws with known coefficients." },
      { "confidence", types.probability, "Of the upper bound.", default = 0.6 },
      {
        "target",
        types.positive,
        "The FIT to be shown. Leave out `units` or `time`, and it is solved for. With both, the test is judged.",
      },
    },
    example = [[
print(fit_rate { lots = 3, units = 77, time = 1000, failures = 0,
  at = celsius(125), use = celsius(55), activation_energy = 0.7, confidence = 0.6 })]],
  },
  {
    class = "fit_rate",
    noun = "a failure rate",
    summary = "A failure rate in FIT. Where a factor is a range, every figure is for its low end, which is the worst.",
    fields = {
      { "upper", "number", "The rate in service is at most this many FIT." },
      { "estimate", "number", "The failures over the equivalent hours, in FIT." },
      { "mtbf", "number", "The lower bound on the MTBF in service, in hours." },
      { "confidence", "number", "As given." },
      { "target", "number?", "As given." },
      { "meets_target", "boolean?", "Whether the upper bound is within that target." },
      { "is_designed", "boolean?", "The units or the time were solved for, so the test is still to be run." },
      { "failures", "integer", "Of all lots." },
      { "device_hours", "number", "On test, of all lots." },
      { "equivalent_hours", "number", "The device-hours in service that those stand for." },
      { "units", "integer?", "In each of equal lots, as given or as solved for." },
      { "time", "number?", "For each unit of equal lots, as given or as solved for." },
      {
        "lots",
        "table[]",
        "Each has `units`, `time`, `failures`, `at`, `acceleration_factor` and `equivalent_hours`. Equal lots are one.",
      },
    },
  },
})
