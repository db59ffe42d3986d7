local curves = require "lifetest.render.curves"
local model_plots = require "lifetest.accelerate.plots"
local tables = require "lifetest.base.tables"

local plots = { accelerated_plan = {} }

function plots.accelerated_plan.life_stress(plan, context)
  local stresses = tables.map(plan._levels, function(level) return level.stress[1] end)
  local plot, shown = model_plots.acceleration.life_stress(plan._model, context, stresses)
  local xs = plot.series[1].x
  table.insert(plot.series, curves.segment("end of test", 0, xs[1], plan.test_time, xs[#xs], plan.test_time))
  table.insert(
    plot.series,
    curves.points("levels", 4, tables.map(stresses, shown), tables.map(stresses, function() return plan.test_time end))
  )
  return plot
end

return plots
