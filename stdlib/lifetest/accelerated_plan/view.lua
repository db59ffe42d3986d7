local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

function views.accelerated_plan(plan)
  local stresses = plan.stresses
  return {
    {
      title = format.fill("Levels (design: %s)", plan.design),
      columns = tables.extend(tables.extend({}, stresses), { "share", "units", "expected failures" }),
      rows = tables.map(plan.levels, function(level, i)
        local row = tables.map(stresses, function(name) return blocks.value(level[name]) end)
        return tables.extend(
          row,
          { blocks.percent(level.share), level.units, blocks.rounded(plan.expected_failures[i], 3) }
        )
      end),
    },
    blocks.facts {
      { "test time", plan.test_time },
      { format.fill("standard error of ln B%s", 100 * plan.quantile), blocks.rounded(plan.rounded_standard_error, 4) },
      { "95% interval", format.fill("a factor of %s to each side", format.number(plan.precision, 3)) },
    },
  }
end

function views.plan_simulation(simulation)
  return {
    blocks.facts {
      { "simulated tests", simulation.runs },
      { "those that allow no fit", blocks.percent(simulation.impossible) },
      { "standard error of the log quantile", blocks.rounded(simulation.standard_error, 4) },
      { "its bias", blocks.rounded(simulation.bias, 3) },
    },
  }
end

return views
