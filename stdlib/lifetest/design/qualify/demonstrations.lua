-- The rows for a requirement alone: the cheapest demonstration that allows no failure, one, and two.
local core = require "lifetest.core"
local demonstration = require "lifetest.design.demonstration"
local format = require "lifetest.base.format"
local options = require "lifetest.design.compare_plans.option"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local MOST_ALLOWED_FAILURES, GROWTH = 2, 1.02

-- A test that passes lasts its full time, so that is what is costed. Units beyond the stands wait their turn.
local function row_of(test, fields)
  local stands = math.min(test.units, fields.stands or test.units)
  local duration, costs = test.test_time * math.ceil(test.units / stands), fields.costs
  return {
    kind = "demonstration",
    test = test,
    stands = stands,
    units = test.units,
    duration = duration,
    duration_95 = duration,
    cost = costs.setup + costs.unit * test.units + costs.time * duration,
    risks = { consumer = 1 - test.achieved_confidence },
  }
end

local function is_better(one, other, deadline)
  if not other then return true end
  if math.max(one.duration, other.duration) > deadline then return one.duration < other.duration end
  return one.cost < other.cost
end

-- Sizes are tried until the units alone cost more than the best. Past the stands, only whole rounds can pay.
local function cheapest(stated, fields)
  local costs, deadline, best = fields.costs, fields.deadline or math.huge, nil
  local units, most =
    stated.mtbf and 1 or stated.allowed_failures + 1, stated.mtbf and fields.stands or types.limits.stands
  while units <= most do
    core.checkpoint()
    local row = row_of(demonstration.demonstration(tables.merge(stated, { units = units })), fields)
    if is_better(row, best, deadline) then best = row end
    if best.duration <= deadline and costs.setup + costs.unit * units >= best.cost then break end
    local following = math.max(units + 1, math.floor(units * GROWTH))
    units = fields.stands and following > fields.stands and following + -following % fields.stands or following
  end
  return best
end

--- The row that allows the given number of failures, or else one for each number up to two.
---@param fields lifetest.qualify.fields
---@param spread string? the name of the family's shape
---@param only integer?
---@return lifetest.plan_option[]
return function(fields, spread, only)
  -- The least factor is the one at which a bad product passes most often.
  local factor, rows = schema.ends("qualify", "acceleration_factor", fields.acceleration_factor), {}
  for allowed = only or 0, only or MOST_ALLOWED_FAILURES do
    local stated = {
      reliability = fields.reliability,
      time = fields.time and fields.time / factor,
      mtbf = fields.mtbf and fields.mtbf / factor,
      confidence = fields.confidence,
      allowed_failures = allowed,
      distribution = fields.distribution,
      [spread or "shape"] = fields[spread],
    }
    if not spread then
      stated.distribution, stated.shape = nil, fields.time and 1
    end
    -- Without a shape, nothing can be said of any other time than the required one.
    local is_shapeless = spread and not fields[spread]
    local row = is_shapeless and row_of(demonstration.demonstration(stated), fields) or cheapest(stated, fields)
    row.procedure = format.say(
      "Run %s for %s each%s%s. It passes with %s.",
      format.count(row.units, "unit"),
      format.figure(format.at_least(row.test.test_time), 9),
      row.stands < row.units and format.say(", %s at a time", row.stands) or "",
      fields.mtbf and ", replacing each failure" or "",
      allowed == 0 and "no failure" or "at most " .. format.count(allowed, "failure")
    )
    rows[#rows + 1] = options.new(row, fields.deadline or math.huge)
  end
  return rows
end
