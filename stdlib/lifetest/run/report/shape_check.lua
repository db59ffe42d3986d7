-- Whether a run's data contradict the shapes that its test assumes.
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local subjects = require "lifetest.base.subjects"
local terms = require "lifetest.run.protocol.terms"

-- With few failures, the likelihood interval of a shape is too narrow and lies too high. So it is taken at a high
-- confidence, and only from at least this many failures.
local CONFIDENCE, LEAST_FAILURES = 0.99, 2

local function fitted_interval(run, family)
  local fitted = subjects.entry("fit") { distribution = subjects.entry(family.name), data = run.data }
  return fitted:interval { of = family.spread.name, confidence = CONFIDENCE, method = "likelihood" }
end

-- A constant failure rate is a Weibull shape of 1. Data that give no estimate contradict nothing.
local function contradiction(run, assumed)
  local is_constant_rate = assumed.family == "exponential"
  local family = families[is_constant_rate and "weibull" or assumed.family]
  local low, high = assumed.low or 1, assumed.high or 1
  local is_fitted, interval = pcall(fitted_interval, run, family)
  if not is_fitted and not errors.code_of(interval) then error(interval, 0) end
  if not is_fitted or interval.lower <= high and interval.upper >= low then return nil end
  return format.say(
    "The data contradict what the test assumes, so its stated risks may not hold. They put the %s %s between %s and %s "
      .. "(with %s confidence), but the test assumes %s.",
    family.title,
    family.spread.name,
    format.figure(interval.lower, 3),
    format.figure(interval.upper, 3),
    format.percent(CONFIDENCE),
    is_constant_rate and "a constant failure rate, which is a shape of 1"
      or low == high and format.figure(low, 3)
      or format.say("%s to %s", format.figure(low, 3), format.figure(high, 3))
  )
end

--- A warning if the data lie outside the range of every family that the test allows.
---@param run TestRun
---@return string?
return function(run)
  if run.design.ratio or run.failures < LEAST_FAILURES then return nil end
  local first
  for _, assumed in ipairs(terms.families(run.design)) do
    local found = contradiction(run, assumed)
    if not found then return nil end
    first = first or found
  end
  return first
end
