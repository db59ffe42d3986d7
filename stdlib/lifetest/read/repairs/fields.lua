local of_read = require "lifetest.read.fields"
local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local function like(name, field, help) return { name, schema.field(of_read.read_data, field)[2], help } end

return schema.subject("read.repairs", {
  {
    name = "read_repairs",
    returns = "repair_data",
    summary = "Reads the histories of repairable systems, with a row for each repair and one for each system's end. "
      .. "Options are needed only where the file does not settle them.",
    arguments = of_read.read_data.arguments,
    fields = {
      like("system", "group", "The column that names the systems. Without one, all rows are of one system."),
      like("time", "time", "The column of the system's age at each event, or of the event's date."),
      like("started", "started", "With dates: the column of dates in service, or one date for all. Ages are in days."),
      like("as_of", "as_of", "With dates: the date up to which each system was watched, if no row ends it."),
      schema.field(of_read.read_data, "dates"),
      like("event", "status", "The column that tells repairs from ends. Without one, every row is a repair."),
      like("repair", "failed", "The events that are repairs. Any other row says how long its system was watched."),
      like("count", "count", "The column with the number of repairs in each row."),
      like("cost", "count", "The column with the cost of each row's repairs."),
      like("group", "group", "The column of groups."),
      { "grouped", types.boolean, "Each count is of the repairs since the system's row before." },
      { "between", types.boolean, "Each time is that since the system's row before, and not its age." },
      { "ends", types.positive, "The age up to which each system was watched, if no row ends it." },
      { "stopped_at_repair", types.boolean, "A system with no end is known to have been stopped at its last repair." },
      schema.field(of_read.read_data, "ignore"),
      schema.field(of_read.read_data, "sheet"),
      schema.field(of_read.read_data, "decimal"),
    },
    example = 'print(read_repairs { text = "pump,hours,event\\nA,120,repair\\nA,500,end\\nB,450,end\\n" })',
  },
  {
    name = "examine_repairs",
    returns = "examination",
    summary = "As `examine_data`, for `read_repairs`.",
    arguments = {
      of_read.read_data.arguments[1],
      { "options", types.table("a table of options"), "Those of `read_repairs`. They may be left out." },
    },
    example = 'print(examine_repairs { text = "pump,hours,code\\nA,120,1\\nA,500,2\\nB,450,2\\n" })',
  },
})
