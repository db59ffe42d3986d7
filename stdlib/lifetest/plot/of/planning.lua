local blocks = require "lifetest.report.blocks"
local cost_model = require "lifetest.planning.cost_model"
local curves = require "lifetest.plot.curves"
local format = require "lifetest.format"
local tables = require "lifetest.tables"

local plots = { optimal_size = {}, demonstration = {}, accelerated_plan = {}, plan_comparison = {} }

local PARTS =
  { { "unit", "units" }, { "time", "time" }, { "variance", "variance" }, { "risk", "risk" }, { "setup", "setup" } }

function plots.optimal_size.cost(size)
  local model = size._model
  local from = math.max(model.least, size.units // 3)
  -- A life or failures that vary with n are known only as far as the search went.
  local to = model.is_steady and math.min(2 * size.units + 5, 10000000)
    or math.max(size.units + 2, math.floor((size.cost - size.costs.setup) / size.costs.unit))
  local sizes = tables.map(
    curves.grid(from, to, math.min(to - from, model.growth and 15 or 120)),
    function(n) return math.floor(n + 0.5) end
  )
  local series = { curves.line("total", 1, sizes, function(n) return cost_model.at(model, n).cost end) }
  for i, part in ipairs(PARTS) do
    series[#series + 1] = size.costs[part[1]] > 0
        and curves.line(part[2], i + 1, sizes, function(n) return cost_model.at(model, n).parts[part[1]] end)
      or nil
  end
  series[#series + 1] = curves.points(format.fill("cheapest: %s units", size.units), 1, { size.units }, { size.cost })
  return {
    title = "Cost against size",
    series = series,
    x = { label = "units on test", whole = true },
    y = { label = "expected cost", min = 0, max = 1.8 * size.cost },
  }
end

function plots.demonstration.operating(test, context)
  local function pass(ratio) return test._count.pass(test.allowed_failures, test.units, test._hazard * ratio) end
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

function plots.accelerated_plan.life_stress(plan, context)
  local stresses = tables.map(plan._levels, function(level) return level.stress[1] end)
  local plot, shown = require("lifetest.plot.of.accelerate").acceleration.life_stress(plan._model, context, stresses)
  local xs = plot.series[1].x
  table.insert(plot.series, curves.segment("end of test", 0, xs[1], plan.test_time, xs[#xs], plan.test_time))
  table.insert(
    plot.series,
    curves.points("levels", 4, tables.map(stresses, shown), tables.map(stresses, function() return plan.test_time end))
  )
  return plot
end

function plots.plan_comparison.cost(comparison)
  local feasible = tables.map(comparison.rows, function(row) return row.feasible and row or nil end)
  local kinds = require("lifetest.report.views.planning").KINDS
  return {
    title = "Expected cost of each kind of test",
    y = { label = "expected cost", min = 0 },
    x = {
      label = "",
      min = 0.5,
      max = #feasible + 0.5,
      categories = tables.map(feasible, function(row) return kinds[row.kind] end),
    },
    series = {
      { kind = "bars", x = tables.map(feasible, function(_, i) return i end), y = curves.column(feasible, "cost") },
    },
  }
end

return plots
