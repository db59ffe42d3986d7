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
    columns = { "mode", "failures", "life", "of all failures, in the end", blocks.timed("B10 without it", context) },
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
  list[#list + 1] = fit_views.percentiles_table({ { fitted, "" } }, context)
  return list
end

return { mode_fit = mode_fit }
