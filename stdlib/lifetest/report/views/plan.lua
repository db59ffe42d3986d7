local blocks = require "lifetest.report.blocks"
local format = require "lifetest.format"
local tables = require "lifetest.tables"

local views = {}

-- Printing a plan shows where it stands, and runs nothing.
function views.plan(plan)
  local upcoming, test, seen = require("lifetest.plan").next_step(plan), plan.results.design, plan._observations
  local rows = tables.map(
    plan._steps,
    function(name, i) return { name, i <= plan._done and "done" or name == upcoming and "next" or "to come" } end
  )
  if plan._sections.hypotheses then
    local done = seen.data and (plan.results.observe and "done" or "side by side")
      or format.fill("%s observed, %s listed", test and #test.steps or 0, #seen.times)
    rows[#rows + 1] = { "observe", (upcoming == "observe" and "next: " or "") .. done }
  end
  return {
    { title = "Plan " .. plan.name, columns = { "step", "state" }, rows = rows },
    plan.decision and blocks.facts { { "decision", plan.decision } },
  }
end

return views
