local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local function times(time)
  local list = types.list(types.either(time, types.table("{ time, count = n }")), "a list of times")
  list.has_times = true
  return list
end

return schema.subject("data", {
  {
    name = "life_data",
    returns = "life_data",
    summary = 'Failure and survival times. A row is a time, or `{time, count = n, entry = age, mode = "seal", group '
      .. '= "A"}` with any of those. `entry` is the age at which observation began.',
    fields = {
      { "failures", times(types.failure_time), "When units failed." },
      { "suspensions", times(types.non_negative), "When units were last seen running." },
      {
        "intervals",
        types.list(types.table("{ lower, upper, count = n }"), "a list of intervals"),
        "Failures known only to lie between two times. Lower 0 means left-censored.",
      },
      {
        "units",
        types.whole(1, types.limits.units),
        "All units. Those not listed were running at `stopped_at`, or else at the last failure.",
      },
      { "stopped_at", types.positive, "When the test ended. It needs `units`." },
    },
    example = "print(life_data { failures = { 54, 187, 216 }, units = 20, stopped_at = 500 })",
  },
  {
    class = "life_data",
    noun = "life data",
    summary = "Life data, ready to fit or judge.",
    plots = { "probability" },
    fields = {
      { "units", "integer", "How many units there are." },
      { "failed", "integer", "How many failed, within intervals too." },
      { "in_intervals", "integer", "How many of those are known only to lie in an interval.", hidden = true },
      { "suspended", "integer", "How many were still running." },
      {
        "source",
        "table?",
        "For a file: its `path`, `bytes`, CRC-32 `checksum`, any `time_unit` that it states, and the `reading` that "
          .. "says how it was understood.",
      },
      { "failures", "number[]", "The exact failure times, in the order given. Not in the JSON.", hidden = true },
      { "suspensions", "number[]", "The survivors' times. Not in the JSON.", hidden = true },
      {
        "rows",
        "table[]",
        "Failures, then survivors, then intervals: `status`, `time` or `lower` and `upper`, `count`, and any "
          .. "`entry`, `mode`, `group` and stresses. Not in the JSON.",
        hidden = true,
      },
      { "modes", "string[]", "The names of the failure modes." },
      { "groups", "string[]", "The names of the groups." },
    },
  },
  {
    name = "life_data:where",
    summary = "The rows of one group, or of one mode.",
    returns = "life_data",
    fields = {
      { "group", types.either(types.string, types.number), "Its name." },
      { "mode", types.either(types.string, types.number), "Its name." },
    },
  },
})
