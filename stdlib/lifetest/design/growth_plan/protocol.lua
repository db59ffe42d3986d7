-- The content of the protocol of a growth plan. run/protocol/ lays it out.
local blocks = require "lifetest.render.blocks"
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local views = require "lifetest.design.growth_plan.view"
local warnings = require "lifetest.base.warnings"

local NO_SOURCE, MOST_RULE_ROWS, MOST_SHEET_ROWS, RULE_COLUMNS = "Stated in the plan", 180, 60, 4
-- The fields of the plan that its fingerprint stands for.
local TERMS = { "test_time", "required_mtbf", "confidence", "initial_mtbf", "initial_time", "growth_rate" }

local function time_text(time, context) return blocks.text_of(blocks.rounded(time, 4, context.time_unit)) end

local function summary_of(plan, context)
  return {
    format.say(
      "The requirement is an MTBF of %s at the end of the test, shown with %s confidence.",
      time_text(plan.required_mtbf, context),
      format.percent(plan.confidence)
    ),
    views.plan_words(plan, context),
    format.say(
      "A product that ends only at the required MTBF passes %s of the time.",
      format.percent(plan.consumer_risk, 2)
    ),
  }
end

local function assumptions_of(plan, fields)
  local sources = fields.sources or {}
  return {
    {
      text = "The failures follow a power-law process from the start of the test to its end. So fixes are made as "
        .. "failures are found, and are not saved up.",
      source = sources.shape or NO_SOURCE,
    },
    { text = "The systems are stressed on test as they are in service.", source = sources.factor or NO_SOURCE },
    {
      text = format.say(
        "For the producer's risk only: the MTBF is %s over the first %s, and then has the growth rate %s.",
        plan.initial_mtbf,
        time_text(plan.initial_time, fields),
        plan.growth_rate
      ),
      source = sources.design or NO_SOURCE,
    },
  }
end

local function conditions_of(plan, fields)
  return {
    { name = "failure", text = fields.failure or "any event that needs a repair" },
    { name = "stresses", text = fields.conditions or "as in service" },
    { name = "test time", text = time_text(plan.test_time, fields) .. ", of all systems together" },
    { name = "failures expected", text = format.figure(plan.expected_failures, 2) },
  }
end

local function instructions_of(plan, context)
  return {
    "Run the systems, and keep the total time that they have run. Time that is spent on repairs does not count.",
    "At each failure, write down that total time, and repair the system.",
    "Find the cause, and fix it in every system as soon as you can. A failure stays in the record after it is fixed.",
    format.say(
      "Stop when the total time is %s, neither sooner nor later, and apply the decision rule once.",
      time_text(plan.test_time, context)
    ),
  }
end

-- Crow's lower bound is the test time times the sum, over his product for that many failures.
local function least_sum(plan, failures)
  local product = errors.solved("protocol", core.crow_product(failures, plan.confidence))
  return blocks.rounded(format.rounded_up(product * plan.required_mtbf / plan.test_time, 4), 4)
end

local function rule_table(plan)
  local reach = 4 * math.sqrt(plan.expected_failures)
  local first = math.max(2, math.floor(plan.expected_failures - math.min(reach, MOST_RULE_ROWS / 2)))
  local height = math.ceil(math.min(MOST_RULE_ROWS, plan.expected_failures + reach + 3 - first) / RULE_COLUMNS)
  local columns, rows = {}, {}
  for column = 0, RULE_COLUMNS - 1 do
    tables.extend(columns, { "failures", "least sum" })
    for row = 1, height do
      local failures = first + column * height + row - 1
      rows[row] = tables.extend(rows[row] or {}, { failures, least_sum(plan, failures) })
    end
  end
  return { title = "The least sum that passes", columns = columns, rows = rows, is_whole = true }
end

local function rule_of(plan, context)
  local template = "The product passes if Crow's lower bound on the final MTBF is at least %s. To check that by hand, "
    .. "take ln(%s / total time) for each failure, and add these up. The sum must reach the one below for that number "
    .. "of failures. For a number that is not listed, growth_plan gives the verdict from the data. With fewer than 2 "
    .. "failures there is no bound, and the test shows nothing."
  return {
    { text = format.say(template, time_text(plan.required_mtbf, context), format.figure(plan.test_time, 4)) },
    rule_table(plan),
    views.curve_table(plan, context),
  }
end

local function sheet_of(plan, context)
  local rows = {}
  local most_likely = math.ceil(plan.expected_failures + 3 * math.sqrt(plan.expected_failures))
  for failure = 1, math.min(MOST_SHEET_ROWS, most_likely) do
    rows[failure] = { tostring(failure) }
  end
  local columns = { "failure", blocks.timed("total time", context), "ln(test time / total time)", "cause", "fix" }
  return { blocks.form("Failures", columns, rows) }
end

---@param plan lifetest.growth_plan
---@param fields Fields those of `protocol`
---@return ProtocolContent
local function content(plan, fields)
  local context, terms = { time_unit = fields.time_unit }, { kind = "growth" }
  for _, name in ipairs(TERMS) do
    terms[name] = plan[name]
  end
  return {
    terms = terms,
    summary = summary_of(plan, context),
    assumptions = assumptions_of(plan, fields),
    conditions = conditions_of(plan, fields),
    instructions = instructions_of(plan, context),
    risks = { producer = 1 - plan.chance, consumer = plan.consumer_risk },
    warnings = warnings.copy({}, plan.warnings),
    parts = {
      rule = rule_of(plan, context),
      chances = { views.operating_table(plan, context) },
      sheet = sheet_of(plan, context),
    },
  }
end

return { growth_plan = content }
