local blocks = require "lifetest.render.blocks"
local tables = require "lifetest.base.tables"

local views = {}

-- Printing a plan shows where it stands, and runs nothing.
function views.plan(plan)
  local rows = tables.map(plan.steps, function(step) return { step.name, step.state } end)
  return {
    { title = "Plan " .. plan.name, columns = { "step", "state" }, rows = rows },
    plan.decision and blocks.facts { { "decision", plan.decision } },
  }
end

return views
