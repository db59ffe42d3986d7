-- Designs the rows of `qualify` for a requirement that has no design value. They are the cheapest demonstrations that
-- allow 0, 1 and 2 failures, and the one that puts a unit on every stand. A test that passes lasts its full time, so
-- its cost is for that time.
local demonstration = require "lifetest.design.demonstration"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local hypotheses = require "lifetest.design.rig.hypotheses"
local loads = require "lifetest.design.demonstration.loads"
local options = require "lifetest.design.compare_plans.option"
local requirements = require "lifetest.design.qualify.requirement"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local views = require "lifetest.design.demonstration.view"

---@class Showing a requirement, prepared for the search
---@field fields Requirement
---@field limits Limits
---@field factor number the least acceleration factor, at which a bad product passes most often
---@field h1 Hypothesis the bad product under the test conditions
---@field is_shapeless boolean no shape is given, so nothing can be said of any time but the required one

local demonstrations = {}

local WHO, MOST_ALLOWED_FAILURES = "qualify", 2

local function prepared(fields)
  local spread = requirements.spread_of(fields.families[1])
  local is_shapeless = fields.is_pass_fail or spread ~= nil and not fields[spread]
  local known = is_shapeless and requirements.with(fields, { families = { families.exponential } }) or fields
  local h1 = requirements.comparison_fields(known).h1
  local resolved, factor = { h0 = h1, h1 = h1 }, schema.ends(WHO, "acceleration_factor", fields.acceleration_factor)
  if factor ~= 1 then hypotheses.accelerate(resolved, factor) end
  return {
    fields = fields,
    limits = {
      who = WHO,
      costs = fields.costs,
      stands = fields.stands or types.limits.stands,
      deadline = fields.deadline or math.huge,
      max_units = fields.max_units,
      inspect_every = fields.inspect_every,
    },
    factor = factor,
    h1 = resolved.h1,
    is_shapeless = is_shapeless,
  }
end

-- The fields of `demonstration` for one family, in time on the stands.
local function stated_for(showing, family, allowed)
  local fields, factor, spread = showing.fields, showing.factor, requirements.spread_of(family)
  local stated = { confidence = fields.confidence, allowed_failures = allowed }
  if fields.mtbf then return tables.merge(stated, { mtbf = fields.mtbf / factor }) end
  stated.reliability, stated.time = fields.reliability, fields.time / factor
  if showing.is_shapeless then return stated end
  if not spread then return tables.merge(stated, { shape = 1 }) end
  stated.distribution, stated[spread] = subjects.entry(family.name), fields[spread]
  if family.is_linear and factor ~= 1 then
    local low, high = schema.ends(WHO, spread, fields[spread])
    stated[spread] = { low / factor, high / factor }
  end
  return stated
end

-- Designs the test when no shape is given. Each unit runs for the required time, or until the first visit after it, so
-- nothing is extrapolated.
local function shapeless_test(showing, allowed)
  local stated = stated_for(showing, showing.fields.families[1], allowed)
  stated.time = loads.at_visit(stated.time, showing.limits.inspect_every)
  local test = demonstration.demonstration(stated)
  if test.units > (showing.limits.max_units or math.huge) then return nil end
  return test, loads.new(showing.limits, test.units, allowed, test.test_time)
end

-- Failed units are replaced, so only the total time matters. At visits, each failure loses one interval of it.
local function mtbf_test(showing, allowed, units)
  local limits, stated = showing.limits, stated_for(showing, families.exponential, allowed)
  local total = demonstration.demonstration(tables.merge(stated, { units = 1 })).total_time
  local function plan_of(count)
    local time = (total + allowed * (limits.inspect_every or 0)) / count
    return loads.new(limits, count, allowed, loads.at_visit(time, limits.inspect_every))
  end
  local most = math.min(limits.stands, (limits.max_units or math.huge) - allowed)
  local plan = units and plan_of(units) or loads.cheapest(tables.merge(limits, { max_units = most }), 1, plan_of)
  return plan and demonstration.demonstration(tables.merge(stated, { units = plan.units })), plan
end

-- Returns the demonstration for a plan. Of several families, it takes the one under which the plan proves the least.
local function test_of_plan(showing, plan)
  local tests = tables.map(showing.fields.families, function(family)
    local stated = tables.merge(stated_for(showing, family, plan.allowed), { units = plan.units })
    if showing.limits.inspect_every then
      stated.test_time, stated.confidence = plan.time, nil
    end
    return demonstration.demonstration(stated)
  end)
  local function shown(test) return showing.limits.inspect_every and test.achieved_confidence or -test.test_time end
  return tables.sort_by(tests, shown)[1]
end

local function life_test(showing, allowed, units)
  local limits = showing.limits
  local shortest = loads.shortest_time(limits, showing.h1, 1 - showing.fields.confidence)
  local function plan_of(count)
    local time = shortest(count, allowed)
    return time > 0 and loads.new(limits, count, allowed, time) or nil
  end
  local plan = units and plan_of(units) or loads.cheapest(limits, allowed + 1, plan_of)
  local test = plan and test_of_plan(showing, plan)
  return test, test and loads.new(limits, test.units, allowed, test.test_time)
end

local function instruction(row, context) return views.instruction(row.test, context) end

local function title_of(allowed, fills_stands)
  if fills_stands then return "one unit on each stand" end
  return allowed == 0 and "no failure allowed" or format.count(allowed, "failure") .. " allowed"
end

local function row_of(showing, allowed, fills_stands)
  local fields = showing.fields
  local kind = { name = "demonstration", title = title_of(allowed, fills_stands), instruction = instruction }
  ---@type fun(showing: Showing, allowed: integer, units: integer?): Demonstration?, Loads?
  local design = showing.is_shapeless and shapeless_test or fields.mtbf and mtbf_test or life_test
  local test, plan = design(showing, allowed, fills_stands and fields.stands or nil)
  if not (test and plan) then
    return options.infeasible(kind, format.say("It needs more than %s.", format.count(fields.max_units, "unit")))
  end
  test.stands, test.inspect_every, test.is_pass_fail = plan.stands, fields.inspect_every, fields.is_pass_fail
  return options.new(kind, {
    test = test,
    cost = plan.cost,
    stands = plan.stands,
    units = plan.units,
    duration = plan.duration,
    duration_95 = plan.duration,
    hardest = { units = plan.units, duration = plan.duration, cost = plan.cost },
    max_units = plan.units + (fields.mtbf and allowed or 0),
    max_duration = plan.duration,
    risks = { consumer = 1 - test.achieved_confidence },
    requirement = requirements.described(fields),
    h1 = showing.h1,
    consumer_risk = 1 - fields.confidence,
    inspect_every = fields.inspect_every,
    fills_stands = fills_stands or allowed == 0 and plan.units == fields.stands or nil,
    _accept = function(life) return demonstration.accept(test, life) end,
    _has_no_shape = showing.is_shapeless,
  }, showing.limits.deadline)
end

--- The cheapest row that allows a given number of failures.
---@param fields Requirement
---@param allowed integer
---@return Option
function demonstrations.allowing(fields, allowed) return row_of(prepared(fields), allowed) end

--- All the rows.
---@param fields Requirement
---@return Option[]
function demonstrations.rows(fields)
  local showing, rows = prepared(fields), {}
  for allowed = 0, MOST_ALLOWED_FAILURES do
    rows[#rows + 1] = row_of(showing, allowed)
  end
  local can_fill = fields.stands and not showing.is_shapeless and fields.stands <= (fields.max_units or math.huge)
  if can_fill and not rows[1].fills_stands then rows[#rows + 1] = row_of(showing, 0, true) end
  return rows
end

return demonstrations
