-- Standardised residuals: each time converted to the reference, as z of the life there.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local relation = require "lifetest.fit.accelerate.relation"
local tables = require "lifetest.base.tables"

local residuals = {}

--- The data at the reference, in parts that each have a condition or else their own stress columns.
---@param model Acceleration
---@return { data: userdata, stress: Condition?, seen: userdata }[]
function residuals.parts(model)
  local related, whole = model._relation, model.data._handle
  if not model._has_profiles then return { { data = core.data_at_reference(related, whole), seen = whole } } end
  return tables.map(
    model._levels,
    function(level)
      return {
        data = core.expose_data(relation.clock(related, level.stress), level.data),
        stress = level.stress,
        seen = level.data,
      }
    end
  )
end

--- The function from a time at the reference to its z. The gamma has no z of its own, and takes the Weibull's.
---@param model Acceleration
---@return fun(time: number): number
function residuals.standardizer(model)
  local life = model._base
  local mu, sigma = distribution.location_and_scale(life)
  return function(time)
    if life._family.has_no_paper then return math.log(-core.log_reliability(life._handle, time)) end
    return ((life._family.is_linear and time or math.log(math.max(0, time - (life.location or 0)))) - mu) / sigma
  end
end

---@param model Acceleration
---@return Fields[]?
function residuals.list(model)
  if not model.data then return nil end
  local related, z_of, list = model._relation, residuals.standardizer(model), {}
  for _, part in ipairs(residuals.parts(model)) do
    local rows, seen = core.data_rows(part.data), core.data_rows(part.seen)
    for row, time in ipairs(rows.time) do
      local interval = row - rows.exact - rows.suspended
      local stress = part.stress and { table.unpack(part.stress) }
        or tables.map(rows.stress, function(column) return column[row] end)
      list[#list + 1] = {
        residual = z_of(rows.upper[interval] or time),
        lower = interval > 0 and z_of(time) or nil,
        status = interval > 0 and "interval" or row <= rows.exact and "failed" or "suspended",
        time = seen.upper[interval] or seen.time[row],
        count = math.tointeger(rows.count[row]),
        stresses = relation.named(related, stress),
      }
    end
  end
  return list
end

return residuals
