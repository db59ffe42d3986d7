local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local model_plots = require "lifetest.fit.accelerate.plots"
local tables = require "lifetest.base.tables"
local temperature = require "lifetest.life.temperature"

local plots = { accelerated_plan = {} }

function plots.accelerated_plan.life_stress(plan, context)
  local stresses = {}
  for _, level in ipairs(plan._levels) do
    tables.extend(
      stresses,
      { level.stress[1], level.stress.lowest and level.stress.lowest[1] > 0 and level.stress.lowest[1] or nil }
    )
  end
  local plot, shown = model_plots.acceleration.life_stress(plan._model, context, stresses)
  local xs = plot.series[1].x
  table.insert(plot.series, curves.segment("end of test", 0, xs[1], plan.test_time, xs[#xs], plan.test_time))
  table.insert(
    plot.series,
    curves.points("levels", 4, tables.map(stresses, shown), tables.map(stresses, function() return plan.test_time end))
  )
  return plot
end

function plots.accelerated_plan.levels(plan)
  local related = plan._values.relation
  if #related.names ~= 2 then return nil, "the levels are drawn for two stresses" end
  local function shown(stress, i)
    local unit = temperature.units[related.units[i]]
    return { unit and stress[i] / unit.scale - unit.offset or stress[i] }
  end
  local function axis(i)
    return {
      label = related.names[i]
        .. (related.units[i] and " (" .. temperature.units[related.units[i]].symbol .. ")" or ""),
    }
  end
  local series = tables.map(
    plan._levels,
    function(level, i)
      return curves.points(
        format.count(level.units, "unit") .. " at level " .. i,
        i,
        shown(level.stress, 1),
        shown(level.stress, 2)
      )
    end
  )
  series[#series + 1] = curves.points("use", 0, shown(related.reference, 1), shown(related.reference, 2))
  return { title = "Levels of the plan", series = series, x = axis(1), y = axis(2) }
end

return plots
