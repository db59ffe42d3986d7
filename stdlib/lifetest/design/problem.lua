-- Two hypotheses and two risks, checked and in the form that the core reads.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"

---@class Problem
---@field h0 userdata
---@field h1 userdata
---@field producer number?
---@field consumer number?

local problem = {}

problem.SWAPPED = "h1 lasts longer than h0, so short lives accept. Check that the two are not swapped."

local CAUSES = {
  too_large = "h0 and h1 are so close that a test would need millions of units, which is past what can be computed",
  impossible_time = "that life gives times that are impossible under both hypotheses",
}

--- A status of the core, in words.
---@param status string?
---@return string
function problem.cause(status) return CAUSES[status] or format.fill("the computation did not converge (%s)", status) end

--- Passes on a core function's result, or raises for its status.
---@generic T
---@param who string
---@param value T?
---@param status string?
---@return T
function problem.solved(who, value, status)
  local code = status == "impossible_time" and "invalid_input" or CAUSES[status] and status or "no_convergence"
  return value or errors.fail(code, "%s: %s", who, problem.cause(status))
end

---@param who string
---@param pair { producer: number?, consumer: number? }
function problem.check_risks(who, pair)
  if (pair.producer or 0) + (pair.consumer or 0) >= 1 then
    errors.raise(
      "%s: producer_risk and consumer_risk must sum to less than 1, not %s: a coin does as well",
      who,
      pair.producer + pair.consumer
    )
  end
end

local function are_equal(pair)
  for _, p in ipairs { 1e-6, 0.1, 0.5, 0.9, 1 - 1e-6 } do
    local ratio = core.failure_ratio(pair, core.quantile(pair.h0, p))
    if math.abs(ratio) > 1e-12 or math.abs(core.quantile(pair.h1, p) / core.quantile(pair.h0, p) - 1) > 1e-14 then
      return false
    end
  end
  return true
end

---@param who string
---@param fields { h0: Distribution, h1: Distribution, producer_risk: number?, consumer_risk: number? }
---@return Problem
function problem.new(who, fields)
  local pair = {
    h0 = distribution.handle(fields.h0),
    h1 = distribution.handle(fields.h1),
    producer = fields.producer_risk,
    consumer = fields.consumer_risk,
  }
  if are_equal(pair) then errors.raise("%s: h1 is the same distribution as h0, so no test can tell them apart", who) end
  problem.check_risks(who, pair)
  return pair
end

--- The test is valid either way round, but "accept" then means the opposite of what its reader expects.
---@param test Result
---@param pair Problem
function problem.warn_if_swapped(test, pair)
  for _, p in ipairs { 0.01, 0.5, 0.99 } do
    if core.quantile(pair.h1, p) <= core.quantile(pair.h0, p) then return end
  end
  result.warn(test, "swapped_hypotheses", problem.SWAPPED)
end

--- A warning for each true risk that exceeds the stated one.
---@param test SequentialTest|lifetest.prst
---@param slack number the numerical error, relative
---@param advice string
function problem.warn_of_risks(test, slack, advice)
  for _, side in ipairs { "producer", "consumer" } do
    local stated = rawget(test, side .. "_risk")
    if stated and test.risks[side] > stated * (1 + slack) then
      result.warn(
        test,
        "risk_exceeded",
        "The %s%s's risk is %s, which exceeds the stated %s. %s",
        test.assumption and "" or "true ",
        side,
        format.percent(test.risks[side], 4),
        format.percent(stated),
        advice
      )
    end
  end
end

return problem
