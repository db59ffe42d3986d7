-- A sequential test of a new product beside a reference, with neither life known.
local assurance = require "lifetest.design.assurance"
local data = require "lifetest.data"
local declared = require "lifetest.design.versus.fields"
local design = require "lifetest.design.versus.design"
local errors = require "lifetest.base.errors"
local evidence = require "lifetest.design.versus.evidence"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local rigs = require "lifetest.design.rig"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local warnings = require "lifetest.base.warnings"

---@class VersusTest: lifetest.versus
---@field _is_lognormal boolean
---@field _has_only_new boolean no more reference units can be run
---@field _in_hand VersusUnit[] the reference units that ran before
---@field _units_in_hand integer
---@field _failures_in_hand integer
---@field _study Study
---@field _rule table<string, any> the bounds for lives that come as planned
---@field _standing_warnings string[] the warnings that do not depend on the observations
---@field _tried { shapes: number[], members: table[], sets: userdata }? the lives that check the assumptions

local versus, methods = {}, {}
local Step = result.class(declared.classes.versus_step)

local OFF_PLAN = "The lives did not come in pairs, so the test goes by wider bounds, which hold the risks in any order."
local VILLE_METHOD = "Ville's inequality, which gives upper limits. With inspections it is an approximation, "
  .. "since their interval sets a scale of time."

-- The rule that holds the risks at every failure, in any order, by Ville's inequality.
local function any_order_rule(test) return { producer = test.producer_risk, consumer = test.consumer_risk } end

local function units_of(who, sample, group_of)
  data.check_from_new(who, sample)
  return tables.map(sample.rows, function(row)
    local to = row.status == "suspended" and math.huge or row.upper or row.time
    return { from = row.lower or row.time, to = to, group = group_of(row), count = row.count }
  end)
end

-- A life that was observed. With inspections, it is the age at which the unit was found failed.
local function observed(test, time, group)
  return time and { from = math.max(0, time - (test.inspect_every or 0)), to = time, group = group }
end

-- The test carries the warnings of its latest step.
local function refresh_warnings(test)
  local step = test.steps[#test.steps]
  test.warnings = warnings.copy(warnings.copy({}, test._standing_warnings), step and step.warnings or {}, "off_plan")
end

local function step_of(standing, fields)
  return result.new(
    Step,
    tables.merge(fields, {
      log_ratio = standing.log_ratio,
      accept_bound = standing.accept,
      reject_bound = standing.reject,
      decision = standing.decision,
    })
  )
end

-- Returns the rule for judging a step, and whether the step is only half of a pair, which is not judged. The plan tests
-- new units alone until they match the reference's failures, and then tests pairs.
local function rule_after(test, step)
  local owed = step._references + test._failures_in_hand - step._news
  local is_half = not test._has_only_new and (owed == -1 or owed == 1 and step._references > 0)
  local is_unpaired = step._references > 0 and (test._has_only_new or owed > 0) or owed < 0 and not test._has_only_new
  step._is_off_plan = step._is_off_plan or is_unpaired and not is_half
  if step._is_off_plan then return any_order_rule(test), false end
  local following = (test._has_only_new or owed > 0) and 1 or 2
  local is_last = not is_half and test.max_units and step.units + following > test.max_units
  return tables.merge(test._rule, { is_last = is_last }), is_half
end

function methods:observe(given)
  local fields, last =
    schema.check(declared["versus:observe"], given, "observe"),
    self.steps[#self.steps] or { units = 0, _references = 0, _news = 0 }
  if not (fields.reference or fields.new) then errors.raise("observe: give reference, new or both") end
  if self.decision ~= "continue" then
    errors.raise(
      "observe: the test has already reached its decision (%s). :undo() takes an observation back",
      self.decision
    )
  end
  local step = {
    n = #self.steps + 1,
    reference = fields.reference,
    new = fields.new,
    _is_off_plan = last._is_off_plan,
    _references = last._references + (fields.reference and 1 or 0),
    _news = last._news + (fields.new and 1 or 0),
  }
  step.units = step._references + step._news
  local units, rule, is_half = {}, rule_after(self, step)
  for _, each in ipairs(tables.extend(tables.extend({}, self.steps), { step })) do
    units[#units + 1] = observed(self, each.reference, "reference")
    units[#units + 1] = observed(self, each.new, "new")
  end
  local made = step_of(evidence.weigh(self, units, rule), step)
  made._references, made._news, made._is_off_plan = step._references, step._news, step._is_off_plan
  if is_half then made.decision = "continue" end
  if step._is_off_plan and self._rule.log_prices then result.warn(made, "off_plan", OFF_PLAN) end
  warnings.copy(made.warnings, evidence.doubts(self, units))
  self.steps[step.n], self.decision = made, made.decision
  refresh_warnings(self)
  return made
end

function methods:undo()
  local step = table.remove(self.steps) or errors.raise("undo: there is no observation to take back")
  self.decision = "continue"
  refresh_warnings(self)
  return step
end

function methods:status(sample)
  sample = schema.argument(declared["versus:status"], sample)
  local units = units_of("status", sample, function(row)
    local group = format.lower(row.group or "")
    return (group == "reference" or group == "new") and group
      or errors.raise('status: each row needs the group "reference" or "new", not %s', errors.show(row.group))
  end)
  local step = step_of(evidence.weigh(self, units, any_order_rule(self)), { units = sample.units })
  data.inherit_warnings(step, sample)
  warnings.copy(step.warnings, evidence.doubts(self, units))
  return step
end

local function fixed_units(self)
  local fixed = design.fixed(self)
  return fixed and fixed.max_units, not fixed and "fixed_units: no fixed test holds both risks" or nil
end

methods.assurance = assurance.method

local Versus = result.class(declared.classes.versus, methods, { fixed_units = fixed_units })

-- Checks that the test can reach a verdict. If no more reference units can be run, the evidence is limited, so the test
-- needs a last unit.
local function check_size(test)
  local is_supported = not test.reference or test.supported.consumer_risk < test.consumer_risk
  if not test._has_only_new and not is_supported then
    result.warn(
      test,
      "more_reference_needed",
      "More reference units must be run: alone, %s.",
      design.support_sentence(test)
    )
  end
  if not (test._has_only_new or test.max_units) then return end
  if not design.can_simulate(test, 1, test.inspect_every) then
    errors.raise(
      "versus: %s needs a last unit, whose risks can be found only for exact failure times, and for the lognormal only "
        .. "if every reference unit in hand has failed",
      test.max_units and "max_units" or "more_reference = false"
    )
  end
  local least = (is_supported or not test._has_only_new) and result.peek(test, "fixed_units")
  if not least and test._has_only_new then
    errors.fail(
      "infeasible",
      "versus: without more reference units the risks cannot be held: %s",
      design.support_sentence(test)
    )
  elseif test.max_units and test.max_units < (least or math.huge) then
    errors.fail(
      "infeasible",
      "versus: max_units = %s cannot hold both risks. The least that can is %s",
      test.max_units,
      least or "past the limit"
    )
  end
  test.max_units = test.max_units or (2 * least)
end

-- Whether the lives are lognormal, and the two ends of the range of their shape or sigma.
local function family_of(fields)
  local family = fields.distribution and subjects.name_of[fields.distribution]
    or fields.sigma and "lognormal"
    or "weibull"
  if family ~= "weibull" and family ~= "lognormal" then
    errors.raise("versus: distribution must be weibull or lognormal, not %s. An exponential is shape = 1", family)
  end
  local spread, other = "shape", "sigma"
  if family == "lognormal" then
    spread, other = other, spread
  end
  schema.forbid("versus", fields, { other }, "for the " .. family .. ", which has a " .. spread)
  schema.need("versus", fields, { spread }, "as a number or a range")
  return family, { schema.ends("versus", spread, fields[spread]) }
end

local function take_reference(test)
  if test.reference.failed == 0 then
    errors.raise("versus: the reference has no failure yet. Give its units to :status, with the new ones")
  end
  for _, unit in ipairs(units_of("versus", test.reference, function() return "reference" end)) do
    evidence.add_in_hand(test, unit)
  end
  test.supported = design.supported(test)
  data.inherit_warnings(test, test.reference)
end

-- Where the bounds cannot be calibrated they are Ville's, and the units are simulated as if the times were exact.
local function add_bounds(test)
  local found
  if design.can_simulate(test, 1, test.inspect_every) then
    found = design.sequential(test, 1)
    test._rule = { log_prices = found.log_prices }
    test.risks, test.risk_errors, test.risk_method = found.risks, found.errors, rigs.method_of(found)
  else
    found = design.by_ville(test)
    test._rule = any_order_rule(test)
    test.risks, test.risk_errors, test.risk_method = any_order_rule(test), { producer = 0, consumer = 0 }, VILLE_METHOD
  end
  test.lives, test.expected_units = found.lives, found.most_units
end

--- The test before its bounds are calibrated. That is enough to tell whether a log is of this test.
---@param given lifetest.versus.fields
---@return VersusTest
function versus.undesigned(given)
  local fields = schema.check(declared.versus, given)
  local family, shapes = family_of(fields)
  local test = result.new(Versus, {
    ratio = fields.ratio,
    family = family,
    shapes = shapes,
    assumption = family == "weibull" and "both products were Weibull with the same shape"
      or "both products were lognormal with the same sigma",
    producer_risk = fields.producer_risk,
    consumer_risk = fields.consumer_risk,
    reference = fields.reference,
    max_units = fields.max_units,
    inspect_every = fields.inspect_every,
    seed = fields.seed,
    steps = {},
    decision = "continue",
    _is_lognormal = family == "lognormal",
    _has_only_new = not fields.more_reference,
    _in_hand = {},
    _units_in_hand = 0,
    _failures_in_hand = 0,
  })
  if test._has_only_new then schema.need("versus", fields, { "reference" }, "if no more reference units can be run") end
  if test.reference then take_reference(test) end
  test._study = design.study(test)
  return test
end

---@param given lifetest.versus.fields
---@return lifetest.versus
function versus.versus(given)
  local test = versus.undesigned(given)
  check_size(test)
  add_bounds(test)
  test._standing_warnings = test.warnings
  refresh_warnings(test)
  return test
end

return versus
