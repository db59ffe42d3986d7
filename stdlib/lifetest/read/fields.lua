local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local column = types.either(types.string, types.whole(1, 1024))
column.text = "a column's name or number"
local optional_column = types.either(
  column.options[1],
  column.options[2],
  types.new("false", "false", function(value) return value == false end)
)
optional_column.text = "a column's name or number, or false for none"
local columns = types.list(
  types.record {
    { "title", types.string, "Its title.", required = true },
    {
      "values",
      types.table("a list of numbers, strings and booleans"),
      "Its cells. NaN is an empty one.",
      required = true,
    },
  },
  "a list of columns",
  1024
)

local status_value = types.either(types.string, types.number, types.boolean)

return schema.subject("read", {
  {
    name = "read_data",
    returns = "life_data",
    summary = "Reads life data from a text file or an .xlsx workbook. "
      .. "Options are needed only where the file does not settle them.",
    arguments = {
      {
        "path",
        types.either(types.string, columns),
        'The file, relative to the script; "-" is standard input. Or columns in memory.',
      },
    },
    fields = {
      { "time", column, "The column of times." },
      { "status", optional_column, "The column that tells failures from survivors." },
      { "count", optional_column, "The column with the number of units in each row." },
      { "lower", column, "The column where intervals start. With `time`, the last inspection before a failure." },
      { "upper", column, "The column where intervals end." },
      {
        "failures",
        column,
        "A column of failure times, beside one of suspensions. With `time`, of numbers failed, which may be out of "
          .. "`count`.",
      },
      { "suspensions", column, "A column of suspension times. With `time`, of numbers suspended." },
      { "entry", optional_column, "The column of ages at which observation began." },
      {
        "mode",
        optional_column,
        "The column of failure modes. An empty cell is a survivor, unless a status says otherwise.",
      },
      { "group", optional_column, "The column of groups." },
      { "started", column, "The column of dates in service, or one date for all. Ages are then in days." },
      { "ended", column, "The column of dates of failure or removal. Beside `time`, a date marks a failure." },
      { "last_seen", optional_column, "The column of dates at which units without an end were last seen running." },
      { "as_of", types.string, 'The date at which the units with no end were running, such as "2024-01-31".' },
      { "dates", types.choice("dmy", "mdy", "ymd"), "The order of day, month and year." },
      {
        "layout",
        types.choice("nevada", "inspected"),
        "Shipments by row, and returns by period; or a `count` of units that were inspected once, at `time`, when "
          .. "`failures` of them had failed.",
      },
      { "periods", types.choice("calendar", "age"), "What the columns of a Nevada chart are." },
      {
        "failed",
        types.either(types.list(status_value, "a list of status values"), types.string, types.number),
        "The status values that mean failure. Every other value means a survivor, "
          .. "and so does an empty cell in a column of one mark.",
      },
      {
        "stresses",
        types.table('a table such as { voltage = "kV", temperature = { "Oven", unit = celsius } }'),
        "The stress columns, by the names that `accelerate` will use. For `robust_design` they may hold text.",
      },
      { "ignore", types.list(column, "a list of columns"), "Columns that are known to be of no use." },
      { "sheet", types.either(types.string, types.whole(1, 1000)), "The workbook's sheet, by name or number." },
      { "decimal", types.choice(".", ","), "The decimal mark." },
    },
    example = '-- print(read_data("ovens.csv", { stresses = { temperature = { "Oven", unit = celsius } } }))',
  },
  {
    name = "read_profile",
    returns = "table",
    summary = "Reads a profile of stress, with a row for each step. Give `duration` or `time`.",
    arguments = { { "path", types.string, "The file, as for `read_data`." } },
    fields = {
      { "stresses", types.table('a table such as { voltage = "kV" }'), "As for `read_data`.", required = true },
      { "duration", column, "The column of the steps' lengths. The last may be empty." },
      { "time", column, "The column of the times at which they start, from 0. The last row goes on, or ends a cycle." },
      { "ramps", types.boolean, "With `time`: each stress moves evenly from row to row.", default = false },
      { "repeats", types.boolean, "It is a duty cycle.", default = false },
      { "sheet", types.either(types.string, types.whole(1, 1000)), "As for `read_data`." },
      { "decimal", types.choice(".", ","), "Likewise." },
    },
    example = '-- local profile = read_profile("steps.csv", { duration = "Hours", stresses = { voltage = "kV" } })',
  },
})
