local blocks = require "lifetest.render.blocks"
local data_views = require "lifetest.data.view"
local fit_views = require "lifetest.fit.view"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local function mode_fit(fitted, context)
  local list = {
    not context.in_plan and { text = fit_views.headline(fitted, context) .. " " .. data_views.summary(fitted.data) }
      or nil,
  }
  list[#list + 1] = {
    title = "Modes",
    columns = { "mode", "failures", "life", "share of lifetime failures", blocks.timed("B10 without it", context) },
    rows = tables.map(
      fitted.rows,
      function(row)
        return {
          row.mode,
          row.failures,
          blocks.value(fitted.modes[row.mode].life),
          blocks.percent(row.share, 2),
          row.without < math.huge and {
            value = row.without,
            text = format.say("%s (x %s)", format.figure(row.without, 4), format.figure(row.gain, 3)),
          } or "",
        }
      end
    ),
  }
  local parts = tables.map(fitted.rows, function(row) return { fitted.modes[row.mode], row.mode .. ": " } end)
  return tables.extend(list, fit_views.tables_of(fitted, context, parts))
end

return { mode_fit = mode_fit }
