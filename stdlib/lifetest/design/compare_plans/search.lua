-- Finds the cheapest design of one kind of test: sizes are compared roughly, and the best is then designed in full.
local rigs = require "lifetest.design.rig"

---@class CostedDesign: Design
---@field cost number the mean over both sides
---@field slowest number the longest duration_95
---@field test Result? the test to run, if the kind has a class of its own
---@field accept (fun(life: Distribution): number)? the exact chance of accepting a life, if the kind has a formula
---@field max_duration number? the longest that the test can last, if the kind itself says so

---@class Sizing how the sizes of one kind are tried
---@field unknown string what its design solves for
---@field checks integer? about how often an average test is judged by the clock
---@field procedure fun(size: integer, near: Design?): Procedure with guesses from a design that is near

local search = {}

local GROWTH, FINAL_TRIES, MARGIN_COST = 1.4, 6, 1.1

---@param request Request
---@param design Design?
---@return CostedDesign?
function search.costed(request, design)
  if not design then return nil end
  local costs = request.costs
  for _, needs in ipairs { design.h0, design.h1 } do
    needs.cost = costs.setup + costs.unit * needs.units + costs.time * needs.duration
  end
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

--- One size of a kind. The final design keeps the interval between checks of the rough one of its size.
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

--- Tries sizes that grow until the cost has clearly turned up, then closes in on the best.
---@param request Request
---@param kind Sizing
---@param least integer
---@return CostedDesign? # a rough design
function search.sizes(request, kind, least)
  local costs, tried, best, latest = request.costs, {}, nil, nil
  local function try(size)
    if size < least or size > request.stands or tried[size] then return end
    tried[size] = true
    local design = search.design(request, kind, size, latest, "search")
    latest = design or latest
    if search.is_better(request, design, best) then best = design end
  end
  local size = least
  repeat
    try(size)
    local is_last, is_on_time = size == request.stands, best and best.slowest <= request.deadline
    local has_turned = is_on_time and latest.cost > 1.1 * best.cost and size > best.stands * GROWTH
    size = math.min(request.stands, math.max(size + 1, math.floor(size * GROWTH)))
  until is_last
    or has_turned
    or is_on_time and costs.setup + costs.unit * size > best.cost and best.stands * GROWTH < size
  local step = best and math.ceil(best.stands * (GROWTH - 1) / 2) or 0
  while step >= 1 and step > best.stands / 50 do
    local centre = best.stands
    latest = best
    try(centre - step)
    try(centre + step)
    step = step > 1 and (step + 1) // 2 or 0
  end
  return best
end

--- The margin of the final design usually costs a little. Where it costs much, or the deadline, larger sizes are tried.
---@param request Request
---@param kind Sizing
---@param rough CostedDesign?
---@return CostedDesign?
function search.finish(request, kind, rough)
  local size, best = rough and rough.stands or request.stands, nil
  for try = 1, FINAL_TRIES do
    local design = search.design(request, kind, size, rough, request.effort)
    if search.is_better(request, design, best) then best = design end
    local is_on_time = best and best.slowest <= request.deadline
    local is_as_cheap = is_on_time and (not rough or try > 2 or best.cost < MARGIN_COST * rough.cost)
    if is_as_cheap or best and best.slowest > 1.5 * request.deadline or size == request.stands then break end
    size = math.min(request.stands, size + math.max(1, size * try // 25))
  end
  return best
end

--- A design that is judged by the clock, tuned again on more runs. Their smaller errors leave less margin to pay for.
---@param request Request
---@param design CostedDesign
---@return CostedDesign
function search.refined(request, design)
  if not design.check_every or request.study.problem then return design end
  local checks = design.h0.duration // design.check_every + 1
  local aim = { unknown = "prices", checks = checks, effort = "refined", may_fail = true }
  local refined = search.costed(request, rigs.design(request.study, design, aim))
  return search.is_better(request, refined, design) and refined or design
end

return search
