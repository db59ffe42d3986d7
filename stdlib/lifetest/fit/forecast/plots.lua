local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local function failures(found, context)
  local function column(name) return tables.extend({ 0 }, curves.column(found.periods, name)) end
  return {
    title = "Failures to come",
    x = { label = blocks.timed("time from now", context), min = 0 },
    y = { label = "failures in all", min = 0, max = 1.05 * math.max(1, found.upper, found.expected) },
    series = {
      {
        kind = "band",
        name = format.percent(found.confidence) .. " prediction",
        style = 1,
        x = column("to"),
        y = column("lower"),
        y2 = column("upper"),
      },
      { kind = "line", name = "expected", style = 1, x = column("to"), y = column("cumulative") },
    },
  }
end

return { forecast = { failures = failures } }
