-- Carries a cumulative hazard from one time to another, for a family whose shape lies in a range. In every family here
-- the hazard at the other time moves one way with the shape, so the worst shape is at an end of the range.
local core = require "lifetest.core"
local families = require "lifetest.life.distribution.families"

---@class Extrapolation
---@field family Family
---@field ends number[] the least and the greatest shape

local extrapolation = {}

--- A constant failure rate is a Weibull of shape 1.
---@type Extrapolation
extrapolation.CONSTANT_RATE = { family = families.weibull, ends = { 1, 1 } }

--- The time at which a life reaches a cumulative hazard. For a small hazard, 1 - e^-hazard would lose digits, so the
--- first two terms of its series are used.
---@param handle userdata the core's object for the life
---@param hazard number
---@return number
function extrapolation.time_at_hazard(handle, hazard)
  if hazard < 1e-5 then return core.quantile(handle, hazard * (1 - hazard / 2)) end
  return core.quantile(handle, math.exp(-hazard), true)
end

-- Gives the life that has mu = 0 and this shape, and the time at which that life reaches a cumulative hazard.
local function unit_time(family, shape, hazard)
  local life = core.life(family.name, 0, family.spread.to(shape), 0)
  return life, extrapolation.time_at_hazard(life, hazard)
end

--- The hazard at `to` of the life of this shape that has `hazard` at `from`.
---@param family Family
---@param shape number
---@param hazard number
---@param from number
---@param to number
---@return number
function extrapolation.hazard(family, shape, hazard, from, to)
  if from == to then return hazard end
  if family.name == "weibull" then return hazard * (to / from) ^ shape end
  local life, time = unit_time(family, shape, hazard)
  return -core.log_reliability(life, family.is_linear and time + to - from or time * to / from)
end

--- The time at which that life has the hazard `wanted`.
---@param family Family
---@param shape number
---@param hazard number
---@param from number
---@param wanted number
---@return number
function extrapolation.time(family, shape, hazard, from, wanted)
  if family.name == "weibull" then return from * (wanted / hazard) ^ (1 / shape) end
  local start, reached = select(2, unit_time(family, shape, hazard)), select(2, unit_time(family, shape, wanted))
  return family.is_linear and from + reached - start or from * reached / start
end

--- The greatest (sign 1) or least (-1) value over the range of `hazard` or `time`, and the shape that gives it.
---@param self Extrapolation
---@param sign integer
---@param measure fun(family: Family, shape: number, ...: number): number
---@return number value
---@return number shape
function extrapolation.extreme(self, sign, measure, ...)
  local low, high = measure(self.family, self.ends[1], ...), measure(self.family, self.ends[2], ...)
  if sign * high > sign * low then return high, self.ends[2] end
  return low, self.ends[1]
end

return extrapolation
