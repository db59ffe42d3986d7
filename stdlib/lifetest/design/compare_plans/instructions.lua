-- How to run each kind of test that is judged by a likelihood ratio, in words for the operator.
local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"

---@type table<string, fun(row: lifetest.plan_option, context: ViewContext): string>
local instructions = {}

local function units(count) return format.count(count, "unit") end

local function together(count) return units(count) .. (count > 1 and " together" or "") end

local function time(value, context) return blocks.rounded(value, 9, context.time_unit).text end

local function limit(row)
  return row.max_units and format.say(" Start no more than %s in all.", units(row.max_units)) or ""
end

local function judging(test, context)
  return format.say(
    "Judge at each %s, and every %s.",
    test.withdraw_age and "failure or withdrawal" or "failure",
    time(test.check_every, context)
  )
end

function instructions.fixed(row)
  return format.say("Run %s to failure, %s at a time, and judge them at the end.", units(row.max_units), row.stands)
end

function instructions.failure_terminated(row)
  return format.say("Start %s, stop at failure %s, and judge them then.", together(row.stands), row.test.failures)
end

function instructions.time_terminated(row, context)
  return format.say(
    "Start %s, stop after %s, and judge them then.",
    together(row.stands),
    time(row.test.test_time, context)
  )
end

function instructions.sequential(row)
  return "Run one unit at a time to failure, and judge after each." .. limit(row)
end

function instructions.side_by_side(row, context)
  return format.say(
    "Keep %s running, replacing each failure at once. Every %s, and only then, judge all units.%s",
    units(row.stands),
    time(row.test.check_every, context),
    limit(row)
  )
end

function instructions.fixed_duration(row, context)
  return format.say(
    "Keep %s running for %s, replacing each failure at once, and judge them then.%s",
    units(row.stands),
    time(row.test.test_time, context),
    limit(row)
  )
end

function instructions.batches(row, context)
  return format.say(
    "Start %s, and another such batch only when all have failed. %s%s",
    together(row.stands),
    judging(row.test, context),
    limit(row)
  )
end

function instructions.withdrawn_at_age(row, context)
  return format.say(
    "Keep %s running, replacing each one when it fails or reaches an age of %s. %s%s",
    units(row.stands),
    time(row.test.withdraw_age, context),
    judging(row.test, context),
    limit(row)
  )
end

return instructions
