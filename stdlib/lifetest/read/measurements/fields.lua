local of_read = require "lifetest.read.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local function like_read_data(name, model, help) return { name, schema.field(of_read.read_data, model)[2], help } end

return schema.subject("read.measurements", {
  {
    name = "read_measurements",
    returns = "measurements",
    summary = "Reads measurements from a text file or an .xlsx workbook. Options are needed only where the file does "
      .. "not settle them. An empty cell is a missing reading.",
    arguments = of_read.read_data.arguments,
    fields = {
      like_read_data("unit", "group", "The column that names each unit, or false for a destructive test."),
      like_read_data("time", "time", "The column of times."),
      like_read_data("value", "time", "The column of measured values."),
      {
        "layout",
        types.choice("long", "column_per_unit", "column_per_time"),
        "A row for each reading; or a column of times beside a column for each unit; or a row for each unit, with the "
          .. "times as titles.",
      },
      like_read_data("stresses", "stresses", "As for `read_data`."),
      like_read_data("ignore", "ignore", "Likewise."),
      like_read_data("sheet", "sheet", "Likewise."),
      like_read_data("decimal", "decimal", "Likewise."),
    },
    example = 'print(read_measurements { text = "hours,A,B,C\\n0,100,101,99\\n500,97.2,96.4,96.8\\n" })',
  },
})
