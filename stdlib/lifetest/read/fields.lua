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

local pasted = types.new(
  "{ text = ... }",
  "{ text: string }",
  function(value) return type(value) == "table" and type(value.text) == "string" and next(value, next(value)) == nil end
)
local path = {
  "path",
  types.either(types.string, pasted, columns),
  'The file, relative to the script; "-" is standard input. Or pasted `text`, or columns in memory.',
}

local status_value = types.either(types.string, types.number, types.boolean)

return schema.subject("read", {
  {
    name = "read_data",
    returns = "life_data",
    summary = "Reads life data from a text file or an .xlsx workbook. "
      .. "Options are needed only where the file does not settle them.",
    arguments = { path },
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
      { "started_time", optional_column, "The column with the time of day of each date in `started`." },
      { "ended_time", optional_column, "The column with the time of day of each date in `ended`." },
      { "last_seen", optional_column, "The column of dates at which units without an end were last seen running." },
      { "as_of", types.string, 'The date at which the units with no end were running, such as "2024-01-31".' },
      { "dates", types.choice("dmy", "mdy", "ymd"), "The order of day, month and year." },
      {
        "layout",
        types.choice("nevada", "inspected", "readouts"),
        "Shipments by row, and returns by period; or a `count` of units that were inspected once, at `time`, when "
          .. "`failures` of them had failed; or a row for each inspection of one sample, with the `failures` found "
          .. "since the one before.",
      },
      { "units", types.whole(1, types.limits.units), "For readouts: the units that each series began with." },
      { "remaining", column, "For readouts: the column of units still running after each inspection." },
      { "cumulative", types.boolean, "For readouts: each number of failures includes those of the rows above." },
      { "periods", types.choice("calendar", "age"), "What the columns of a Nevada chart are." },
      {
        "failed",
        types.either(types.list(status_value, "a list of status values"), types.string, types.number),
        "The status values that mean failure. Every other value means a survivor, "
          .. 'and so does an empty cell in a column of one mark. The value "empty" lists the empty cells.',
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
    name = "examine_data",
    returns = "examination",
    summary = "Shows how `read_data` would read a file, and its doubts with the plausible answers to each. Nothing in "
      .. "the file makes it raise an error.",
    arguments = {
      path,
      { "options", types.table("a table of options"), "Those of `read_data`. They may be left out." },
    },
    example = 'print(examine_data { text = "time,censor\\n120,0\\n250,0\\n300,1\\n" })',
  },
  {
    class = "examination",
    noun = "an examination of a file",
    summary = "How a file is understood, and what it leaves open. Each `options` in it is complete, and can be passed "
      .. "to `examine_data` or `read_data` as it is. Each `flags` says the same for the command line.",
    fields = {
      { "is_read", "boolean", "Whether `read_data` would read the file with these options." },
      { "options", "table", "The options that were given." },
      { "rows", "string[][]", "The cells of the first 20 rows of data." },
      {
        "columns",
        "table[]",
        "Each column's `title`, its `role` and that role's `label`. Its `roles` are those that its values allow, each "
          .. "with a `role`, a `label`, and the `options` and `flags` that set it.",
      },
      { "reading", "string?", "How the file is understood so far." },
      { "yields", "string?", 'What it gives if it is read, such as "5 failures, 2 survivors, times up to 1,000".' },
      {
        "doubts",
        "table[]",
        "In the order in which to answer them: a `code`, a `question`, whether it `stops` the reading, any `column` "
          .. "that it is about, and its `readings`. A reading has a `text`, `options`, `flags`, what it `yields`, and "
          .. "whether it `is_taken`. If it `needs` a value, ask with `needs.prompt` and set `needs.option`.",
      },
      { "refusal", "table?", "The `code` and `message` of a fault that keeps the file from being read." },
    },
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
