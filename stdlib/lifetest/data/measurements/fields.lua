local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

return schema.subject("data.measurements", {
  {
    name = "measurements",
    returns = "measurements",
    summary = "Readings of something that wears, drifts or fades, for `degradation`.",
    arguments = {
      {
        "rows",
        types.table("a list of readings, such as { { unit = 1, time = 0, value = 100 } }"),
        "Each has a `unit`, a `time` and a `value`, in any order. Any other field is a stress. In a destructive test "
          .. "there is no `unit`.",
      },
    },
    example = [[
print(measurements { { unit = "A", time = 0, value = 100 }, { unit = "A", time = 500, value = 97.2 },
  { unit = "B", time = 0, value = 101 }, { unit = "B", time = 500, value = 96.4 } })]],
  },
  {
    class = "measurements",
    noun = "measurements",
    summary = "Readings of units over time.",
    plots = { "paths" },
    fields = {
      { "units", "integer", "How many were measured." },
      { "readings", "integer", "How many there are in all." },
      { "is_repeated", "boolean", "Whether any unit was read more than once." },
      { "longest_time", "number", "Of any reading." },
      { "stresses", "string[]", "Their names." },
      { "rows", "table[]", "As `measurements` takes them, by unit and then by time. Not in the JSON.", hidden = true },
      { "source", "table?", "Of a file: as for life data, and the title of the values as `value_title`." },
    },
  },
})
