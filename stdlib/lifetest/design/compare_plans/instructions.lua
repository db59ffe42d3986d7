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

local function visits(row, context)
  return row.inspect_every and format.say("Visit the rig every %s. ", time(row.inspect_every, context)) or ""
end

local function replacing(row)
  return row.inspect_every and "replacing failed units at each visit" or "replacing each failure at once"
end

-- Returns the sentence that says when to judge a test that is checked both at events and at regular times.
local function judging(row, context)
  local test = row.test
  if test.check_every == row.inspect_every then return "Judge at each visit." end
  return format.say(
    "Judge at each %s%s, and every %s.",
    row.inspect_every and "visit with a " or "",
    test.withdraw_age and "failure or withdrawal" or "failure",
    time(test.check_every, context)
  )
end

function instructions.fixed(row, context)
  return format.say(
    "%sRun %s to failure, %s at a time, and judge them at the end.",
    visits(row, context),
    units(row.max_units),
    row.stands
  )
end

function instructions.failure_terminated(row, context)
  return format.say(
    "%sStart %s, stop at %sfailure %s, and judge them then.",
    visits(row, context),
    together(row.stands),
    row.inspect_every and "the visit that finds " or "",
    row.test.failures
  )
end

function instructions.time_terminated(row, context)
  return format.say(
    "%sStart %s, stop after %s, and judge them then.",
    visits(row, context),
    together(row.stands),
    time(row.test.test_time, context)
  )
end

function instructions.sequential(row, context)
  if not row.inspect_every then return "Run one unit at a time to failure, and judge after each." .. limit(row) end
  return visits(row, context) .. "Run one unit at a time to failure. " .. judging(row, context) .. limit(row)
end

function instructions.side_by_side(row, context)
  local every = row.test.check_every
  return format.say(
    "%sKeep %s running, %s. %s%s",
    visits(row, context),
    units(row.stands),
    replacing(row),
    every == row.inspect_every and "Judge at each visit, before you replace any."
      or format.say("Every %s, and only then, judge all units.", time(every, context)),
    limit(row)
  )
end

function instructions.fixed_duration(row, context)
  return format.say(
    "%sKeep %s running for %s, %s, and judge them at the end.%s",
    visits(row, context),
    units(row.stands),
    time(row.test.test_time, context),
    replacing(row),
    limit(row)
  )
end

function instructions.batches(row, context)
  return format.say(
    "%sStart %s, and another such batch only when all have failed. %s%s",
    visits(row, context),
    together(row.stands),
    judging(row, context),
    limit(row)
  )
end

function instructions.withdrawn_at_age(row, context)
  return format.say(
    "%sKeep %s running, replacing each one when it %s or reaches an age of %s. %s%s",
    visits(row, context),
    units(row.stands),
    row.inspect_every and "is found failed" or "fails",
    time(row.test.withdraw_age, context),
    judging(row, context),
    limit(row)
  )
end

return instructions
