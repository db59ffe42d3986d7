-- Finds the cheapest design of one kind of test: sizes are compared roughly, and the best is then designed in full.
local rigs = require "lifetest.design.rig"

---@class CostedDesign: Design
---@field cost number the mean over both hypotheses
---@field slowest number the longest duration_95
---@field test Result? the test to run, if the kind has a class of its own
---@field accept (fun(life: Distribution): number)? the exact chance of accepting a life, if the kind has a formula
---@field max_duration number? the longest that the test can last, if the kind itself says so

---@class Sizing how the sizes of one kind are tried
---@field unknown string what its design solves for
---@field checks integer? about how often an average test is judged by the clock
---@field procedure fun(size: integer, near: Design?): Procedure with guesses from a design that is near

local search = {}

-- Sizes are first tried in steps of this ratio.
local GROWTH = 1.4

-- Rough costs are noisy, so one is dearer than another only if it is higher by this ratio.
local CLEARLY_DEARER = 1.1

local FINAL_TRIES = 6

-- A risk that may be 1% higher makes a test cheaper by about this many percent.
local COST_OF_RISK = 0.25

-- A simulated design is worth more runs only if they might bring its cost below this share of an exact design's.
local WORTH_OVERTAKING = 0.98

--- Adds the costs to a design.
---@param request Request
---@param design Design?
---@return CostedDesign?
function search.costed(request, design)
  if not design then return nil end
  local costs = request.costs
  for _, needs in ipairs { design.h0, design.h1 } do
    needs.cost = costs.setup + costs.unit * needs.units + costs.time * needs.duration
  end
  ---@cast design CostedDesign
  design.cost, design.slowest =
    (design.h0.cost + design.h1.cost) / 2, math.max(design.h0.duration_95, design.h1.duration_95)
  return design
end

--- Meeting the deadline comes first, then cost. Among those that miss it, the faster is better.
---@param request Request
---@param one CostedDesign?
---@param other CostedDesign?
---@return boolean
function search.is_better(request, one, other)
  if not (one and other) then return one ~= nil end
  if math.max(one.slowest, other.slowest) > request.deadline then return one.slowest < other.slowest end
  return one.cost < other.cost
end

--- Designs a test of one kind on `size` stands, starting from the similar design `near`. A final design keeps the
--- interval between checks of the rough design of the same size.
---@param request Request
---@param kind Sizing
---@param size integer
---@param near Design?
---@param effort string
---@return CostedDesign?
function search.design(request, kind, size, near, effort)
  local procedure = kind.procedure(size, near)
  procedure.max_units, procedure.inspect_every = procedure.max_units or request.max_units, request.inspect_every
  procedure.log_prices = near and near.log_prices
  procedure.check_every = effort ~= "search" and near and near.stands == size and near.check_every or nil
  local aim = { unknown = kind.unknown, checks = kind.checks, effort = effort, may_fail = true }
  return search.costed(request, rigs.design(request.study, procedure, aim))
end

-- The state of a search over sizes: the best design so far, and the latest one, which gives the next its guesses.
local function new_walk(request, kind, least)
  local walk, tried = {}, {}
  function walk.try(size)
    if size < least or size > request.stands or tried[size] then return nil end
    tried[size] = true
    local design = search.design(request, kind, size, walk.latest, "search")
    walk.latest = design or walk.latest
    if search.is_better(request, design, walk.best) then walk.best = design end
    return design
  end
  return walk
end

local function is_on_time(request, design) return design ~= nil and design.slowest <= request.deadline end

-- Tries larger sizes until the cost has clearly turned up, or the units alone would cost more than the best design.
local function walk_up(request, walk, size)
  local costs = request.costs
  while size < request.stands do
    local best = is_on_time(request, walk.best) and walk.best
    if best and size > best.stands * GROWTH and walk.latest.cost > CLEARLY_DEARER * best.cost then return end
    size = math.min(request.stands, math.max(size + 1, math.floor(size * GROWTH)))
    if best and size > best.stands * GROWTH and costs.setup + costs.unit * size > best.cost then return end
    walk.try(size)
  end
end

-- Tries smaller sizes until one is clearly dearer than the best design, or misses the deadline.
local function walk_down(request, walk, size, least)
  walk.latest = walk.best
  while size > least do
    size = math.max(least, math.min(size - 1, math.ceil(size / GROWTH)))
    local design = walk.try(size)
    if walk.best and design ~= walk.best then
      if not is_on_time(request, design) or design.cost > CLEARLY_DEARER * walk.best.cost then return end
    end
  end
end

--- Walks up from the least size, or both ways from that of a similar design, and then closes in on the best size.
---@param request Request
---@param kind Sizing
---@param least integer
---@return CostedDesign? # a rough design
function search.sizes(request, kind, least)
  local walk = new_walk(request, kind, least)
  local first = math.max(least, math.min(request.stands, request.near and request.near.stands or least))
  walk.try(first)
  walk_up(request, walk, first)
  walk_down(request, walk, first, least)
  local step = walk.best and math.ceil(walk.best.stands * (GROWTH - 1) / 2) or 0
  while step >= 1 and step > walk.best.stands / 50 do
    local centre = walk.best.stands
    walk.latest = walk.best
    walk.try(centre - step)
    walk.try(centre + step)
    step = step > 1 and (step + 1) // 2 or 0
  end
  return walk.best
end

--- The final design at the size of a rough one. It allows a margin for the error of its simulated risks, which usually
--- costs a little. Where that costs much, or misses the deadline, larger sizes are tried.
---@param request Request
---@param kind Sizing
---@param rough CostedDesign?
---@return CostedDesign?
function search.finish(request, kind, rough)
  local size, best = rough and rough.stands or request.stands, nil
  for try = 1, FINAL_TRIES do
    local design = search.design(request, kind, size, rough, request.effort)
    if search.is_better(request, design, best) then best = design end
    local is_as_cheap = best
      and is_on_time(request, best)
      and (not rough or try > 2 or best.cost < CLEARLY_DEARER * rough.cost)
    if is_as_cheap or best and best.slowest > 1.5 * request.deadline or size == request.stands then break end
    size = math.min(request.stands, size + math.max(1, size * try // 25))
  end
  return best
end

-- Tunes a design that is judged by the clock again, on more runs. Its risks then have smaller errors, so it needs less
-- of a margin for them, and is cheaper.
local function refined(request, design)
  if not design.check_every or request.study.problem then return design end
  local checks = design.h0.duration // design.check_every + 1
  local aim = { unknown = "prices", checks = checks, effort = "refined", may_fail = true }
  local again = search.costed(request, rigs.design(request.study, design, aim))
  return search.is_better(request, again, design) and again or design
end

-- Whether a simulated design could become clearly cheaper than an exact one if it needed no margin.
local function could_overtake(request, design, exact)
  if not design.errors then return false end
  local error = math.max(design.errors.producer / request.producer, design.errors.consumer / request.consumer)
  return design.cost * (1 - COST_OF_RISK * rigs.MARGIN * error) < WORTH_OVERTAKING * exact.cost
end

--- Refines the best of the simulated designs in its place, unless an exact design would stay the better one anyway.
---@param request Request
---@param designs table<integer, CostedDesign?> by kind
---@param count integer how many kinds there are
function search.refine_best(request, designs, count)
  local best, best_exact = 0, nil
  for i = 1, count do
    local design = designs[i]
    if design and design.accept then
      best_exact = search.is_better(request, design, best_exact) and design or best_exact
    elseif search.is_better(request, design, designs[best]) then
      best = i
    end
  end
  local design = designs[best]
  if design and (search.is_better(request, design, best_exact) or could_overtake(request, design, best_exact)) then
    designs[best] = refined(request, design)
  end
end

return search
