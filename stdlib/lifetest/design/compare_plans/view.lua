local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local kinds = require "lifetest.design.compare_plans.kinds"
local sequential_views = require "lifetest.design.sequential.view"
local tables = require "lifetest.base.tables"

local views = {}

--- The name of each kind of test in reports.
---@type table<string, string>
views.KINDS = { demonstration = "demonstration" }
for _, kind in ipairs(kinds) do
  views.KINDS[kind.name] = kind.title
end

local function risk(option, side)
  local error = option.risk_errors and option.risk_errors[side]
  return option.risks[side]
    and {
      value = option.risks[side],
      text = format.percent(option.risks[side]) .. (error and " ±" .. format.figure(100 * error, 1) or ""),
    }
end

local function options_table(options)
  return {
    title = format.say(
      "Expected needs, and %s (± one standard error where simulated)",
      options[1].assumption and "risks if the estimates are right" or "true risks"
    ),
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
              risk(option, "producer") or "",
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

---@param requirement Fields
---@param context ViewContext
---@return string
function views.requirement_words(requirement, context)
  local shown = requirement.mtbf and "an MTBF of " .. blocks.time(requirement.mtbf, context).text
    or format.percent(requirement.reliability, 6)
      .. " reliability"
      .. (requirement.time and " at " .. blocks.time(requirement.time, context).text or "")
  return format.say("%s with %s confidence", shown, format.percent(requirement.confidence, 4))
end

--- What a comparison comes to: the cheapest test, and its risks.
---@param comparison lifetest.plan_comparison
---@param context ViewContext
---@return string[]
function views.headline(comparison, context)
  local best, requirement = comparison.best, comparison.requirement
  return {
    format.say(
      "The cheapest test%s costs %s, with %s%s. %s",
      requirement and " that shows " .. views.requirement_words(requirement, context) or "",
      format.figure(best.cost, 4),
      best.units == 1 and "1 unit" or format.figure(best.units, 3) .. " units",
      best.units % 1 ~= 0 and " on average" or "",
      best.procedure .. (context.time_unit and " Times are in " .. context.time_unit .. "." or "")
    ),
    best.risks.producer and sequential_views.risks_sentence(best)
      or "It may well fail a good product: give a design value to limit that risk too.",
  }
end

local function narrower_table(comparison)
  local whole = comparison.best.cost
  return comparison.narrower
    and {
      title = "What the doubt about the shape costs (the same kind of test)",
      columns = { comparison.narrower[1] and comparison.narrower[1].parameter or "shape", "cost", "units", "saving" },
      rows = tables.map(comparison.narrower, function(row)
        local range = format.figure(row.low, 3)
          .. (row.high > row.low and " to " .. format.figure(row.high, 3) or ", known")
        return {
          range,
          blocks.rounded(row.cost, 4),
          blocks.rounded(row.units, 3),
          blocks.percent(1 - row.cost / whole, 2),
        }
      end),
    }
end

function views.plan_comparison(comparison, context)
  local lead = not context.in_plan and (comparison.requirement or comparison.best.assumption)
  return tables.extend(
    lead and { { text = table.concat(views.headline(comparison, context), " ") } } or {},
    tables.extend(
      { options_table(comparison.rows), procedures(comparison.rows), narrower_table(comparison) },
      { not context.in_plan and { text = "test_run takes a row's .test to the rig, and does the judging." } or nil }
    )
  )
end

function views.plan_option(option)
  return { procedures { option }, option.feasible and options_table { option } or nil }
end

return views
