-- The arithmetic of a scorecard: the points that a unit earns, and the verdict that the total gives.

---@class Card
---@field ages number[] rising
---@field points integer[] rising, and one more than the ages
---@field units_per_round integer
---@field rounds integer
---@field accept integer
---@field reject integer
---@field last_accept integer

---@class RoundTally
---@field round integer
---@field points integer the points that the round's units are sure to earn
---@field total integer the total of all the rounds up to this one, if each unit that has not ended failed now
---@field possible integer that total, if each unit that has not ended reached the last age
---@field is_finished boolean whether all the round's units have ended
---@field accept integer the total that accepts in this round
---@field reject integer the total that rejects in this round
---@field decision "accept"|"reject"|"continue"

local tally = {}

--- An age that falls short of one on the card by no more than this share has reached it, since times are rounded.
tally.ROUNDING = 1e-6

-- A failure that is found no later than this share after an age on the card is taken to have come before it.
local LATENESS = 0.01

--- The line of the card for a unit that is known to have reached this age, and no more.
---@param card Card
---@param age number
---@return integer
function tally.line(card, age)
  local line, ages = 1, card.ages
  while ages[line] and age >= ages[line] * (1 - tally.ROUNDING) do
    line = line + 1
  end
  return line
end

--- Whether a failure after the age `from`, and by the age `to`, may lie on either side of one of the card's ages.
---@param card Card
---@param from number
---@param to number
---@return boolean
function tally.straddles(card, from, to)
  local next_age = card.ages[tally.line(card, from)]
  return next_age ~= nil and to > next_age * (1 + LATENESS)
end

--- Judges a round. The verdict comes as soon as the units that have not ended can no longer change it.
---@param card Card
---@param round integer
---@param before integer the total of the earlier rounds
---@param points integer that the round's units are sure of
---@param still_possible integer the further points that those which have not ended could earn
---@return RoundTally
function tally.round(card, round, before, points, still_possible)
  local is_last, total = round >= card.rounds, before + points
  local accept = is_last and card.last_accept or card.accept
  local reject = is_last and card.last_accept - 1 or card.reject
  return {
    round = round,
    points = points,
    total = total,
    possible = total + still_possible,
    is_finished = still_possible == 0,
    accept = accept,
    reject = reject,
    decision = total >= accept and "accept" or total + still_possible <= reject and "reject" or "continue",
  }
end

--- Judges units in the order in which they were started, up to the round that decides or is not finished.
---@param card Card
---@param points_of fun(index: integer): integer?, boolean? the points that a unit is sure of, and whether it has ended;
--- nil for a unit that has not been started
---@return RoundTally[]
function tally.rounds(card, points_of)
  local rounds, total, size = {}, 0, card.units_per_round
  local least, most = card.points[1], card.points[#card.points]
  repeat
    local points, still_possible = 0, 0
    for index = #rounds * size + 1, (#rounds + 1) * size do
      local sure, has_ended = points_of(index)
      points = points + (sure or least)
      if not has_ended then still_possible = still_possible + most - (sure or least) end
    end
    local latest = tally.round(card, #rounds + 1, total, points, still_possible)
    rounds[#rounds + 1], total = latest, latest.total
  until latest.decision ~= "continue" or not latest.is_finished
  return rounds
end

return tally
