local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local lines = require "lifetest.design.degradation_plan.lines"

---@param plan DegradationPlan
---@param context ViewContext
---@return PlotDescription
local function operating(plan, context)
  local lives = curves.grid(plan.operating[1].life, plan.operating[#plan.operating].life, 60)
  local function chance(life) return lines.chance(plan, lines.with_life(plan, life)) end
  return {
    title = "The chance of passing",
    x = {
      label = blocks.timed(format.say("true B%s life", 100 * (1 - plan.reliability)), context),
    },
    y = { label = "chance of passing", percent = true, min = 0, max = 1 },
    series = {
      curves.line(nil, 1, lives, chance),
      curves.points("required", 2, { plan.time }, { chance(plan.time) }),
      curves.points("planned", 3, { plan.design_time }, { chance(plan.design_time) }),
    },
  }
end

return { degradation_plan = { operating = operating } }
