local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

local function time(value, context) return blocks.text_of(blocks.rounded(value, 4, context.time_unit)) end

local function chance_words(chance)
  return chance > 0.999 and "over 99.9%"
    or chance < 0.001 and "under 0.1%"
    or format.percent(chance, chance > 0.99 and 3 or 2)
end

--- The length of the test, the growth that it plans, and its chance of passing.
---@param plan lifetest.growth_plan
---@param context ViewContext
---@return string
function views.plan_words(plan, context)
  return format.say(
    "Test for %s, over which the MTBF should grow from %s to %s, with about %s failures. The chance of then showing "
      .. "an MTBF of %s with %s confidence is %s.",
    time(plan.test_time, context),
    format.figure(plan.initial_mtbf, 4),
    time(plan.final_mtbf, context),
    format.figure(plan.expected_failures, 2),
    time(plan.required_mtbf, context),
    format.percent(plan.confidence),
    chance_words(plan.chance)
  )
end

local VERDICTS = {
  accept = "Accept: the test shows the required MTBF.",
  reject = "Reject: the test does not show the required MTBF.",
  continue = "Continue: the test has not run its planned time.",
}
local STATES = { ahead = "ahead of the plan", on_plan = "not clearly off the plan", behind = "behind the plan" }

local function progress_words(plan, context)
  local found = plan.progress
  local so_far = format.say("After %s and %s", time(found.time, context), format.count(found.failures, "failure"))
  if not found.mtbf then
    return format.say("%s %s, there are too few for an estimate.", VERDICTS[plan.decision], so_far)
  end
  return format.say(
    "%s %s, the MTBF is %s, and at least %s with %s confidence. The curve has %s there, so growth is %s.",
    VERDICTS[plan.decision],
    so_far,
    time(found.mtbf, context),
    format.figure(found.lower, 4),
    format.percent(plan.confidence),
    format.figure(found.planned_mtbf, 4),
    STATES[found.state]
  )
end

---@param plan lifetest.growth_plan
---@param context ViewContext
---@return string
function views.headline(plan, context)
  if plan.progress then return progress_words(plan, context) end
  local longer = plan.time_to_show
    and format.say(
      " An 80%% chance would take %s, or a goal further above the required MTBF.",
      time(plan.time_to_show, context)
    )
  return views.plan_words(plan, context) .. (longer or "")
end

--- The planned curve as a table.
---@param plan lifetest.growth_plan
---@param context ViewContext
---@return Block
function views.curve_table(plan, context)
  return {
    title = "The planned curve",
    columns = { blocks.timed("time on test", context), "MTBF", "failures so far" },
    rows = tables.map(
      plan.curve,
      function(row)
        return { blocks.rounded(row.time, 4), blocks.rounded(row.mtbf, 3), blocks.rounded(row.failures, 3) }
      end
    ),
  }
end

--- The chance of passing against the true final MTBF, as a table.
---@param plan lifetest.growth_plan
---@param context ViewContext
---@return Block
function views.operating_table(plan, context)
  return {
    title = "Exact chances, at the planned growth rate",
    columns = { blocks.timed("true final MTBF", context), "chance of passing" },
    rows = tables.map(
      plan.operating,
      function(row) return { blocks.rounded(row.mtbf, 4), { value = row.chance, text = chance_words(row.chance) } } end
    ),
  }
end

---@param plan lifetest.growth_plan
---@param context ViewContext
---@return Block[]
function views.growth_plan(plan, context)
  local list = { not context.in_plan and { text = views.headline(plan, context) } or nil }
  list[#list + 1] = plan.progress and { text = "The plan: " .. views.plan_words(plan, context) }
  return tables.extend(list, {
    blocks.facts {
      { "first phase", format.say("%s, at an MTBF of %s", time(plan.initial_time, context), plan.initial_mtbf) },
      { "growth rate", plan.growth_rate },
      { "growth rate so far", plan.progress and blocks.rounded(plan.progress.growth_rate, 2) },
      { "goal", format.say("%s, reached after %s", plan.goal, time(plan.time_to_goal, context)) },
      { "consumer's risk", blocks.percent(plan.consumer_risk, 3) },
    },
    views.curve_table(plan, context),
  })
end

return views
