local blocks = require "lifetest.render.blocks"
local curves = require "lifetest.render.curves"
local tables = require "lifetest.base.tables"

local plots = { demonstration = {} }

function plots.demonstration.operating(test, context)
  local function pass(ratio)
    return test._count.pass(test.allowed_failures, test.units, ratio > 0 and test._hazard_at(test._level * ratio) or 0)
  end
  local function position(ratio) return test.mtbf and test.mtbf / ratio or test.reliability ^ ratio end
  local ratios = test.mtbf and curves.grid(2, 0.05, 120, true) or curves.grid(2, 0, 120)
  return {
    title = "Chance of passing",
    y = { label = "chance of passing", min = 0, max = 1.02, percent = true },
    x = test.mtbf and { label = blocks.timed("true MTBF", context), scale = "log" }
      or { label = "true reliability at " .. blocks.time(test.time, context).text, percent = true, max = 1 },
    series = {
      { kind = "line", x = tables.map(ratios, position), y = tables.map(ratios, pass) },
      curves.points("the requirement", 2, { position(1) }, { pass(1) }),
    },
  }
end

return plots
