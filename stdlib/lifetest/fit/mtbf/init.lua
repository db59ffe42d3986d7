-- Failures at a constant rate are a Poisson process, so the time of the r-th, over the MTBF, is a gamma of shape r.
-- A test that stopped at a time ended before failure r + 1, which gives its lower bound.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.fit.mtbf.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"

-- One FIT is one failure in this many hours.
local FIT_HOURS = 1e9

local Mtbf = result.class(declared.classes.mtbf)

local function totals(fields)
  if not fields.data then
    schema.need("mtbf", fields, { "time", "failures" }, "unless data are given")
    return fields.units == 1 and fields.time or 1.0 * fields.time * fields.units, fields.failures
  end
  schema.forbid("mtbf", fields, { "time", "failures", "units" }, "beside data")
  if fields.data.in_intervals > 0 then
    errors.raise("mtbf: the data have intervals, so their total time is unknown. Fit the exponential")
  end
  local time = core.total_time(fields.data._handle, 1, 1)
  return time > 0 and time or errors.raise("mtbf: no unit has run yet"), fields.data.failed
end

---@param given lifetest.mtbf.fields
---@return lifetest.mtbf
local function mtbf(given)
  local fields = schema.check(declared.mtbf, given)
  local time, failures = totals(fields)
  if failures == 0 and fields.stopped == "failure" then
    errors.raise('mtbf: a test without a failure did not stop at one. Give stopped = "time"')
  end
  local tail = (1 - fields.confidence) / (fields.side == "both" and 2 or 1)
  local least, most = schema.ends("mtbf", "acceleration_factor", fields.acceleration_factor)
  local function bound(count, is_lower)
    local in_service = 1.0 * time * (is_lower and least or most)
    return count > 0 and in_service / core.quantile(distribution.unit_gamma(count), tail, is_lower) or math.huge
  end
  local found = result.new(Mtbf, {
    estimate = time / failures * least,
    lower = fields.side == "upper" and 0 or bound(failures + (fields.stopped == "time" and 1 or 0), true),
    upper = fields.side == "lower" and math.huge or bound(failures, false),
    time = time,
    acceleration_factor = rawget(fields, "acceleration_factor") and least,
    failures = failures,
    confidence = fields.confidence,
    side = fields.side,
    stopped = fields.stopped,
  })
  found.fit_rate =
    { estimate = FIT_HOURS / found.estimate, lower = FIT_HOURS / found.upper, upper = FIT_HOURS / found.lower }
  if fields.data then data.inherit_warnings(found, fields.data) end
  return found
end

return { mtbf = mtbf }
