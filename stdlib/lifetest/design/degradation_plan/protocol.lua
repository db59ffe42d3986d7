-- The content of the protocol of a degradation plan. run/protocol/ lays it out.
local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local lines = require "lifetest.design.degradation_plan.lines"
local tables = require "lifetest.base.tables"
local views = require "lifetest.design.degradation_plan.view"
local warnings = require "lifetest.base.warnings"

local NO_SOURCE, MOST_COLUMNS = "Stated in the plan", 8
-- The fields of the plan that its fingerprint stands for.
local TERMS = "units duration readings factor threshold time_scale value_scale reliability time confidence "
  .. "acceleration_factor"

local function time_text(time, context) return blocks.text_of(blocks.time(time, context)) end

local function summary_of(plan, context)
  return {
    format.say(
      "The requirement is that at least %s of units last %s in service before their reading reaches %s.",
      format.percent(plan.reliability),
      time_text(plan.time, context),
      plan.threshold
    ),
    views.size(plan, context) .. " No unit needs to fail.",
    format.say(
      "A product that only just meets the requirement passes at most %s of the time. One that is as good as planned "
        .. "fails %s of the time.",
      format.percent(plan.risks.consumer, 2),
      format.percent(plan.risks.producer, 2)
    ),
  }
end

local function assumptions_of(plan, fields)
  local sources = fields.sources or {}
  local function assumption(source, ...) return { text = format.say(...), source = sources[source] or NO_SOURCE } end
  return {
    assumption(
      "shape",
      "Each unit's %s a straight line against %s, on test and up to the required life. Units and readings are "
        .. "independent, and scatter normally.",
      plan.value_scale == "log" and "ln(reading) follows" or "readings follow",
      plan.time_scale == "sqrt" and "the square root of time" or "time"
    ),
    assumption(
      "design",
      "For the producer's risk only: a good product has that reliability at %s, and its scatter is as planned.",
      blocks.text_of(blocks.rounded(plan.design_time, 4, fields.time_unit))
    ),
    plan.acceleration_factor ~= 1
        and assumption("factor", "Units age at least %s times as fast on the stands.", plan.acceleration_factor)
      or nil,
  }
end

local function conditions_of(plan, fields)
  local usual = plan.acceleration_factor == 1 and "as in service"
    or format.say("%s times as severe", plan.acceleration_factor)
  return {
    { name = "failure", text = fields.failure or format.say("the reading reaches %s", plan.threshold) },
    { name = "stresses", text = fields.conditions or usual },
    { name = "units", text = format.say("%s, all at once", plan.units) },
    {
      name = "readings",
      text = format.say("%s of each unit, until %s", plan.readings, time_text(plan.duration, fields)),
    },
  }
end

local function instructions_of(plan, context)
  return {
    format.say("Take %s at random from production, and label them.", format.count(plan.units, "unit")),
    "Read each unit before it runs, and then start them all.",
    format.say(
      "Read each unit every %s, with the same instrument and method. Write down the true time of each reading.",
      time_text(plan.times[2], context)
    ),
    "Keep every unit in the record, also one that reaches the threshold. If a unit breaks in another way, stop and "
      .. "consult the customer, since this test says nothing of other failures.",
    format.say("Stop after the readings at %s, and apply the decision rule once.", time_text(plan.duration, context)),
  }
end

local function rule_of(plan, context)
  local weights = lines.weights(plan._places)
  return {
    { text = views.rule(plan, context) .. " The standard deviation is that of a sample, as Excel's STDEV.S gives it." },
    {
      title = format.say(
        "If the readings were on time, a unit's value is the sum of weight times %s",
        plan.value_scale == "log" and "ln(reading)" or "reading"
      ),
      columns = { blocks.timed("time", context), "weight" },
      rows = tables.map(plan.times, function(time, i) return { time, blocks.rounded(weights[i], 7) } end),
    },
  }
end

local function chances_of(plan, context)
  local function role(row)
    return row.life == plan.time and "should fail" or row.life == plan.design_time and "should pass" or ""
  end
  return {
    {
      title = "Exact chances, for products with the planned scatter",
      columns = {
        blocks.timed(format.say("true B%s life", 100 * (1 - plan.reliability)), context),
        "chance of passing",
        "",
      },
      rows = tables.map(plan.operating, function(row)
        local chance = row.accept < 0.001 and { text = "under 0.1%" } or row.accept > 0.999 and { text = "over 99.9%" }
        return { blocks.rounded(row.life, 4), chance or blocks.percent(row.accept, 2), role(row) }
      end),
    },
  }
end

-- The sheet has a column for each time, which read_measurements reads as it is. A wide one is split.
local function sheet_of(plan, context)
  local rows, sheets = {}, {}
  for unit = 1, plan.units do
    rows[unit] = { tostring(unit) }
  end
  for first = 1, plan.readings, MOST_COLUMNS do
    local times = table.move(plan.times, first, math.min(plan.readings, first + MOST_COLUMNS - 1), 1, {})
    local columns = tables.extend({ "unit" }, tables.map(times, function(time) return format.number(time) end))
    sheets[#sheets + 1] = blocks.form(blocks.timed("Readings at each time", context), columns, rows)
  end
  return sheets
end

---@param plan DegradationPlan
---@param fields Fields those of `protocol`
---@return ProtocolContent
local function content(plan, fields)
  local context, terms = { time_unit = fields.time_unit }, { direction = plan._lines.sign }
  for name in TERMS:gmatch("[^ ]+") do
    terms[name] = plan[name]
  end
  return {
    terms = terms,
    summary = summary_of(plan, context),
    assumptions = assumptions_of(plan, fields),
    conditions = conditions_of(plan, fields),
    instructions = instructions_of(plan, context),
    risks = plan.risks,
    if_wrong = plan.if_wrong,
    warnings = warnings.copy({}, plan.warnings, "rests_on_straight_paths"),
    parts = {
      rule = rule_of(plan, context),
      chances = chances_of(plan, context),
      caution = "The straightness of the paths matters most, since each is extended beyond the test.",
      costs = fields.show_costs and views.costs(plan, context) or nil,
      sheet = sheet_of(plan, context),
    },
  }
end

return { degradation_plan = content }
