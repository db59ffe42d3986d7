-- The parts of a run's report that show a scorecard's points.
local card_views = require "lifetest.design.scorecard.view"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local words = require "lifetest.run.words"

local views = { signed = card_views.signed }

-- The table of rounds shows only the latest, if there are more than this.
local MOST_ROUNDS = 40

--- Where the total stands, as a sentence that follows another.
---@param run TestRun
---@return string
function views.total_words(run)
  local latest = run.rounds and run.rounds[#run.rounds]
  return latest and " " .. card_views.total_words(latest, run.design.card) or ""
end

--- What the operator should do next with items that only pass or fail.
---@param run TestRun
---@return string
function views.trial_orders(run)
  local function name_if_running(unit) return unit.state == "running" and words.quoted(unit.name) or nil end
  local waiting = tables.map(run.units, name_if_running)
  local how = "`passed NAME` or `failed NAME`"
  if waiting[1] then return format.fill("Enter the result of %s, as %s.", format.list(waiting), how) end
  local count = run.next.start
  return format.fill("Try %s, and enter %s as %s.", format.count(count, "unit"), count == 1 and "it" or "each", how)
end

local function span(least, most)
  if least == most then return card_views.signed(least) end
  return card_views.signed(least).text .. " to " .. card_views.signed(most).text
end

--- Each round's points, and the total after it. A round that is not finished shows the least and the most it can give.
---@param run TestRun
---@return Block?
function views.rounds_table(run)
  local rounds = run.rounds or {}
  local first = math.max(1, #rounds - MOST_ROUNDS + 1)
  local rows = tables.map(table.move(rounds, first, #rounds, 1, {}), function(round)
    local open = round.possible - round.total
    return { round.round, span(round.points, round.points + open), span(round.total, round.possible), round.decision }
  end)
  return rows[1]
    and {
      title = first > 1 and "The latest totals" or "Totals",
      columns = { run.design.card.units_per_round == 1 and "unit" or "round", "points", "total", "verdict" },
      rows = rows,
    }
end

return views
