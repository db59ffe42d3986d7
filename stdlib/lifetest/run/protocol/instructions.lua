-- What the technician does, step by step, and the rule that gives the verdict.
local arithmetic = require "lifetest.run.protocol.arithmetic"
local blocks = require "lifetest.render.blocks"
local card_views = require "lifetest.design.scorecard.view"
local format = require "lifetest.base.format"
local run_design = require "lifetest.run.design"
local tables = require "lifetest.base.tables"
local terms = require "lifetest.run.protocol.terms"

local instructions = {}

local function units(count) return format.count(count, "unit") end

local function preparing(context)
  return "Pick the units at random from the product, and give each a name. "
    .. (
      context.failure and "A unit has failed when this is found: " .. context.failure:gsub("%.$", "") .. "."
      or "Agree beforehand what counts as a failure."
    )
end

local function watching(design, context)
  if design.inspect_every then
    return format.say(
      "Inspect the rig after every %s of running. Units are started and taken off only at these visits. Write down "
        .. "each unit that is found failed, with the visit at which it was found.",
      terms.time(design.inspect_every, context)
    )
  end
  return "Write down the age of each unit at the moment when it fails, from its own counter."
end

local function of_card(run, context)
  local steps = card_views.instructions(run.test, context)
  return tables.extend({ preparing(context) }, steps)
end

local function counted_rule(design)
  if design.allowed_failures == 0 then return "Reject at the first failure." end
  return format.say("Reject as soon as there are %s.", format.count(design.allowed_failures + 1, "failure"))
end

local function of_count(run, context)
  local design, time = run.design, terms.time(format.at_least(run.design.test_time), context)
  if design.mtbf then
    return {
      preparing(context),
      format.say("Keep %s running. Repair or replace each unit that fails.", units(run.stands)),
      watching(design, context),
      counted_rule(design),
      format.say(
        "Otherwise accept when the running times of all units add up to %s.",
        terms.total_time(design.units * design.test_time, context)
      ),
    }
  end
  local loads = run.stands < design.units and format.say(", %s at a time", run.stands) or ""
  local accepting = format.say(
    "Accept as soon as %s of the %s %s.",
    design.allowed_failures == 0 and "all" or design.units - design.allowed_failures,
    units(design.units),
    design.is_pass_fail and "have passed" or "have reached " .. time
  )
  if design.is_pass_fail then
    return { preparing(context), format.say("Try %s%s.", units(design.units), loads), counted_rule(design), accepting }
  end
  return {
    preparing(context),
    format.say("Run %s for %s each%s. Do not replace a unit that fails.", units(design.units), time, loads),
    watching(design, context),
    counted_rule(design),
    accepting,
    "Only a unit's own running time counts. If a unit must be taken off early without failing, start a new one in its "
      .. "place, and record that as a departure.",
  }
end

local function keeping_stands(design, context)
  local stands, at = design.stands, design.inspect_every and "at the visit that finds it" or "at once"
  local replacing = run_design.is_of_mtbf(design) and "Repair or replace" or "Replace"
  local words = not stands
      and format.say("Run any number of units. %s a unit that fails as it suits the rig.", replacing)
    or design.max_units == stands and format.say(
      "Start %s together, and do not replace those that fail.",
      units(stands)
    )
    or stands == 1 and "Run one unit at a time, and start the next when it has ended."
    or design.in_batches and format.say(
      "Start %s together, and the next such batch only when all have ended.",
      units(stands)
    )
    or format.say("Keep %s running. %s each failed unit %s.", units(stands), replacing, at)
  if design.withdraw_age then
    words = words
      .. format.say(
        " Take a unit off, and start a new one, when it reaches %s.",
        terms.time(design.withdraw_age, context)
      )
  end
  if design.max_units and design.max_units ~= stands then
    words = words .. format.say(" Start no more than %s in all.", units(design.max_units))
  end
  return words
end

local function of_table(run, context)
  local shape = run.design.h0.shape or 1
  return {
    preparing(context),
    keeping_stands(run.design, context),
    watching(run.design, context),
    shape == 1 and "Keep the total time on test: the sum of the running times of all units, failed ones included."
      or format.say(
        "Keep the total: raise the age of every unit, failed or not, to the power %s, and add these up.",
        shape
      ),
    "At each failure, find the row of the table for the number of failures so far. Reject if the total is no more than "
      .. "that row's rejecting figure.",
    "Accept as soon as the total reaches the accepting figure in the row for the number of failures so far.",
  }
end

-- The moments at which a test is judged. On a rig that is only inspected, each of them is a visit.
local function looks_words(design, context)
  if design.check_every and design.check_every == design.inspect_every then return { "at each visit" } end
  local ending = design.withdraw_age and "failure or withdrawal" or "failure"
  local when = {}
  when[1] = design.checks_events and (design.inspect_every and "at each visit with a " or "at each ") .. ending or nil
  when[#when + 1] = design.check_every and "after every " .. terms.time(design.check_every, context) .. " of running"
  return when
end

local function judging(design, context)
  local when = looks_words(design, context)
  local last = design.test_time and "after " .. terms.time(design.test_time, context) .. " of running"
    or design.failures and format.say("at failure %s", design.failures)
    or design.max_units and "when the last unit has ended"
  if not when[1] then return "The program gives its verdict " .. (last or "as soon as the data are clear") .. "." end
  return format.say(
    "The program judges the test %s.%s",
    format.list(when),
    last and " It gives a verdict " .. last .. " at the latest." or ""
  )
end

local function of_program(run, context)
  local design = run.design
  local steps = { preparing(context), keeping_stands(design, context) }
  steps[#steps + 1] = design.ratio
    and "Run new and reference units at the same stresses. The program says of which product each next unit must be."
  return tables.extend(steps, {
    watching(design, context),
    "Enter every start, the running time and every failure into lifetest, and do what it says next.",
    judging(design, context) .. " Stop when it says Accept or Reject, and not before.",
    "Keep every stand in use, and take no unit off early. Either changes the risks, and the report will say so.",
  })
end

local STEPS = { card = of_card, count = of_count, table = of_table, program = of_program }

--- The numbered instructions.
---@param run TestRun one that has its test
---@param context TermsContext
---@return string[]
function instructions.steps(run, context) return STEPS[arithmetic.rule_of(run)](run, context) end

local function count_rule(run)
  local allowed = run.design.allowed_failures
  return {
    {
      title = "Verdict by the number of failures",
      columns = { "failures", "verdict" },
      rows = {
        { allowed == 0 and "none" or format.say("%s or fewer", allowed), "accept, once the test is complete" },
        { format.say("%s or more", allowed + 1), "reject" },
      },
    },
  }
end

local function table_rule(run, context)
  local test = run.test
  local function time(value) return blocks.rounded(value, 6) or "" end
  local unit = (test.h0.shape or 1) == 1 and context or {}
  local rule = {
    title = "Verdict by the number of failures and the total",
    columns = { "failures", blocks.timed("reject up to", unit), blocks.timed("accept at", unit) },
    rows = tables.map(test.table, function(row) return { row.failures, time(row.reject), time(row.accept) } end),
    is_whole = true,
  }
  if test.max_time < math.huge then return { rule } end
  local last, before = test.table[#test.table], test.table[#test.table - 1]
  local going_on = "Past the last row, both figures rise by %s with each further failure. The test has no fixed end."
  return { rule, { text = format.say(going_on, format.figure(last.accept - before.accept, 6)) } }
end

local function program_rule()
  return {
    {
      text = "This test has no table that a person could apply. The program lifetest judges it, from the ages of all "
        .. "the units, by limits that were fixed with this plan. Its log stores those limits, and the fingerprint on "
        .. "the final report shows that they were the ones used.",
    },
  }
end

local function card_rule(run, context)
  return { card_views.card_table(run.test, context), card_views.rule_table(run.test) }
end

local RULES = { card = card_rule, count = count_rule, table = table_rule, program = program_rule }

--- The decision rule, as tables where it has any.
---@param run TestRun one that has its test
---@param context ViewContext
---@return Block[]
function instructions.rule(run, context) return RULES[arithmetic.rule_of(run)](run, context) end

local SHEET_ROWS = 12

local function sheet_columns(run, context)
  local rule, age = arithmetic.rule_of(run), blocks.timed("age at the end", context)
  if run.design.is_pass_fail then
    return tables.extend(
      { "unit", "date", "passed or failed" },
      rule == "card" and { "points", "total" } or { "failures so far" }
    )
  end
  local columns = { "unit", "date started", "date ended", age, "failed? (yes or no)" }
  return tables.extend(
    columns,
    rule == "card" and { "points", "total" }
      or rule == "count" and { "failures so far", run.design.mtbf and "total time" or nil }
      or rule == "table" and { "failures so far", "total" }
      or { run.design.ratio and "new or reference" or "stand", "program says" }
  )
end

--- A blank sheet with a line for each unit. A scorecard's lines carry their rounds.
---@param run TestRun
---@param context ViewContext
---@return Block[]
function instructions.sheet(run, context)
  local card, most = run.design.card, run.design.max_units or math.huge
  local columns, rows = tables.extend({ card and "round" or "number" }, sheet_columns(run, context)), {}
  table.insert(columns, "initials")
  for i = 1, math.min(most, SHEET_ROWS) do
    rows[i] = { format.figure(card and (i - 1) // card.units_per_round + 1 or i) }
  end
  return {
    blocks.form(most > SHEET_ROWS and "Units (go on, if needed, on a copy of this sheet)" or "Units", columns, rows),
    blocks.form("Verdict", { "accept or reject", "departures from this plan", "name", "date" }, { {} }),
  }
end

return instructions
