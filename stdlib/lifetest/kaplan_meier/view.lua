local blocks = require "lifetest.render.blocks"
local data_views = require "lifetest.data.view"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

function views.kaplan_meier(estimate)
  return {
    { text = data_views.summary(estimate.data) },
    {
      title = format.fill("Kaplan-Meier estimate, with %s bounds", format.percent(estimate.confidence)),
      columns = { "time", "at risk", "failed", "reliability", "lower", "upper" },
      rows = tables.map(
        estimate.steps,
        function(step)
          return {
            step.time,
            step.at_risk,
            step.failed,
            blocks.rounded(step.reliability, 4),
            blocks.rounded(step.lower, 4),
            blocks.rounded(step.upper, 4),
          }
        end
      ),
    },
  }
end

return views
