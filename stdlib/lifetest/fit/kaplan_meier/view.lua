local blocks = require "lifetest.render.blocks"
local data_views = require "lifetest.data.view"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

function views.kaplan_meier(estimate, context)
  local has_intervals = estimate.data.in_intervals > 0
  return tables.extend({ not context.in_plan and { text = data_views.summary(estimate.data) } or nil }, {
    {
      title = format.say(
        "%s estimate, with %s bounds",
        has_intervals and "Turnbull's" or "Kaplan-Meier",
        format.percent(estimate.confidence)
      ),
      columns = tables.extend(
        has_intervals and { "from", "to" } or { "time", "at risk", "failed" },
        { "reliability", "lower", "upper" }
      ),
      rows = tables.map(
        estimate.steps,
        function(step)
          return tables.extend(
            has_intervals and { step.from, step.time } or { step.time, step.at_risk, step.failed },
            { blocks.rounded(step.reliability, 4), blocks.rounded(step.lower, 4), blocks.rounded(step.upper, 4) }
          )
        end
      ),
    },
  })
end

return views
