-- The demonstration test of loads.lua, as a kind of test in a comparison.
local core = require "lifetest.core"
local demonstration = require "lifetest.design.demonstration"
local format = require "lifetest.base.format"
local loads = require "lifetest.design.demonstration.loads"
local needs_of = require "lifetest.design.demonstration.needs"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local views = require "lifetest.design.demonstration.view"
local worst = require "lifetest.design.demonstration.worst"

---@param request Request
---@return ExactDesign?
---@return string? reason
local function design(request)
  -- An item that only passes or fails is tried for one unit of time, and is looked at when that is over.
  if request.is_pass_fail then request = tables.merge(request, { inspect_every = 1 }) end
  if not request.has_stands then request = tables.merge(request, { stands = types.limits.stands }) end
  local plan = loads.for_both_risks(request)
  if not plan then
    return nil,
      format.say(
        "No count of failures at one age holds both risks%s.",
        request.max_units and " with " .. format.count(request.max_units, "unit") or ""
      )
  end
  local function hazard(life) return -core.log_reliability(life._handle, plan.time) end
  local function accept(life) return core.pass_probability(plan.allowed, plan.units, -hazard(life)) end
  local _, good = worst.over(request.h0)(hazard)
  local _, bad = worst.over(request.h1)(function(life) return -hazard(life) end)
  local risks = { producer = 1 - accept(good), consumer = accept(bad) }
  return {
    test = demonstration.of_loads(plan, request, hazard(bad), risks),
    stands = plan.stands,
    max_units = plan.units,
    max_duration = plan.duration,
    risks = risks,
    worst = { h0 = good, h1 = bad },
    accept = accept,
    needs = function(life) return needs_of(plan, life, request.inspect_every) end,
  }
end

---@type ExactKind
return {
  name = "demonstration",
  title = "demonstration",
  design = design,
  instruction = function(row, context) return views.instruction(row.test, context) end,
}
