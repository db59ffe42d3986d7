-- Sequential tests of complete lives.
local core = require "lifetest.core"
local declared = require "lifetest.sequential.fields"
local distribution = require "lifetest.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local log = require "lifetest.log"
local paths = require "lifetest.base.paths"
local problem = require "lifetest.sequential.problem"
local progress = require "lifetest.sequential.progress"
local result = require "lifetest.base.result"
local rule = require "lifetest.sequential.rule"
local schema = require "lifetest.base.schema"
local status = require "lifetest.sequential.status"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class SequentialTest: lifetest.sequential
---@field _problem Problem
---@field _rule Rule
---@field _log OpenLog?

local ACCURACY = 1e-4

local methods, computed = { undo = progress.undo }, {}
local Performance, Outlook = result.class(declared.classes.performance), result.class(declared.classes.outlook)

function methods:observe(time)
  return progress.observe(self, { schema.argument(declared["sequential:observe"], time) })
end

function methods:run(times)
  if types.class_of(times) == "life_data" then
    errors.raise(
      "run: it takes a list of complete lives, such as data.failures. "
        .. "Units that ran side by side are judged by :status(data)"
    )
  end
  return progress.observe(self, schema.argument(declared["sequential:run"], times))
end

function methods:status(sample) return status.of_test(self, schema.argument(declared["sequential:status"], sample)) end

function methods:next_failure()
  if self.decision ~= "continue" then
    errors.raise("next_failure: the test has already reached its decision (%s)", self.decision)
  end
  local last = self.steps[#self.steps]
  local ranges =
    core.next_failure(self._problem, last and last.log_ratio or 0, core.bounds_at(self._rule, #self.steps + 1))
  local function leading_to(decision)
    return tables.map(ranges, function(range) return range.decision == decision and range or nil end)
  end
  return result.new(Outlook, { ranges = ranges, accept = leading_to("accept"), reject = leading_to("reject") })
end

function methods:close()
  if self._log then log.close(self._log) end
end

local function warn_of_accuracy(target, error)
  if error > ACCURACY then
    result.warn(
      target,
      'The numerical error could only be brought down to about %s. Check the figures with method = "simulate".',
      format.number(error, 2)
    )
  end
end

function methods:performance(life, given)
  local declaration, hypotheses = declared["sequential:performance"], self._problem
  local handle, fields = distribution.handle(schema.argument(declaration, life)), schema.check(declaration, given or {})
  if fields.method ~= "simulate" then
    schema.forbid("performance", fields, { "runs", "seed" }, 'without method = "simulate"')
  end
  if fields.method ~= "wald" then schema.forbid("performance", fields, { "accept" }, 'without method = "wald"') end
  local found
  if fields.method == "wald" then
    local described = core.describe_rule(self._rule)
    local is_corridor = described.count == 1 and described.first.accept < 0 and described.first.reject > 0
    local bounds = is_corridor and described.first or core.wald_bounds(hypotheses)
    found = result.new(Performance, rule.wald_performance("performance", hypotheses, bounds, handle, fields.accept))
    if self.max_units then result.warn(found, "Wald's approximation is for constant bounds, and ignores max_units.") end
  elseif fields.method == "simulate" then
    found = result.new(
      Performance,
      problem.solved("performance", core.simulate_rule(hypotheses, self._rule, handle, fields.runs, fields.seed))
    )
  else
    found = result.new(
      Performance,
      problem.solved("performance", core.rule_performance(hypotheses, self._rule, handle, true))
    )
    warn_of_accuracy(found, found.error)
    if not found.units_99 then
      result.warn(found, 'The test is too long for its percentiles to be computed. Use method = "simulate".')
    end
  end
  found.method = fields.method
  return found
end

-- The true risks, the expected units and the numerical error; or nil and the core's status.
local function evaluate(hypotheses, bounds)
  local under_h0, cause = core.rule_performance(hypotheses, bounds, hypotheses.h0)
  if not under_h0 then return nil, cause end
  local under_h1, other_cause = core.rule_performance(hypotheses, bounds, hypotheses.h1)
  if not under_h1 then return nil, other_cause end
  return { producer = under_h0.reject, consumer = under_h1.accept },
    { h0 = under_h0.expected_units, h1 = under_h1.expected_units },
    math.max(under_h0.error, under_h1.error)
end

local function unknown(self) return nil, self._unknown end
computed.risks, computed.expected_units = unknown, unknown

function computed:fixed_units()
  local fixed, cause = core.design_fixed(self._problem)
  return fixed and fixed.units, cause and "fixed_units: " .. problem.cause(cause)
end

-- With the same cap if that can hold the risks, else without one.
function computed:exact()
  local own, fixed_units = rawget(self, "expected_units"), result.peek(self, "fixed_units")
  if self.bounds == "exact" or not own or not fixed_units then return nil end
  local cap = self.max_units and self.max_units >= fixed_units and self.max_units or nil
  local bounds = core.design_exact(self._problem, cap)
  local risks, units = evaluate(self._problem, bounds or self._rule)
  return bounds
    and risks
    and { expected_units = units, max_units = cap, saving = (own.h0 + own.h1 - units.h0 - units.h1) / 2 }
end

function computed:limits() return rule.limits(self._rule) end

local Sequential = result.class(declared.classes.sequential, methods, computed)
Sequential.__close = methods.close

---@param given lifetest.sequential.fields
---@param script string|false|nil what log_file is relative to; by default the calling script
---@param time_factor number? by which a plan multiplies the times that it observes
---@return SequentialTest
local function new(given, script, time_factor)
  local fields = schema.check(declared.sequential, given)
  local hypotheses = problem.new("sequential", fields)
  local bounds = rule.design(hypotheses, fields.bounds, fields.max_units)
  local test = result.new(Sequential, {
    h0 = fields.h0,
    h1 = fields.h1,
    producer_risk = hypotheses.producer,
    consumer_risk = hypotheses.consumer,
    bounds = fields.bounds,
    max_units = core.describe_rule(bounds).max_units,
    steps = {},
    decision = "continue",
    log_file = fields.log_file and paths.resolve(fields.log_file, script),
    _problem = hypotheses,
    _rule = bounds,
    _given_max_units = fields.max_units,
    _time_factor = time_factor or 1,
    _chart_constant = core.chart_constant(hypotheses),
  })
  local risks, units, error = evaluate(hypotheses, bounds)
  if risks then
    test.risks, test.expected_units = risks, units
    warn_of_accuracy(test, error)
    problem.warn_of_risks(
      test,
      ACCURACY,
      test.max_units and 'Raise max_units, or use bounds = "exact".' or 'Use bounds = "exact".'
    )
  else
    test._unknown = "the true risks are unknown: " .. problem.cause(units)
    result.warn(test, "%s.", format.capital(test._unknown))
  end
  problem.warn_if_swapped(test, hypotheses)
  if test.log_file then progress.resume(test) end
  return test
end

return { new = new, sequential = function(given) return new(given) end }
