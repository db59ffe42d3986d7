local schema = require "lifetest.schema"
local types = require "lifetest.types"

local column = types.either(types.string, types.whole(1, 1024))
column.text = "a column's name or number"
local optional_column = types.either(
  column.options[1],
  column.options[2],
  types.new("false", "false", function(value) return value == false end)
)
optional_column.text = "a column's name or number, or false for none"
local entry = types.either(types.positive, types.table("{ time, count = n }"))
local status_value = types.either(types.string, types.number, types.boolean)

return schema.subject("data", "Life data", {
  {
    name = "life_data",
    returns = "life_data",
    summary = "Failure and survival times. An entry is a time or `{time, count = n}`.",
    fields = {
      { "failures", types.list(entry, "a list of times"), "When units failed." },
      { "suspensions", types.list(entry, "a list of times"), "When units were last seen running." },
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
    name = "read_data",
    returns = "life_data",
    summary = "Reads life data from a text file or an .xlsx workbook. "
      .. "Options are needed only where the file does not settle them.",
    arguments = { { "path", types.string, 'The file, relative to the script; "-" is standard input.' } },
    fields = {
      { "time", column, "The column of times." },
      { "status", optional_column, "The column that tells failures from survivors." },
      { "count", optional_column, "The column with the number of units in each row." },
      { "lower", column, "The column where intervals start." },
      { "upper", column, "The column where intervals end." },
      { "failures", column, "A column of failure times, beside one of suspensions. With `time`, of numbers failed." },
      { "suspensions", column, "A column of suspension times. With `time`, of numbers suspended." },
      {
        "failed",
        types.either(types.list(status_value, "a list of status values"), types.string, types.number),
        "The status values that mean failure. Every other value means a survivor, "
          .. "and so does an empty cell in a column of one mark.",
      },
      {
        "stresses",
        types.table('a table such as { voltage = "kV", temperature = { "Oven", unit = celsius } }'),
        "The stress columns, by the names that `accelerate` will use.",
      },
      { "ignore", types.list(column, "a list of columns"), "Columns that are known to be of no use." },
      { "sheet", types.either(types.string, types.whole(1, 1000)), "The workbook's sheet, by name or number." },
      { "decimal", types.choice(".", ","), "The decimal mark." },
    },
    example = '-- print(read_data("ovens.csv", { stresses = { temperature = { "Oven", unit = celsius } } }))',
  },
  {
    class = "life_data",
    noun = "life data",
    summary = "Life data, ready to fit or judge.",
    plots = { "probability" },
    fields = {
      { "units", "integer", "How many units there are." },
      { "failed", "integer", "How many failed, within intervals too." },
      { "suspended", "integer", "How many were still running." },
      {
        "source",
        "table?",
        "For a file: its `path`, `bytes`, CRC-32 `checksum`, and the `reading` that says how it was understood.",
      },
      { "failures", "number[]", "The exact failure times, in the order given. Not in the JSON.", hidden = true },
    },
  },
})
