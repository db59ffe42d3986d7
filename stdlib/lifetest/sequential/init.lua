-- Sequential tests of complete lives.
local core = require "lifetest.core"
local declared = require "lifetest.fields.sequential"
local distribution = require "lifetest.distribution"
local errors = require "lifetest.errors"
local format = require "lifetest.format"
local log = require "lifetest.sequential.log"
local paths = require "lifetest.paths"
local problem = require "lifetest.sequential.problem"
local progress = require "lifetest.sequential.progress"
local result = require "lifetest.result"
local rule = require "lifetest.sequential.rule"
local schema = require "lifetest.schema"
local status = require "lifetest.sequential.status"
local tables = require "lifetest.tables"
local types = require "lifetest.types"

---@class SequentialTest: Result
---@field h0 Distribution
---@field h1 Distribution
---@field steps table[]
---@field decision string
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
    core.next_failure(self._problem, last and last.log_ratio or 0, rule.bounds_at(self._rule, #self.steps + 1))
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
  local declaration, made = declared["sequential:performance"], self._problem
  local handle, fields = distribution.handle(schema.argument(declaration, life)), schema.check(declaration, given or {})
  if fields.method ~= "simulate" then
    schema.forbid("performance", fields, { "runs", "seed" }, 'without method = "simulate"')
  end
  if fields.method ~= "wald" then schema.forbid("performance", fields, { "accept" }, 'without method = "wald"') end
  local found
  if fields.method == "wald" then
    local bounds = self._rule.accept[2] and { rule.wald_bounds(made) } or { self._rule.accept[1], self._rule.reject[1] }
    if bounds[1] >= 0 or bounds[2] <= 0 then bounds = { rule.wald_bounds(made) } end
    found = result.new(Performance, rule.wald_performance("performance", made, bounds, handle, fields.accept))
    if self._rule.max_units then
      result.warn(found, "Wald's approximation is for constant bounds, and ignores max_units.")
    end
  elseif fields.method == "simulate" then
    found = result.new(
      Performance,
      problem.solved("performance", core.simulate_rule(made, self._rule, handle, fields.runs, fields.seed))
    )
  else
    found =
      result.new(Performance, problem.solved("performance", core.rule_performance(made, self._rule, handle, true)))
    warn_of_accuracy(found, found.error)
    if not found.units_99 then
      result.warn(found, 'The test is too long for its percentiles to be computed. Use method = "simulate".')
    end
  end
  found.method = fields.method
  return found
end

-- The true risks, the expected units and the numerical error; or nil and the core's status.
local function evaluate(made, bounds)
  local under_h0, cause = core.rule_performance(made, bounds, made.h0)
  if not under_h0 then return nil, cause end
  local under_h1, other_cause = core.rule_performance(made, bounds, made.h1)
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

---@param given table
---@param script string|false|nil what log_file is relative to; by default the calling script
---@param time_factor number? by which a plan multiplies the times that it observes
---@return SequentialTest
local function new(given, script, time_factor)
  local fields = schema.check(declared.sequential, given)
  local made = problem.new("sequential", fields)
  local bounds = rule.design(made, fields.bounds, fields.max_units)
  local test = result.new(Sequential, {
    h0 = fields.h0,
    h1 = fields.h1,
    producer_risk = made.producer,
    consumer_risk = made.consumer,
    bounds = fields.bounds,
    max_units = bounds.max_units,
    steps = {},
    decision = "continue",
    log_file = fields.log_file and paths.resolve(fields.log_file, script),
    _problem = made,
    _rule = bounds,
    _given_max_units = fields.max_units,
    _time_factor = time_factor or 1,
    _chart_constant = core.chart_constant(made),
  })
  local risks, units, error = evaluate(made, bounds)
  if risks then
    test.risks, test.expected_units = risks, units
    warn_of_accuracy(test, error)
    problem.warn_of_risks(
      test,
      ACCURACY,
      bounds.max_units and 'Raise max_units, or use bounds = "exact".' or 'Use bounds = "exact".'
    )
  else
    test._unknown = "the true risks are unknown: " .. problem.cause(units)
    result.warn(test, "%s.", format.capital(test._unknown))
  end
  problem.warn_if_swapped(test, made)
  if test.log_file then progress.resume(test) end
  return test
end

return { new = new, sequential = function(given) return new(given) end }
