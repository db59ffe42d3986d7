local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"

local views = {}

--- A few words on a record, such as "48 repairs of 41 systems, watched up to 761".
---@param data lifetest.repair_data
---@param context ViewContext?
---@return string
function views.summary(data, context)
  return format.say(
    "%s of %s%s%s, %s %s",
    data.repairs == 1 and "1 repair" or format.say("%s repairs", data.repairs),
    format.count(data.systems, "system"),
    data.groups[2] and " in " .. format.count(#data.groups, "group") or "",
    data.grouped and ", counted by interval" or "",
    data.stopped_at_repair == data.systems and "watched until the last repair, up to" or "watched up to",
    blocks.text_of(blocks.time(data.greatest_age, context or {}))
  )
end

---@param data lifetest.repair_data
---@param context ViewContext
---@return Block[]
function views.repair_data(data, context)
  return {
    blocks.facts {
      { "data", views.summary(data, context) },
      { "total time", blocks.time(data.total_time, context) },
      { "total cost", data.cost },
      { "groups", data.groups[1] and blocks.value(data.groups) },
      { "file", data.source and data.source.path },
      { "read as", data.source and data.source.reading },
    },
  }
end

return views
