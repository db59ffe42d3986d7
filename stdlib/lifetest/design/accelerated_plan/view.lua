local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

local function sensitivity_table(plan)
  return {
    title = "If the planning values are wrong",
    columns = { "values", "standard error", "interval, as a factor", "a level with no failure" },
    rows = tables.map(
      plan.sensitivity,
      function(row)
        return {
          blocks.value(row.values),
          blocks.rounded(row.standard_error, 3),
          blocks.rounded(row.precision, 3),
          row.chance_of_empty_level < 1e-3 and { value = row.chance_of_empty_level, text = "below 0.1%" }
            or blocks.percent(row.chance_of_empty_level, 2),
        }
      end
    ),
  }
end

local function reliability_text(wanted)
  return format.say(
    "%s at %s, with bounds of about %s and %s",
    format.percent(wanted.estimate),
    wanted.time,
    format.percent(wanted.lower),
    format.percent(wanted.upper)
  )
end

function views.accelerated_plan(plan, context)
  local stresses = plan.stresses
  return {
    {
      title = format.say("Levels (design: %s)", plan.design),
      columns = tables.extend(tables.extend({}, stresses), { "share", "units", "expected failures" }),
      rows = tables.map(plan.levels, function(level, i)
        local row = tables.map(
          stresses,
          function(name, j)
            return level.profile and (j == 1 and blocks.value(level.profile) or "") or blocks.value(level[name])
          end
        )
        return tables.extend(
          row,
          { blocks.percent(level.share), level.units, blocks.rounded(plan.expected_failures[i], 3) }
        )
      end),
    },
    blocks.facts {
      { "raise the stress at", blocks.time(plan.change_time, context) },
      { "test time", blocks.time(plan.test_time, context) },
      { "cost", plan.cost },
      { "reliability", plan.reliability and reliability_text(plan.reliability) },
      {
        "a level with no failure",
        plan.chance_of_empty_level >= 1e-4 and blocks.percent(plan.chance_of_empty_level, 2),
      },
      {
        format.say("standard error of ln B%s", format.figure(100 * plan.quantile, 3)),
        blocks.rounded(plan.rounded_standard_error, 4),
      },
      {
        format.percent(plan.confidence) .. " interval",
        format.say("a factor of %s to each side", format.figure(plan.precision, 3)),
      },
    },
    plan.sensitivity and sensitivity_table(plan),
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
