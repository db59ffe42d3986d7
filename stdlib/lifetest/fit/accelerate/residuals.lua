-- Standardised residuals. Each time t is converted to the reference condition, and its residual is then z = (ln t - mu)
-- / sigma, with the parameters of the life at that condition.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local relation = require "lifetest.fit.accelerate.relation"
local tables = require "lifetest.base.tables"

local residuals = {}

--- Converts the data to the reference condition. A model with profiles gives one part for each level, and any other
--- model gives a single part. `seen` is the part's data before the conversion.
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

--- Returns the function from a time at the reference to its residual. The gamma is not a location-scale family, so its
--- residual is the log cumulative hazard, as the Weibull's is.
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
