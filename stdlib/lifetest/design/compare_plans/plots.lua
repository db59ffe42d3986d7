local curves = require "lifetest.render.curves"
local tables = require "lifetest.base.tables"
local views = require "lifetest.design.compare_plans.view"

local of_lives = require "lifetest.design.rig.plots"

local plots = { plan_comparison = {} }

function plots.plan_comparison.cost(comparison)
  local feasible = views.feasible(comparison.rows)
  return {
    title = "Expected cost of each kind of test",
    y = { label = "expected cost", min = 0 },
    x = {
      label = "",
      min = 0.5,
      max = #feasible + 0.5,
      categories = tables.map(feasible, function(row) return row.title end),
    },
    series = {
      { kind = "bars", x = tables.map(feasible, function(_, i) return i end), y = curves.column(feasible, "cost") },
    },
  }
end

local ONLY_SETS = "it is for sets of lives, and two risks"

function plots.plan_comparison.risks(comparison, context)
  local best = comparison.best
  local stated = { producer = best.producer_risk, consumer = best.consumer_risk }
  return best.lives and of_lives.risks(best.lives, stated, context), ONLY_SETS
end

function plots.plan_comparison.size(comparison, context)
  return comparison.best.lives and of_lives.size(comparison.best.lives, nil, context), ONLY_SETS
end

return plots
