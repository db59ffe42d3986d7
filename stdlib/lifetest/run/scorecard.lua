-- The judge of a scorecard. Units belong to rounds in the order in which they were started, and each is judged by its
-- own age. So empty stands, pauses and late withdrawals change only the duration.
--
-- A unit whose line on the card is in doubt earns the points that it is sure of. Lower points can only turn an
-- acceptance into a rejection, so the consumer's risk always holds, and only the producer's risk can rise.
local format = require "lifetest.base.format"
local tally = require "lifetest.design.scorecard.tally"
local timeline = require "lifetest.log.timeline"

local HARSHER = " The consumer's risk still holds, but a good product is more likely to fail than was planned."

-- An item that only passes or fails has not passed until that is entered, however long it has been on the stand.
local function line_of(test, rig, unit, clock)
  local ended = unit.ended
  if test.is_pass_fail and not (ended and ended.to == math.huge) then return 1 end
  return tally.line(test.card, timeline.age_of(rig, unit) + (ended and 0 or clock - rig.clock))
end

local function rounds_at(test, rig, clock)
  local points = test.card.points
  return tally.rounds(test.card, function(index)
    local unit = rig.units[index]
    if not unit then return nil end
    local line = line_of(test, rig, unit, clock)
    return points[line], unit.ended ~= nil or line == #points
  end)
end

local function weigh(test, rig, clock)
  local rounds = rounds_at(test, rig, clock)
  return { decision = rounds[#rounds].decision }
end

-- The rounds that have begun, and a last one that decides without being run.
local function rounds_begun(test, rig)
  local rounds = rounds_at(test, rig, rig.clock)
  local has_begun = #rig.units > (#rounds - 1) * test.card.units_per_round
  if not has_begun and rounds[#rounds].decision == "continue" then rounds[#rounds] = nil end
  return rounds
end

-- The sure total rises only when a running unit reaches an age of the card.
local function wait_to_accept(test, rig, clock)
  local is_wait = { [0] = true }
  for origin in pairs(rig.cohorts) do
    for _, age in ipairs(test.card.ages) do
      is_wait[math.max(0, origin + age - clock)] = true
    end
  end
  for _, wait in ipairs(format.sorted_keys(is_wait)) do
    if weigh(test, rig, clock + wait).decision == "accept" then return wait end
  end
  return math.huge
end

-- The next round starts once the stands are clear. With fewer stands than a round has units, each is refilled at once.
local function vacancies(card, stands, rig)
  local started, size = #rig.units, card.units_per_round
  local left_in_round = -started % size
  if left_in_round == 0 and rig.count.running == 0 and started < card.rounds * size then left_in_round = size end
  return math.max(0, math.min(left_in_round, stands - rig.count.running))
end

local function departure(code, count, template)
  local text = format.fill(template, format.count(count, "unit")) .. HARSHER
  return count > 0 and { code = code, count = count, text = text } or nil
end

local function departures(rig)
  local withdrawn = "The card gives %s that had to be withdrawn early the points of a failure just after that age."
  local straddling = "For %s, the failure may lie on either side of an age on the card, and earns the lower points."
  local list = { departure("unplanned_withdrawal", rig.count.cut_short, withdrawn) }
  list[#list + 1] = departure("straddled_age", rig.evidence or 0, straddling)
  return list
end

---@param test { card: Card, risks: table, is_pass_fail: boolean? }
---@param stands integer?
---@param inspect_every number?
---@return Judge
return function(test, stands, inspect_every)
  local card = test.card
  stands = math.min(stands or card.units_per_round, card.units_per_round)
  local function straddles(from, to) return not test.is_pass_fail and tally.straddles(card, from, to) end
  return {
    bounds = "scorecard",
    risks = test.risks,
    is_by_own_ages = true,
    is_pass_fail = test.is_pass_fail,
    procedure = {
      stands = stands,
      max_units = card.rounds * card.units_per_round,
      withdraw_age = card.ages[#card.ages],
      inspect_every = inspect_every,
      is_continuous = true,
    },
    -- The evidence is the number of failures whose line is in doubt.
    add = function(count, from, to) return (count or 0) + (to < math.huge and straddles(from, to) and 1 or 0) end,
    weigh = function(rig, clock) return weigh(test, rig, clock) end,
    wait_to_accept = function(rig, clock) return wait_to_accept(test, rig, clock) end,
    vacancies = function(rig) return vacancies(card, stands, rig) end,
    rounds = function(rig) return rounds_begun(test, rig) end,
    points_of = function(rig, unit) return card.points[line_of(test, rig, unit, rig.clock)] end,
    is_same_outcome = function(from, to) return not straddles(from, to) end,
    departures = departures,
  }
end
