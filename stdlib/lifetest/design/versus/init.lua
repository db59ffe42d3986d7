-- A sequential test of a new product beside a reference, with neither life known.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.design.versus.fields"
local design = require "lifetest.design.versus.design"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local rigs = require "lifetest.design.rig"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

local versus, methods = {}, {}
local Step = result.class(declared.classes.versus_step)

local REFERENCE, NEW = 1, 2
local OFF_PLAN = "The lives did not come in pairs, so the test goes by wider bounds, which hold the risks in any order."

--- Weighs units beside those in hand.
---@param test lifetest.versus
---@param units { [1]: number, [2]: boolean, [3]: string, count: number? }[] each one's age, whether it failed, and its
--- group
---@param rule table<string, any> as core.weigh_versus takes it, without the ratio
---@param sets userdata?
---@return Standing
function versus.weigh(test, units, rule, sets)
  local lowers, uppers, counts, groups = {}, {}, {}, {}
  for _, list in ipairs { test._in_hand, units } do
    for _, unit in ipairs(list) do
      local row = #lowers + 1
      lowers[row], uppers[row], counts[row], groups[row] =
        unit[1], unit[2] and unit[1] or math.huge, unit.count or 1, unit[3] == "new" and NEW or REFERENCE
    end
  end
  rule.ratio = test.ratio
  return core.weigh_versus(sets or test._study.sets, core.data(lowers, uppers, counts, nil, nil, groups), rule)
end

--- The rule that holds the risks at every failure, in any order, by Ville's inequality.
---@param test lifetest.versus
---@return table<string, any>
function versus.any_order_rule(test) return { producer = test.producer_risk, consumer = test.consumer_risk } end

local function units_of(who, sample, group_of)
  data.check_from_new(who, sample)
  if sample.in_intervals > 0 then
    errors.raise("%s: this test needs exact failure times, but the data have intervals", who)
  end
  return tables.map(
    sample.rows,
    function(row) return { row.time, row.status == "failed", group_of(row), count = row.count } end
  )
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

-- The plan takes new units alone until they match the reference's failures, and then pairs. Half a pair is no look.
local function rule_after(test, step)
  local owed = step._references + (test.reference and test.reference.failed or 0) - step._news
  local is_half = not test._has_only_new and (owed == -1 or owed == 1 and step._references > 0)
  local is_unpaired = step._references > 0 and (test._has_only_new or owed > 0) or owed < 0 and not test._has_only_new
  step._is_off_plan = step._is_off_plan or is_unpaired and not is_half
  if step._is_off_plan then return versus.any_order_rule(test), false end
  local following = (test._has_only_new or owed > 0) and 1 or 2
  return {
    log_prices = test._procedure.log_prices,
    is_last = not is_half and test.max_units and step.units + following > test.max_units,
  },
    is_half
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
    units[#units + 1] = each.reference and { each.reference, true, "reference" }
    units[#units + 1] = each.new and { each.new, true, "new" }
  end
  local made = step_of(versus.weigh(self, units, rule), step)
  made._references, made._news, made._is_off_plan = step._references, step._news, step._is_off_plan
  if is_half then made.decision = "continue" end
  made.warnings[1] = step._is_off_plan and OFF_PLAN or nil
  self.steps[step.n], self.decision = made, made.decision
  return made
end

function methods:undo()
  local step = table.remove(self.steps) or errors.raise("undo: there is no observation to take back")
  self.decision = "continue"
  return step
end

function methods:status(sample)
  sample = schema.argument(declared["versus:status"], sample)
  local units = units_of("status", sample, function(row)
    local group = format.lower(row.group or "")
    return (group == "reference" or group == "new") and group
      or errors.raise('status: each row needs the group "reference" or "new", not %s', errors.show(row.group))
  end)
  local step = step_of(versus.weigh(self, units, versus.any_order_rule(self)), { units = sample.units })
  data.inherit_warnings(step, sample)
  return step
end

local function fixed_units(self)
  local fixed = design.fixed(self)
  return fixed and fixed.max_units, not fixed and "fixed_units: no fixed test holds both risks" or nil
end

local Versus = result.class(declared.classes.versus, methods, { fixed_units = fixed_units })

-- Without more reference units the evidence is finite, so the test needs a last unit.
local function check_size(test)
  local is_supported = not test.reference or test.supported.consumer_risk < test.consumer_risk
  if not test._has_only_new and not is_supported then
    result.warn(test, "More reference units must be run: alone, %s.", design.support_sentence(test))
  end
  if not (test._has_only_new or test.max_units) then return end
  local least = (is_supported or not test._has_only_new) and result.peek(test, "fixed_units")
  if not least and test._has_only_new then
    errors.raise("versus: without more reference units the risks cannot be held: %s", design.support_sentence(test))
  elseif test.max_units and test.max_units < (least or math.huge) then
    errors.raise(
      "versus: max_units = %s cannot hold both risks. The least that can is %s",
      test.max_units,
      least or "past the limit"
    )
  end
  test.max_units = test.max_units or 2 * least
end

---@param given lifetest.versus.fields
---@return lifetest.versus
function versus.versus(given)
  local fields = schema.check(declared.versus, given)
  local test = result.new(Versus, {
    ratio = fields.ratio,
    shapes = { schema.ends("versus", "shape", fields.shape) },
    producer_risk = fields.producer_risk,
    consumer_risk = fields.consumer_risk,
    reference = fields.reference,
    max_units = fields.max_units,
    seed = fields.seed,
    steps = {},
    decision = "continue",
    _has_only_new = not fields.more_reference,
    _in_hand = fields.reference and units_of("versus", fields.reference, function() return "reference" end) or {},
  })
  if test._has_only_new then schema.need("versus", fields, { "reference" }, "if no more reference units can be run") end
  if test.reference and test.reference.failed == 0 then
    errors.raise("versus: the reference has no failure yet. Give its units to :status, with the new ones")
  end
  if test.reference then
    test.supported = design.supported(test)
    data.inherit_warnings(test, test.reference)
  end
  test._study = design.study(test)
  check_size(test)
  local found = design.sequential(test, 1)
  test._procedure, test.lives, test.expected_units = found, found.lives, found.most_units
  test.risks, test.risk_errors, test.risk_method = found.risks, found.errors, rigs.method_of(found)
  return test
end

return versus
