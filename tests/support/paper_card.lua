-- A scorecard as its printed rule describes it. This shares no code with the product, and reads only the card.
local paper = {}

--- The points of a unit with this life.
function paper.points(card, life)
  for line, age in ipairs(card.ages) do
    if life < age then return card.points[line] end
  end
  return card.points[#card.points]
end

local function limits(card, round)
  if round < card.rounds then return card.accept, card.reject end
  return card.last_accept, card.last_accept - 1
end

local function after_unit(card, cdf, totals)
  local later, before = {}, 0
  for line, points in ipairs(card.points) do
    local failed = card.ages[line] and cdf(card.ages[line]) or 1
    for total, chance in pairs(totals) do
      later[total + points] = (later[total + points] or 0) + chance * (failed - before)
    end
    before = failed
  end
  return later
end

-- Whether a round that starts from this total could end in more than one way.
local function is_worth_starting(card, round, total)
  local accept, reject = limits(card, round)
  local size = card.units_per_round
  return total + size * card.points[1] < accept and total + size * card.points[#card.points] > reject
end

--- The exact chance of accepting and the mean units, from a table of totals that grows one unit at a time.
function paper.chain(card, cdf)
  local totals, accepted, units = { [0] = 1 }, 0, 0
  for round = 1, card.rounds do
    for total, chance in pairs(totals) do
      units = units + (is_worth_starting(card, round, total) and chance * card.units_per_round or 0)
    end
    for _ = 1, card.units_per_round do
      totals = after_unit(card, cdf, totals)
    end
    local accept, reject = limits(card, round)
    for total, chance in pairs(totals) do
      accepted = accepted + (total >= accept and chance or 0)
      if total >= accept or total <= reject then totals[total] = nil end
    end
  end
  return accepted, units
end

-- The moments of a round at which the technician learns something: each failure or visit, and each age of the card.
local function moments(card, lives, every)
  local times = { table.unpack(card.ages) }
  for _, life in ipairs(lives) do
    times[#times + 1] = life < card.ages[#card.ages] and (every and math.ceil(life / every) * every or life) or nil
  end
  table.sort(times)
  return times
end

-- Gives the round's verdict, the total and the time. The round stops as soon as its verdict is certain.
local function run_round(card, round, total, lives, every)
  local accept, reject = limits(card, round)
  for _, time in ipairs(moments(card, lives, every)) do
    local least, most = total, total
    for _, life in ipairs(lives) do
      least = least + paper.points(card, math.min(life, time))
      most = most + paper.points(card, life <= time and life or math.huge)
    end
    local verdict = least >= accept and "accept" or most <= reject and "reject" or least == most and "continue"
    if verdict then return verdict, least, time end
  end
end

--- Runs one test on the lives that `draw` gives. It returns the verdict, the units started and the duration.
function paper.run(card, draw, every)
  local total, duration = 0, 0
  for round = 1, card.rounds do
    if not is_worth_starting(card, round, total) then
      return total + card.units_per_round * card.points[1] >= limits(card, round) and "accept" or "reject",
        (round - 1) * card.units_per_round,
        duration
    end
    local lives = {}
    for i = 1, card.units_per_round do
      lives[i] = draw()
    end
    local verdict, after, time = run_round(card, round, total, lives, every)
    total, duration = after, duration + time
    if verdict ~= "continue" then return verdict, round * card.units_per_round, duration end
  end
end

--- A Weibull distribution function and a way to draw from it, for the life with this B10.
function paper.weibull(b10, shape)
  local hazard = -math.log(0.9)
  local function cdf(time) return 1 - math.exp(-hazard * (time / b10) ^ shape) end
  return cdf, function() return b10 * (-math.log(1 - math.random()) / hazard) ^ (1 / shape) end
end

return paper
