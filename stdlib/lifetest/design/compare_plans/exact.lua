-- Adapts a kind of test with exact formulas, such as a demonstration or a scorecard, to a row of a comparison. A test's
-- "needs" are its expected number of units and its duration.
local search = require "lifetest.design.compare_plans.search"
local tables = require "lifetest.base.tables"

---@class ExactDesign
---@field test Result the test to run
---@field stands integer
---@field max_units integer
---@field max_duration number?
---@field risks { producer: number, consumer: number } the worst over each hypothesis
---@field worst { h0: Distribution, h1: Distribution } the lives that have those risks
---@field accept fun(life: Distribution): number the chance of accepting
---@field needs fun(life: Distribution): Needs

---@class ExactKind: Kind
---@field design fun(request: Request): ExactDesign?, string?

local exact = {}

-- Adds the needs at each of the request's lives, and their means over each hypothesis.
local function with_needs(request, found)
  local design = tables.merge(found, { lives = {} })
  design.h0, design.h1 = { units = 0, duration = 0, duration_95 = 0 }, { units = 0, duration = 0, duration_95 = 0 }
  for i, member in ipairs(request.lives) do
    local side, own, accept = "h" .. member.side, found.needs(member.life), found.accept(member.life)
    local mean = design[side]
    mean.units, mean.duration = mean.units + member.share * own.units, mean.duration + member.share * own.duration
    mean.duration_95 = math.max(mean.duration_95, own.duration_95)
    design.lives[i] =
      tables.merge(own, { life = member.life, side = side, risk = side == "h0" and 1 - accept or accept, error = 0 })
  end
  return design
end

--- An exact kind, for the list of kinds.
---@param kind ExactKind
---@return Kind
function exact.kind(kind)
  local function design(request)
    local found, reason = kind.design(request)
    return found and search.costed(request, with_needs(request, found)), reason
  end
  return { name = kind.name, title = kind.title, instruction = kind.instruction, design = design }
end

return exact
