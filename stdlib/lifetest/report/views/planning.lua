local blocks = require "lifetest.report.blocks"
local format = require "lifetest.format"
local tables = require "lifetest.tables"

local views = {}

views.KINDS = {
  fixed = "fixed size",
  failure_terminated = "stopped at a failure",
  time_terminated = "stopped at a time",
  sequential = "one at a time",
  side_by_side = "side by side",
}

function views.optimal_size(size, context)
  local near, spread = size.near_optimal, size.uncertainty
  local rows = {}
  for n = math.max(size._model.least, size.units - 2), size.units + 2 do
    local at = size:at(n)
    rows[#rows + 1] = { n, at.failures, at.mean, at.cost, n == size.units and "cheapest" or "" }
  end
  return {
    blocks.facts {
      { "units", size.units },
      { "stop at failure", size.failures },
      { "expected cost", size.cost },
      { "expected length", blocks.time(size.duration, context) },
      { "life on test", blocks.life(size.life) },
      { "within 1% of that cost", format.fill("%s to %s units", near.from, near.to) },
      {
        "given the fit's error",
        spread and format.fill("the best size is %s to %s units (90%% range)", spread.low, spread.high),
      },
    },
    {
      title = "Neighbouring sizes",
      columns = { "units", "failures", blocks.timed("length", context), "cost", "" },
      rows = rows,
    },
  }
end

--- A demonstration test as an instruction.
---@param test table
---@param context { time_unit: string? }
---@return string
function views.demonstration_sentence(test, context)
  local shown = test.mtbf and "an MTBF of " .. blocks.time(test.mtbf, context).text
    or format.fill(
      "%s reliability at %s",
      format.percent_shown(test.reliability, 4),
      blocks.time(test.time, context).text
    )
  return format.fill(
    "Run %s for %s%s. %s shows %s with %s confidence.",
    format.count(test.units, "unit"),
    blocks.time(test.test_time, context).text,
    test.units > 1 and " each" or "",
    test.allowed_failures == 0 and "No failure" or "At most " .. format.count(test.allowed_failures, "failure"),
    shown,
    format.percent_shown(test.confidence, 4)
  )
end

function views.demonstration(test, context)
  return {
    { text = views.demonstration_sentence(test, context) },
    blocks.facts {
      { "units, unrounded", test.exact_units ~= test.units and test.exact_units },
      {
        "confidence achieved",
        { value = test.achieved_confidence, text = format.percent_shown(test.achieved_confidence, 4) },
      },
      { "total time", blocks.time(test.total_time, context) },
      { "assumed shape", test.shape },
      { "least scale", test.shape and blocks.time(test.scale, context) },
      { "producer's risk", blocks.percent(test.producer_risk) },
      { "chance of passing", blocks.percent(test.pass_chance) },
    },
  }
end

function views.accelerated_plan(plan)
  local stresses = plan._values.relation.names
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
