local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

views.KINDS = {
  fixed = "fixed size",
  failure_terminated = "stopped at a failure",
  time_terminated = "stopped at a time",
  sequential = "one at a time",
  side_by_side = "side by side",
}

local function risk(option, side)
  local error = option.risk_errors and option.risk_errors[side]
  return {
    value = option.risks[side],
    text = format.percent(option.risks[side]) .. (error and " ±" .. format.number(100 * error, 1) or ""),
  }
end

local function options_table(options)
  return {
    title = "Expected needs, and true risks (± one standard error where simulated)",
    columns = { "test", "cost", "units", "duration", "95% end by", "producer", "consumer" },
    rows = tables.map(
      options,
      function(option)
        return option.feasible
            and {
              views.KINDS[option.kind],
              blocks.rounded(option.cost, 4),
              blocks.rounded(option.units, 3),
              blocks.rounded(option.duration, 4),
              blocks.rounded(option.duration_95, 4),
              risk(option, "producer"),
              risk(option, "consumer"),
            }
          or nil
      end
    ),
  }
end

local function procedures(options)
  return blocks.facts(
    tables.map(
      options,
      function(option) return { views.KINDS[option.kind], option.procedure or "Infeasible. " .. option.reason } end
    )
  )
end

function views.plan_comparison(comparison) return { options_table(comparison.rows), procedures(comparison.rows) } end

function views.plan_option(option)
  return { procedures { option }, option.feasible and options_table { option } or nil }
end

return views
