local schema = require "lifetest.base.schema"
local types = require "lifetest.base.types"

local name = types.either(types.label, types.number)
local amounts = types.list(types.non_negative, "a list of numbers of at least 0")

local of_one_system = {
  { "ages", amounts, "The system's age at each repair. They may also be listed without a name." },
  {
    "ends",
    types.positive,
    "The age up to which it was watched. If that is the age of its last repair, it was stopped at that repair.",
  },
  { "counts", amounts, "How many repairs each age stands for. By default one." },
  { "costs", amounts, "What the repairs at each age cost." },
  { "system", name, "Its name. By default its place in the list." },
  { "group", name, "The group that it belongs to." },
}

local declared = schema.subject("data.repairs", {
  {
    name = "repairs",
    returns = "repair_data",
    summary = "The histories of repairable systems. Give the fields of one system, or a list of `systems`.",
    fields = {
      {
        "systems",
        types.list(types.table("a table such as { 120, 410, ends = 600 }"), "a list of systems"),
        "Each has the fields below, but for `grouped`. They may also be listed without a name.",
      },
      {
        "grouped",
        types.boolean,
        "The counts are by interval: each is of the repairs since the age before it.",
        default = false,
      },
      table.unpack(of_one_system),
    },
    example = "print(repairs { { 120, 410, 530, ends = 600 }, { 95, 380, ends = 450 }, { ends = 300 } })",
  },
  {
    class = "repair_data",
    noun = "a record of repairs",
    summary = "The histories of repairable systems.",
    plots = { "events" },
    fields = {
      { "systems", "integer", "How many there are." },
      { "repairs", "number", "How many they had in all." },
      { "cost", "number?", "Of all the repairs, if they have costs." },
      { "greatest_age", "number", "The latest end." },
      { "total_time", "number", "The sum of the ends." },
      { "stopped_at_repair", "integer", "How many systems were watched until their last repair." },
      { "grouped", "boolean", "Whether the repairs are counted by interval." },
      { "groups", "string[]", "The names of the groups, in the order in which they come." },
      { "source", "table?", "Of a file: as in life data." },
    },
  },
  {
    name = "repair_data:group",
    returns = "repair_data",
    summary = "The systems of one group.",
    arguments = { { "name", name, "Its name." } },
  },
})

local DATA = types.result("repair_data", "a record of repairs, from repairs or read_repairs")
function DATA.hint(value)
  return types.class_of(value) == "life_data" and "life data do not say which system each failure belongs to"
    or type(value) == "string" and "to read that file, use read_repairs"
    or nil
end

return setmetatable(declared, { __index = { DATA = DATA, system = { summary = "", fields = of_one_system } } })
