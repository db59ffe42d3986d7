-- What the operator should do next. On a rig that is only inspected, that is never a look between two visits.
local outlook = require "lifetest.run.outlook"
local tables = require "lifetest.base.tables"
local timeline = require "lifetest.log.timeline"

-- The units that are at the age of withdrawal, or as near it as a visit that is a little early leaves them.
local function due_at_visit(rig)
  local due, age = {}, rig.judge.procedure.withdraw_age
  if not age then return due end
  local least = age - timeline.withdrawal_slack(rig) - 2 * timeline.TOLERANCE * math.max(age, rig.clock)
  for unit in pairs(rig.running) do
    due[#due + 1] = timeline.age_of(rig, unit) >= least and unit or nil
  end
  return tables.map(tables.sort_by(due, function(unit) return unit.index end), function(unit) return unit.name end)
end

---@param rig Timeline
---@return Orders
return function(rig)
  local orders = outlook.orders(rig)
  if not rig.judge.procedure.inspect_every or rig.verdict or orders.is_behind then return orders end
  orders.withdraw = due_at_visit(rig)
  orders.wait = (orders.withdraw[1] or orders.start > 0) and 0 or timeline.next_visit(rig) - rig.clock
  return orders
end
