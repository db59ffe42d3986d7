-- Plans for accelerated tests.
local accelerate = require "lifetest.fit.accelerate"
local declared = require "lifetest.design.accelerated_plan.fields"
local designs = require "lifetest.design.accelerated_plan.designs"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local minimize = require "lifetest.design.accelerated_plan.search"
local precision = require "lifetest.design.accelerated_plan.precision"
local profile = require "lifetest.fit.accelerate.profile"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local sensitivity = require "lifetest.design.accelerated_plan.sensitivity"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local WHO, FEW_FAILURES, NOTABLE_CHANCE, BISECTIONS = "accelerated_plan", 5, 0.1, 60

local Simulation = result.class(declared.classes.plan_simulation)

local methods = {}

function methods:simulate(given)
  local fields = schema.check(declared["accelerated_plan:simulate"], given or {})
  return result.new(
    Simulation,
    tables.merge(precision.simulate(self._values, self._levels, fields), { runs = fields.runs })
  )
end

local Plan = result.class(declared.classes.accelerated_plan, methods)

-- Rounds the shares to whole units by the method of largest remainders, and leaves at least one unit at each level.
local function whole_units(shares, total)
  local units, left = {}, total
  for i, share in ipairs(shares) do
    units[i] = math.max(1, math.floor(share * total))
    left = left - units[i]
  end
  while left ~= 0 do
    local direction, best, widest = left > 0 and 1 or -1, 1, -math.huge
    for i, share in ipairs(shares) do
      local gap = direction * (share * total - units[i])
      if gap > widest and units[i] + direction >= 1 then
        best, widest = i, gap
      end
    end
    units[best], left = units[best] + direction, left - direction
  end
  return units
end

local function with_units(levels, total)
  if total < #levels then errors.raise("%s: units must be at least %s, one for each level", WHO, #levels) end
  local units = whole_units(tables.map(levels, function(level) return level.units end), total)
  return tables.map(
    levels,
    function(level, i) return { stress = level.stress, share = level.units, units = units[i] } end
  )
end

local function given_levels(fields, related)
  local total, count = 0, types.whole(1, types.limits.planned_units)
  local levels = tables.map(fields.design, function(level, i)
    local path = ("design[%d]"):format(i)
    local checked = {
      stress = profile.condition(related, WHO, path, level, { units = true, share = true }),
      units = schema.value(WHO, path .. ".units", count, level.units),
    }
    if fields.test_time > (checked.stress.ends or math.huge) then
      errors.raise("%s: %s.profile ends before test_time", WHO, path)
    end
    total = total + checked.units
    return checked
  end)
  if total ~= (fields.units or total) then
    errors.raise("%s: units is %s, but the levels of design add up to %s", WHO, fields.units, total)
  end
  if total > types.limits.planned_units then
    errors.raise("%s: the levels of design may have %s units in all, not %s", WHO, types.limits.planned_units, total)
  end
  for _, level in ipairs(levels) do
    level.share = level.units / total
  end
  return levels, total
end

-- A design needs one constant stress of use. For a duty cycle, that is the stress at which a unit ages just as fast.
local function equivalent_use(related)
  local use, milder, harsher, stress = related.use, 0, 1, nil
  for _ = 1, BISECTIONS do
    local share = (milder + harsher) / 2
    stress = tables.map(use.lowest, function(lowest, i) return lowest + share * (use[i] - lowest) end)
    if relation.factor(related, stress) < 1 then
      milder = share
    else
      harsher = share
    end
  end
  return stress
end

local function planning_values(fields)
  accelerate.require_life(fields.model, WHO)
  local base, related = fields.model._base, fields.model._relation
  if not distribution.is_log_location_scale(base) then
    errors.raise(
      "%s: the model's life must be of one family that is neither normal nor gamma, with no minimum life",
      WHO
    )
  end
  if related.use then
    local reference = equivalent_use(related)
    base, related =
      distribution.scaled(base, math.exp(relation.shift(related, reference))),
      tables.merge(related, { reference = reference })
  end
  local is_aimed = schema.one_of(WHO, fields, { "quantile", "reliability_at" }, true) == "reliability_at"
  local quantile = is_aimed and fields.model.life:cdf(fields.reliability_at) or fields.quantile
  if not (quantile > 0 and quantile < 1) then
    errors.raise("%s: the model's reliability at reliability_at is 0 or 1, but for rounding", WHO)
  end
  return {
    life = distribution.handle(base),
    base = base,
    relation = related,
    test_time = fields.test_time,
    quantile = quantile,
  }
end

local function cost_of(costs, units, time) return costs.unit * units + costs.time * time + costs.setup end

local function units_needed(values, shares, fields)
  local variance = shares and precision.variance(values, shares) or math.huge
  return (math.log(precision.factor(variance, fields.confidence)) / math.log(fields.precision)) ^ 2
end

-- Finds the test time with the least cost. The search runs from a time at which few units fail at the highest stress,
-- to one at which nearly all would fail at use.
local function cheapest_time(values, design, fields)
  local related = values.relation
  local shortest = 0
  for _, level in ipairs(type(fields.design) == "table" and fields.design.candidates or { fields.highest }) do
    shortest = math.min(shortest, relation.shift(related, relation.stresses(related, WHO, "highest", level)))
  end
  local to = math.log(math.min(fields.deadline or math.huge, values.base:quantile(0.999)))
  local from = math.min(to - 1, math.log(values.base:quantile(0.02)) + shortest)
  return math.exp((minimize(function(log_time)
    local trial = tables.merge(values, { test_time = math.exp(log_time) })
    local units = units_needed(trial, design(trial), fields)
    return units < math.huge and cost_of(fields.costs, units, trial.test_time) or math.huge
  end, from, to, 10)))
end

local function designed_levels(fields, values)
  local design = designs.of(values.relation, fields)
  local is_sized = schema.one_of(WHO, fields, { "units", "precision" }) == "precision"
  if not (is_sized and fields.costs) then
    schema.need(WHO, fields, { "test_time" }, "unless costs and precision choose it")
  end
  if values.test_time then schema.forbid(WHO, fields, { "deadline" }, "with test_time") end
  if not (values.test_time or fields.deadline or fields.costs.time > 0) then
    errors.raise(
      "%s: with no cost of time a longer test is always cheaper. Give costs.time, deadline or test_time",
      WHO
    )
  end
  values.test_time = values.test_time
    or math.min(fields.deadline or math.huge, format.rounded_up(cheapest_time(values, design, fields), 3))
  local shares = design(values)
    or errors.fail(
      "infeasible",
      "%s: almost no unit fails by test_time even at the highest stress. Raise one of them",
      WHO
    )
  if not is_sized then return with_units(shares, fields.units), fields.units end
  local units = math.max(#shares + 2, math.ceil(units_needed(values, shares, fields)))
  while units <= types.limits.planned_units do
    local levels = with_units(shares, math.tointeger(units))
    if precision.factor(precision.variance(values, levels), fields.confidence) <= fields.precision then
      return levels, math.tointeger(units)
    end
    units = units + 1 + units // 200
  end
  errors.fail(
    "infeasible",
    "%s: no feasible number of units reaches that precision. Allow a longer test, or more levels",
    WHO
  )
end

local function add_warnings(plan, values, levels)
  for i, failures in ipairs(plan.step_failures or plan.expected_failures) do
    if failures < FEW_FAILURES then
      result.warn(
        plan,
        "few_failures",
        "The failures expected at %s %s are only %s, so the standard error is optimistic and a fit may be impossible. "
          .. "Check with :simulate().",
        plan.step_failures and "step" or "level",
        i,
        format.figure(failures, 2)
      )
    end
  end
  if #levels == #values.relation.terms + 1 and not levels[1].stress.steps or plan.design == "step" then
    result.warn(plan, "law_unchecked", "With so few levels, the test cannot show whether the law holds.")
  end
  local worst = 0
  for _, row in ipairs(plan.sensitivity or {}) do
    worst = math.max(worst, row.chance_of_empty_level)
  end
  if worst > NOTABLE_CHANCE then
    result.warn(
      plan,
      "empty_level",
      "Within the stated uncertainty, the chance that a level yields no failure reaches %s. Raise the lowest level, "
        .. "or test longer.",
      format.percent(worst, 2)
    )
  end
end

local function add_particulars(plan, values, levels, fields)
  if fields.design == "step" then
    local condition = levels[1].stress
    plan.change_time = condition.steps[1].duration
    local early = plan.units * profile.life(values.relation, condition, values.base):cdf(plan.change_time)
    plan.step_failures = { early, plan.expected_failures[1] - early }
  end
  local time, life = fields.reliability_at, fields.model.life
  plan.reliability = time
    and {
      time = time,
      estimate = life:reliability(time),
      lower = life:reliability(time * plan.precision),
      upper = life:reliability(time / plan.precision),
    }
  plan.cost = fields.costs and cost_of(fields.costs, plan.units, plan.test_time)
  plan.sensitivity = fields.uncertainty and sensitivity(values, levels, fields)
end

---@param given lifetest.accelerated_plan.fields
---@return lifetest.accelerated_plan
local function accelerated_plan(given)
  local fields = schema.check(declared.accelerated_plan, given)
  local values = planning_values(fields)
  local related, is_given = values.relation, type(fields.design) == "table" and not fields.design.candidates
  if is_given then
    schema.need(WHO, fields, { "test_time" }, "for a list of levels")
    schema.forbid(WHO, fields, { "precision", "lowest", "deadline" }, "for a list of levels, which has its own units")
  end
  local levels, total = (is_given and given_levels or designed_levels)(fields, is_given and related or values)
  tables.sort_by(levels, function(level) return relation.factor(related, level.stress) end)
  local variance, failing = precision.variance(values, levels)
  if variance == math.huge then
    errors.fail(
      "no_estimate",
      "%s: these levels cannot estimate the model. It takes more distinct levels than terms, with failures expected "
        .. "at them",
      WHO
    )
  end
  local unrounded = tables.map(
    levels,
    function(level) return { stress = level.stress, units = level.share * total } end
  )
  local plan = result.new(Plan, {
    design = is_given and "given" or type(fields.design) == "table" and "candidates" or fields.design,
    units = total,
    test_time = values.test_time,
    quantile = values.quantile,
    confidence = fields.confidence,
    levels = tables.map(
      levels,
      function(level)
        return tables.merge(relation.named(related, level.stress), { share = level.share, units = level.units })
      end
    ),
    expected_failures = tables.map(levels, function(level, i) return level.units * failing[i] end),
    standard_error = math.sqrt((precision.variance(values, unrounded))),
    rounded_standard_error = math.sqrt(variance),
    precision = precision.factor(variance, fields.confidence),
    stresses = related.names,
    _values = values,
    _levels = levels,
    _model = fields.model,
  })
  plan.no_failure, plan.chance_of_empty_level = precision.no_failure(levels, failing)
  add_particulars(plan, values, levels, fields)
  add_warnings(plan, values, levels)
  return plan
end

return { accelerated_plan = accelerated_plan }
