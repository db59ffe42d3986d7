-- Sequential tests of complete lives. of_pair.lua and of_sets.lua hold what differs between the two kinds.
local assurance = require "lifetest.design.assurance"
local declared = require "lifetest.design.sequential.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local hypotheses = require "lifetest.design.rig.hypotheses"
local log = require "lifetest.log"
local of_pair = require "lifetest.design.sequential.of_pair"
local of_sets = require "lifetest.design.sequential.of_sets"
local overall = require "lifetest.design.rig.overall"
local paths = require "lifetest.base.paths"
local progress = require "lifetest.design.sequential.progress"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local rigs = require "lifetest.design.rig"
local schema = require "lifetest.base.schema"
local status = require "lifetest.design.sequential.status"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class Standing where some observations leave a test
---@field log_ratio number
---@field accept number
---@field reject number
---@field decision string
---@field evidence userdata? for sets, the log likelihood of the observations under each life
---@field time_to_accept number?
---@field clock number? in a run, the time of the look that decided

---@class SequentialTest: lifetest.sequential
---@field _kind table<string, function> of_pair or of_sets
---@field _problem Problem? set if both hypotheses are single lives
---@field _rule Rule? set if both hypotheses are single lives
---@field _study Study? for two single lives, it is made only when the test is simulated
---@field _procedure Procedure
---@field _doubt EstimateDoubt?
---@field _log OpenLog?
---@field _chart_constant number
---@field _effort string how carefully its prices are found
---@field _fixed Design? the best fixed test of sets, once it has been found
---@field _given_max_units integer|"expected"|nil
---@field _must_be_wald boolean the user asked for Wald's bounds by name
---@field _time_factor number converts an observed time to the hypotheses' scale of time
---@field _unknown string? why the true risks could not be found

---@class SequentialStep: lifetest.step
---@field _evidence userdata? for sets, the log likelihood of the lives so far

local methods, computed = { undo = progress.undo }, {}
local Performance, Outlook = result.class(declared.classes.performance), result.class(declared.classes.outlook)

function methods:observe(time)
  time = schema.argument(declared["sequential:observe"], time)
  return progress.observe(self, { time })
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
  local ranges = self._kind.outlook(self, self.steps[#self.steps])
  local function leading_to(decision)
    return tables.map(ranges, function(range) return range.decision == decision and range or nil end)
  end
  return result.new(Outlook, { ranges = ranges, accept = leading_to("accept"), reject = leading_to("reject") })
end

function methods:close()
  if self._log then log.close(self._log) end
end

function methods:performance(life, given)
  local declaration = declared["sequential:performance"]
  local handle, fields = distribution.handle(schema.argument(declaration, life)), schema.check(declaration, given or {})
  distribution.check_ends("performance", "this life", life)
  if fields.method ~= "simulate" and self._kind == of_pair then
    schema.forbid("performance", fields, { "runs", "seed" }, 'without method = "simulate"')
  end
  if fields.method ~= "wald" then schema.forbid("performance", fields, { "accept" }, 'without method = "wald"') end
  return result.new(Performance, self._kind.performance(self, handle, fields))
end

local function unknown(self) return nil, self._unknown end
computed.risks, computed.expected_units = unknown, unknown

for _, name in ipairs { "fixed_units", "exact", "limits" } do
  computed[name] = function(self) return self._kind[name](self) end
end

methods.assurance = assurance.method

local Sequential = result.class(declared.classes.sequential, methods, computed)
rawset(Sequential, "__close", methods.close)

local sequential = {}

---@param test SequentialTest
---@return Study
function sequential.study_of(test)
  test._study = test._study or rigs.study("sequential", test)
  return test._study
end

---@class SequentialSetting what a plan or a comparison adds to the fields
---@field script string|false|nil what log_file is relative to; by default the calling script
---@field at { model: Acceleration, stress: number[] }? the stresses at which the times are observed
---@field study Study? given if the test is a row of a comparison, which then gives the overall risks
---@field is_side_by_side boolean? the run or the status then warns of its own overall risks
---@field doubt EstimateDoubt? what is uncertain in the study that is given

---@param given lifetest.sequential.fields
---@param setting SequentialSetting
---@return SequentialTest
function sequential.new(given, setting)
  local fields = schema.check(declared.sequential, given)
  local resolved, at = hypotheses.resolve("sequential", fields), setting.at
  resolved.at = at
  hypotheses.check_ends("sequential", resolved)
  local has_sets = resolved.h0._parts or resolved.h1._parts
  local doubt = setting.doubt or not setting.study and overall.doubt(resolved, fields.seed) or nil
  local test = result.new(Sequential, {
    h0 = resolved.h0,
    h1 = resolved.h1,
    producer_risk = fields.producer_risk,
    consumer_risk = fields.consumer_risk,
    bounds = rawget(fields, "bounds") or has_sets and "exact" or "wald",
    seed = fields.seed,
    assumption = doubt and doubt.assumption,
    steps = {},
    decision = "continue",
    log_file = fields.log_file and paths.resolve(fields.log_file, setting.script),
    _kind = has_sets and of_sets or of_pair,
    _study = setting.study,
    _effort = setting.study and "compared" or "thorough",
    _doubt = doubt,
    _given_max_units = fields.max_units,
    _must_be_wald = fields.bounds == "wald",
    _time_factor = at and relation.factor(at.model._relation, at.stress) or 1,
  })
  test._kind.design(test, fields)
  if test.log_file then progress.resume(test) end
  if doubt and not setting.study then
    test.overall_risks = not test._unknown and overall.risks(doubt, sequential.study_of(test), test._procedure) or nil
    local stated = { producer = test.producer_risk, consumer = test.consumer_risk }
    if not setting.is_side_by_side then overall.warn(test, doubt, test.overall_risks, stated) end
  end
  return test
end

---@param given lifetest.sequential.fields
---@return SequentialTest
function sequential.sequential(given) return sequential.new(given, {}) end

return sequential
