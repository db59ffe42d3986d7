-- Finds a card that holds the risks at every life of both hypotheses. The core searches for the cheapest card at a few
-- lives. If some other life in the ranges then has too high a risk, it is added to those few, and the card is adjusted.
local candidate_ages = require "lifetest.design.scorecard.ages"
local core = require "lifetest.core"
local lives = require "lifetest.design.scorecard.lives"
local tables = require "lifetest.base.tables"

---@class FoundCard
---@field card Card
---@field risks { producer: number, consumer: number } the worst over each hypothesis
---@field worst { h0: Distribution, h1: Distribution } the lives that have those risks

local MOST_PASSES = 8
-- The peak of a risk over a range is found to far better than this share of it, which is kept as a margin.
local MARGIN = 1e-6
-- Later passes aim further below the stated risks, by this fraction times (pass - 1)^2, because the worst life moves a
-- little whenever the card changes.
local TIGHTENING = 0.002
-- A card that exceeds a risk by this factor is not adjusted. The search starts again instead.
local FAR_ABOVE = 1.25

local SIDES = {
  { name = "h0", party = "producer", wrong = "reject", is_bad = false },
  { name = "h1", party = "consumer", wrong = "accept", is_bad = true },
}

local function with_risks(request, card)
  local found = { card = card, risks = {}, worst = {} }
  for _, side in ipairs(SIDES) do
    found.worst[side.name], found.risks[side.party] = lives.worst(
      request[side.name],
      function(life) return core.scorecard_outcome(card, life._handle)[side.wrong] end
    )
  end
  return found
end

-- The request's lives under which more than 5% of tests would start a round that cannot end by the deadline.
local function late_lives(request, card, deadline)
  local last_age = card.ages[#card.ages] * (1 - 1e-13)
  return tables.map(card.rounds * last_age > deadline and request.lives or {}, function(member)
    local handle = member.life._handle
    local is_late = core.scorecard_outcome(card, handle).rounds_95 * last_age > deadline
    return is_late and { handle = handle, is_bad = member.side == 1, share = 0 } or nil
  end)
end

-- The lives at which the card breaks the request, and the greatest ratio of a risk to the stated one.
local function offending_lives(request, found, deadline)
  local offending, excess = { late_lives(request, found.card, deadline)[1] }, 0
  for _, side in ipairs(SIDES) do
    local ratio = found.risks[side.party] / request[side.party]
    excess = math.max(excess, ratio)
    if ratio > 1 - MARGIN / 2 then
      offending[#offending + 1] = { handle = found.worst[side.name]._handle, is_bad = side.is_bad, share = 0 }
    end
  end
  return offending, excess
end

--- The cheapest card that the search finds, or else the core's status.
---@param request Request
---@param deadline number by which 95% of tests must end, even if every round runs to the last age
---@return FoundCard?
---@return string? status
return function(request, deadline)
  local searched = tables.extend(lives.for_search(request.h0, false), lives.for_search(request.h1, true))
  local problem = {
    ages = request.is_pass_fail and { 1 } or candidate_ages(searched, deadline, request.inspect_every),
    -- If nothing costs anything, the card with the fewest units is wanted.
    unit_cost = request.costs.unit + request.costs.time > 0 and request.costs.unit or 1,
    time_cost = request.costs.time,
    stands = request.stands,
    max_units = request.max_units,
    deadline = deadline,
    inspect_every = request.is_pass_fail and 1 or request.inspect_every,
  }
  local near
  for pass = 1, MOST_PASSES do
    local share = 1 - MARGIN - TIGHTENING * (pass - 1) ^ 2
    problem.producer, problem.consumer = share * request.producer, share * request.consumer
    local card, status = core.search_scorecard(problem, searched, near)
    if not card then return nil, status end
    local found = with_risks(request, card)
    local offending, excess = offending_lives(request, found, deadline)
    if not offending[1] then return found end
    tables.extend(searched, offending)
    near = excess < FAR_ABOVE and card or nil
  end
  return nil, "no_convergence"
end
