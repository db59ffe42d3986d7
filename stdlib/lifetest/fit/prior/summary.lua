-- What a fit says of its priors: each one beside its posterior, and whether the data contradict it.
local beliefs = require "lifetest.fit.prior.beliefs"
local distribution = require "lifetest.life.distribution"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"

local summary = {}

local STANDARD = distribution.normal { mean = 0, sd = 1 }
local CONFLICT_LEVEL = 0.01
-- Data that remove less than this share of a prior's variance are treated as if they had removed this much.
local LEAST_LEARNED = 0.04
local SMALLEST_TAIL = 1e-15
local ROLE_ORDER = { spread = 1, slope = 2, life = 3 }

-- The standard normal value that has as much probability below it as the prior has below this value.
local function normal_score(belief, value)
  local share = belief.distribution:cdf(belief.sign * value)
  return STANDARD:quantile(math.max(SMALLEST_TAIL, math.min(1 - SMALLEST_TAIL, share)))
end

-- Box's check of a prior against the data ("Sampling and Bayes' Inference in Scientific Modelling and Robustness"), in
-- its normal form. On the scale where the prior is standard normal, a posterior of variance v has a centre whose
-- variance is 1 - v if the prior is right.
local function p_value_of(fitted, belief)
  local found = fitted:interval(tables.merge(belief.request, { confidence = 2 * STANDARD:cdf(1) - 1 }))
  local deviation = (normal_score(belief, found.upper) - normal_score(belief, found.lower)) / 2
  local score = normal_score(belief, found.estimate) / math.sqrt(math.max(LEAST_LEARNED, 1 - deviation ^ 2))
  return 2 * STANDARD:cdf(-math.abs(score))
end

local function row_of(fitted, belief)
  return {
    of = belief.name,
    quantile = belief.probability,
    median = beliefs.quantile(belief, 0.5),
    lower = beliefs.quantile(belief, 0.005),
    upper = beliefs.quantile(belief, 0.995),
    distribution = belief.distribution,
    is_negated = belief.sign < 0 or nil,
    p_value = p_value_of(fitted, belief),
  }
end

--- Gives a finished result its field `prior`, and a warning for each prior that the data contradict.
---@param fitted Fit|Acceleration
---@param stated Belief[]
function summary.add(fitted, stated)
  local ordered = tables.sort_by(tables.merge(stated), function(belief) return ROLE_ORDER[belief.role] end)
  fitted.prior = tables.map(ordered, function(belief) return row_of(fitted, belief) end)
  for _, row in ipairs(fitted.prior) do
    if row.p_value < CONFLICT_LEVEL then
      result.warn(
        fitted,
        "prior_conflict",
        "The data contradict the prior for the %s (p %s). The result is a compromise that may suit neither. Find out "
          .. "why they differ before you use it.",
        row.of:gsub("_", " "),
        row.p_value < 0.001 and "< 0.001" or "= " .. format.figure(row.p_value, 2)
      )
    end
  end
end

return summary
