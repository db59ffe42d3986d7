-- Judges the data of a scorecard. Life data have no order, so only the latest round is judged. test_run keeps the
-- order, and judges every round.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.design.scorecard.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local tally = require "lifetest.design.scorecard.tally"
local types = require "lifetest.base.types"

local Status = result.class(declared.classes.scorecard_status)

-- For each line of the card, how many units ended on it and how many are running on it.
local function empty_lines(card)
  return tables.map(card.points, function(points) return { points = points, ended = 0, running = 0 } end)
end

local function count_lives(test, sample)
  local card, rows, lines, doubtful = test.card, core.data_rows(sample._handle), empty_lines(test.card), 0
  local first_interval = rows.exact + rows.suspended
  for row, age in ipairs(rows.time) do
    local count, is_survivor = math.tointeger(rows.count[row]), row > rows.exact and row <= first_interval
    local line = lines[test.is_pass_fail and not is_survivor and 1 or tally.line(card, age)]
    local state = is_survivor and line ~= lines[#lines] and "running" or "ended"
    line[state] = line[state] + count
    if row > first_interval and tally.straddles(card, age, rows.upper[row - first_interval]) then
      doubtful = doubtful + count
    end
  end
  return lines, doubtful
end

local function count_trials(test, given)
  local counts, lines = schema.check(declared["scorecard:status"], given), empty_lines(test.card)
  if not test.is_pass_fail then
    errors.raise("status: this test gives points by age, so it needs life data, and not counts of passes and failures")
  end
  lines[1].ended, lines[2].ended = counts.failed, counts.passed
  return lines
end

local function judge(card, lines)
  local units, running, total, still_possible = 0, 0, 0, 0
  local least, most, size = card.points[1], card.points[#card.points], card.units_per_round
  for _, line in ipairs(lines) do
    units, running = units + line.ended + line.running, running + line.running
    total = total + (line.ended + line.running) * line.points
    still_possible = still_possible + line.running * (most - line.points)
  end
  local round = math.max(1, (units + size - 1) // size)
  local missing = round * size - units
  if round > card.rounds then
    errors.raise(
      "status: this test has at most %s, but the data have %s",
      format.count(card.rounds * size, "unit"),
      units
    )
  elseif running + missing > size then
    errors.raise(
      "status: %s have neither failed nor reached the age %s, which is more than the latest round can hold. "
        .. "Record units that were taken off early in test_run",
      format.count(running, "unit"),
      card.ages[#card.ages]
    )
  end
  return tally.round(card, round, 0, total + missing * least, still_possible + missing * (most - least))
end

local function is_counts(given)
  return types.is_plain_table(given) and (type(given.passed) == "number" or type(given.failed) == "number")
end

---@param test lifetest.scorecard
---@param given any life data, or the counts `passed` and `failed`
---@return lifetest.scorecard_status
return function(test, given)
  local verdict, doubtful = result.new(Status, { test = test }), 0
  if is_counts(given) then
    verdict.lines = count_trials(test, given)
  else
    verdict.data = schema.argument(declared["scorecard:status"], given)
    data.check_from_new("status", verdict.data)
    data.inherit_warnings(verdict, verdict.data)
    verdict.lines, doubtful = count_lives(test, verdict.data)
  end
  local latest = judge(test.card, verdict.lines)
  for _, name in ipairs { "decision", "round", "total", "possible", "accept", "reject" } do
    verdict[name] = latest[name]
  end
  if doubtful > 0 then
    result.warn(
      verdict,
      "straddled_age",
      "For %s, the failure may lie on either side of an age on the card, and has been given the lower points. The "
        .. "consumer's risk still holds, but the producer's risk is higher than stated.",
      format.count(doubtful, "unit")
    )
  end
  return verdict
end
