-- The fields of `compare_plans` and `qualify` that limit which tests are designed.
local types = require "lifetest.base.types"

local limits = {}

--- The names of the kinds of test, as a row's `kind` gives them.
limits.KIND = types.choice(
  "fixed",
  "failure_terminated",
  "time_terminated",
  "sequential",
  "side_by_side",
  "fixed_duration",
  "batches",
  "withdrawn_at_age",
  "demonstration",
  "scorecard"
)

limits.kinds = {
  "kinds",
  types.list(limits.KIND, 'a list of kinds of test, such as { "fixed_duration" }'),
  "Only these kinds are designed. By default, all are.",
}
limits.inspect_every = {
  "inspect_every",
  types.positive,
  "The rig is seen only this often, in time on the stands. Failures are found, and units replaced, only then.",
}
limits.max_units = { "max_units", types.whole(1, types.limits.max_units), "No run of the test may need more units." }

return limits
