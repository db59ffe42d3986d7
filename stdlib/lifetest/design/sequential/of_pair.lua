-- The sequential test of two lives that are known exactly, whose risks come from a recursion.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local problem = require "lifetest.design.problem"
local result = require "lifetest.base.result"
local rule = require "lifetest.design.sequential.rule"

local of_pair = {}

local ACCURACY = 1e-4

local function warn_of_accuracy(target, error)
  if error > ACCURACY then
    result.warn(
      target,
      "numerical_error",
      'The numerical error could only be brought down to about %s. Check the figures with method = "simulate".',
      format.figure(error, 2)
    )
  end
end

---@param test SequentialTest
---@param previous lifetest.step?
---@param time number
---@return Standing
function of_pair.standing_after(test, previous, time)
  local standing, increment =
    core.bounds_at(test._rule, previous and previous.n + 1 or 1), core.failure_ratio(test._problem, time)
  standing.log_ratio = (previous and previous.log_ratio or 0) + increment
  standing.decision = core.decide(standing, standing.log_ratio)
  return standing
end

---@param test SequentialTest
---@param last lifetest.step?
---@return { from: number, to: number, decision: string }[]
function of_pair.outlook(test, last)
  return core.next_failure(test._problem, last and last.log_ratio or 0, core.bounds_at(test._rule, #test.steps + 1))
end

---@param test SequentialTest
---@param life userdata
---@param fields table<string, any>
---@return lifetest.performance
function of_pair.performance(test, life, fields)
  local pair = assert(test._problem)
  local performance
  if fields.method == "wald" then
    local described = core.describe_rule(test._rule)
    local is_corridor = described.count == 1 and described.first.accept < 0 and described.first.reject > 0
    performance = rule.wald_performance(
      "performance",
      pair,
      is_corridor and described.first or core.wald_bounds(pair),
      life,
      fields.accept
    )
    performance.warnings = {}
    if test.max_units then
      result.warn(performance, "limit_ignored", "Wald's approximation is for constant bounds, and ignores max_units.")
    end
  elseif fields.method == "simulate" then
    performance = problem.solved("performance", core.simulate_rule(pair, test._rule, life, fields.runs, fields.seed))
  else
    performance = problem.solved("performance", core.rule_performance(pair, test._rule, life, true))
    performance.warnings = {}
    if not performance.units_99 then
      local text = 'The test is too long for its percentiles to be computed. Use method = "simulate".'
      result.warn(performance, "no_percentiles", text)
    end
    warn_of_accuracy(performance, performance.error)
  end
  performance.method = fields.method
  return performance
end

-- The true risks, the expected units and the numerical error; or nil and the core's status.
local function evaluate(pair, bounds)
  local under_h0, cause = core.rule_performance(pair, bounds, pair.h0)
  if not under_h0 then return nil, cause end
  local under_h1, other_cause = core.rule_performance(pair, bounds, pair.h1)
  if not under_h1 then return nil, other_cause end
  return { producer = under_h0.reject, consumer = under_h1.accept },
    { h0 = under_h0.expected_units, h1 = under_h1.expected_units },
    math.max(under_h0.error, under_h1.error)
end

---@param test SequentialTest
---@return integer? units
---@return string? reason
function of_pair.fixed_units(test)
  local fixed, cause = core.design_fixed(test._problem)
  return fixed and fixed.units, cause and "fixed_units: " .. problem.cause(cause)
end

--- Returns the expected units if the test used exact bounds instead. They keep the test's max_units if that can hold
--- the risks, and otherwise have no limit.
---@param self SequentialTest
---@return { expected_units: { h0: number, h1: number }, max_units: integer?, saving: number }?
function of_pair.exact(self)
  local own, fixed_units = rawget(self, "expected_units"), result.peek(self, "fixed_units")
  if self.bounds == "exact" or not own or not fixed_units then return nil end
  local cap = self.max_units and self.max_units >= fixed_units and self.max_units or nil
  local bounds = core.design_exact(self._problem, cap)
  local risks, units = evaluate(self._problem, bounds or self._rule)
  return bounds
    and risks
    and { expected_units = units, max_units = cap, saving = (own.h0 + own.h1 - units.h0 - units.h1) / 2 }
end

---@param test SequentialTest
---@return { n: integer, accept: number, reject: number }[]
function of_pair.limits(test) return rule.limits(test._rule) end

--- Gives the test its bounds and its figures.
---@param test SequentialTest
---@param fields lifetest.sequential.fields
function of_pair.design(test, fields)
  local pair = problem.new("sequential", test)
  test._problem, test._rule, test._chart_constant =
    pair, rule.design(pair, test.bounds, fields.max_units), core.chart_constant(pair)
  test.max_units = core.describe_rule(test._rule).max_units
  test._procedure = { stands = 1, checks_events = true, rule = test._rule }
  local risks, units, error = evaluate(pair, test._rule)
  if risks then
    test.risks, test.expected_units, test.risk_method = risks, units, "A numerical recursion, to within 0.0001."
    warn_of_accuracy(test, error)
    problem.warn_of_risks(
      test,
      ACCURACY,
      test.max_units and 'Raise max_units, or use bounds = "exact".' or 'Use bounds = "exact".'
    )
  else
    test._unknown = "the true risks are unknown: " .. problem.cause(units --[[@as string]])
    result.warn(test, "risks_unknown", "%s.", format.capital(test._unknown))
  end
  problem.warn_if_swapped(test, pair)
end

return of_pair
