-- A scorecard in words and tables. The protocol and a run's report use the same ones.
local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local views = {}

local function age_text(age, context) return blocks.rounded(age, 12, context.time_unit).text end

--- Points as a cell, with a plus sign where they are positive.
---@param points integer
---@return { value: number, text: string }
function views.signed(points) return { value = points, text = (points > 0 and "+" or "") .. format.figure(points) } end

local function signed_text(points) return views.signed(points).text end

--- What happened to a unit that ends on a line of the card.
---@param test lifetest.scorecard
---@param line integer
---@param context ViewContext
---@return string
function views.line_words(test, line, context)
  if test.is_pass_fail then return line == 1 and "fails" or "passes" end
  local from, to = test.card.ages[line - 1], test.card.ages[line]
  if not to then return (test.inspect_every and "is still running at " or "reaches ") .. age_text(from, context) end
  if test.inspect_every then
    local after = from and format.say("after %s, and ", format.figure(from, 12)) or ""
    return format.say("is found failed %sat or before %s", after, age_text(to, context))
  end
  local reached = from and format.say("reaches %s, but ", format.figure(from, 12)) or ""
  return format.say("%sfails before %s", reached, age_text(to, context))
end

--- The points that a unit earns, as a table.
---@param test lifetest.scorecard
---@param context ViewContext
---@return Block
function views.card_table(test, context)
  return {
    title = "Points for each unit",
    columns = { "the unit", "points" },
    rows = tables.map(
      test.card.points,
      function(points, line) return { views.line_words(test, line, context), views.signed(points) } end
    ),
  }
end

local function step_noun(card) return card.units_per_round == 1 and "unit" or "round" end

--- The verdict that each total gives, as a table.
---@param test lifetest.scorecard
---@return Block
function views.rule_table(test)
  local card, rows = test.card, {}
  local function add(after, accept, reject, otherwise)
    rows[#rows + 1] = { after, signed_text(accept) .. " or more", signed_text(reject) .. " or less", otherwise }
  end
  local noun = step_noun(card)
  if card.rounds > 1 then
    local earlier = card.rounds == 2 and noun .. " 1" or format.say("%ss 1 to %s", noun, format.figure(card.rounds - 1))
    add(earlier, card.accept, card.reject, "start the next " .. noun)
  end
  add(format.say("%s %s, the last", noun, format.figure(card.rounds)), card.last_accept, card.last_accept - 1, "")
  local columns = { "after", "accept", "reject", "otherwise" }
  return { title = "Verdict by the total of all points", columns = columns, rows = rows }
end

local function starting_words(test, context)
  local card = test.card
  local size, last_age = card.units_per_round, age_text(card.ages[#card.ages], context)
  if test.is_pass_fail then
    return size == 1 and "Try one unit at a time." or format.say("Try units in rounds of %s.", format.figure(size))
  end
  if size == 1 then return format.say("Run one unit at a time, until it fails or reaches %s.", last_age) end
  return format.say(
    "Start %s of %s together, and run each unit until it fails or reaches %s.",
    card.rounds == 1 and "one round" or "a round",
    format.count(size, "unit"),
    last_age
  )
end

local function verdict_words(card)
  if card.rounds == 1 then
    return format.say("Accept if the total is %s or more, and otherwise reject.", signed_text(card.last_accept))
  end
  return format.say(
    "After each %s, accept if the total is %s or more, and reject if it is %s or less. After %s %s, accept if it is "
      .. "%s or more, and otherwise reject.",
    step_noun(card),
    signed_text(card.accept),
    signed_text(card.reject),
    step_noun(card),
    format.figure(card.rounds),
    signed_text(card.last_accept)
  )
end

--- The whole test in a few sentences, for a row of a comparison.
---@param test lifetest.scorecard
---@param context ViewContext
---@return string
function views.summary(test, context)
  local card = test.card
  local earnings = tables.map(card.points, function(points, line)
    if test.is_pass_fail then return signed_text(points) .. " if it " .. views.line_words(test, line, context) end
    local age = card.ages[line] and format.figure(card.ages[line], 12)
    local failing = test.inspect_every and (line == 1 and "if found failed by" or "by")
      or (line == 1 and "if it fails before" or "before")
    return age and format.say("%s %s %s", signed_text(points), failing, age) or signed_text(points) .. " if it lasts"
  end)
  return format.say(
    "%s A unit earns %s. %s",
    starting_words(test, context),
    table.concat(earnings, "; "),
    verdict_words(card)
  )
end

-- On an inspected rig the card's lines include their later age, so a failure "now" would be read from the line before.
local function unfinished_words(test)
  if not test.inspect_every then
    return "failed now", "A unit that cannot be finished earns the points of a failure at the age that it reached."
  end
  return "were found failed at the next visit",
    "If a unit cannot be finished, or is found failed when a visit was missed or off schedule, score it as found "
      .. "failed at the first visit that was due after it was last seen running."
end

--- Instructions that a technician can follow with the two tables and no computer.
---@param test lifetest.scorecard
---@param context ViewContext
---@return string[]
function views.instructions(test, context)
  local card, steps = test.card, { starting_words(test, context) }
  steps[#steps + 1] = test.inspect_every
    and format.say(
      "Look at the rig every %s. Write down the age at which each unit is first found failed.",
      age_text(test.inspect_every, context)
    )
  tables.extend(steps, {
    "Give each unit its points from the table, and add them to the total. The total starts at 0, and is never reset.",
    verdict_words(card),
  })
  if test.is_pass_fail then
    if card.units_per_round > 1 then table.insert(steps, "Stop if the rest of a round cannot change the verdict.") end
    return steps
  end
  local worst_case, unfinished = unfinished_words(test)
  return tables.extend(steps, {
    format.say(
      "Stop early if the verdict is certain. Accept if the total would accept even if every running unit %s. Reject "
        .. "if it would reject even if every running unit reached the last age. Otherwise finish the %s.",
      worst_case,
      step_noun(card)
    ),
    "Only a unit's own running time counts. If a stand breaks, pause its unit or move it to another stand. "
      .. unfinished
      .. " Record that as a departure.",
  })
end

---@param test lifetest.scorecard
---@param context ViewContext
---@return Block[]
function views.scorecard(test, context)
  return {
    views.card_table(test, context),
    views.rule_table(test),
    { steps = views.instructions(test, context) },
    blocks.facts {
      { "producer's risk", blocks.percent(test.risks.producer) },
      { "consumer's risk", blocks.percent(test.risks.consumer) },
      { "those hold if", test.assumption },
      { "most units", test.max_units },
      { "longest duration", not test.is_pass_fail and blocks.time(test.max_duration, context) },
    },
  }
end

--- Where a round stands against its limits, as a sentence.
---@param round { round: integer, total: integer, possible: integer, accept: integer, reject: integer }
---@param card Card?
---@return string
function views.total_words(round, card)
  local place = format.say("%s %s", card and step_noun(card) or "round", format.figure(round.round))
  local least, most = signed_text(round.total), signed_text(round.possible)
  return format.say(
    "%s; %s or more accepts, and %s or less rejects.",
    round.possible == round.total and format.say("After %s the total is %s", place, least)
      or format.say("With %s the total will be from %s to %s", place, least, most),
    signed_text(round.accept),
    signed_text(round.reject)
  )
end

---@param status lifetest.scorecard_status
---@param context ViewContext
---@return Block[]
function views.scorecard_status(status, context)
  local rows = tables.map(status.lines, function(line, i)
    local sum = views.signed((line.ended + line.running) * line.points)
    return { views.line_words(status.test, i, context), views.signed(line.points), line.ended, line.running, sum }
  end)
  return {
    { text = format.capital(status.decision) .. ". " .. views.total_words(status, status.test.card) },
    { title = "Points so far", columns = { "the unit", "points", "ended", "running", "sum" }, rows = rows },
  }
end

return views
