-- Plans for accelerated tests.
local core = require "lifetest.core"
local declared = require "lifetest.accelerated_plan.fields"
local distribution = require "lifetest.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local relation = require "lifetest.accelerate.relation"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local WHO, FEW_FAILURES, Z_95 = "accelerated_plan", 5, 1.959963984540054

local Simulation = result.class(declared.classes.plan_simulation)

local methods = {}

function methods:simulate(given)
  local fields = schema.check(declared["accelerated_plan:simulate"], given or {})
  local found =
    errors.solved("simulate", core.simulate_allocation(self._values, self._levels, fields.runs, fields.seed))
  return result.new(Simulation, tables.merge(found, { runs = fields.runs }))
end

local Plan = result.class(declared.classes.accelerated_plan, methods)

-- Largest remainders, with at least one unit at each level.
local function whole_units(shares, total)
  local units, left = {}, total
  for i, share in ipairs(shares) do
    units[i] = math.max(1, math.floor(share * total))
    left = left - units[i]
  end
  while left ~= 0 do
    local direction, best, widest = left > 0 and 1 or -1, nil, -math.huge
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

local function designed_levels(fields, values)
  local related = values.relation
  schema.need(WHO, fields, { "units", "highest" }, "to design a plan")
  if #related.terms > 1 then
    errors.raise("%s: these designs are for one stress with one term. For more, give design as a list of levels", WHO)
  end
  local highest = relation.stresses(related, WHO, "highest", fields.highest)
  if relation.factor(related, highest) <= 1 then
    errors.raise(
      "%s: highest must shorten the life, but the model's factor there is %s",
      WHO,
      relation.factor(related, highest)
    )
  end
  local levels = core.design_allocation(values, fields.design, highest[1])
    or errors.raise("%s: almost no unit fails by test_time even at the highest stress. Raise one of them", WHO)
  if fields.units < #levels then errors.raise("%s: units must be at least %s, one for each level", WHO, #levels) end
  local shares = tables.map(levels, function(level) return level.units end)
  for i, units in ipairs(whole_units(shares, fields.units)) do
    levels[i].share, levels[i].units = shares[i], units
  end
  return levels, fields.units
end

local function given_levels(fields, related)
  local total, count = 0, types.whole(1, types.limits.planned_units)
  local levels = tables.map(fields.design, function(level, i)
    local path = ("design[%d]"):format(i)
    local checked = {
      stress = relation.stresses(related, WHO, path, level, { units = true, share = true }),
      units = schema.value(WHO, path .. ".units", count, level.units),
    }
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

---@param given lifetest.accelerated_plan.fields
---@return lifetest.accelerated_plan
local function accelerated_plan(given)
  local fields = schema.check(declared.accelerated_plan, given)
  local life, related = fields.model.life, fields.model._relation
  if not distribution.is_log_location_scale(life) then
    errors.raise(
      "%s: the model's life must be of one family that is neither normal nor gamma, with no minimum life",
      WHO
    )
  end
  local values =
    { life = distribution.handle(life), relation = related, test_time = fields.test_time, quantile = fields.quantile }
  local is_given, levels, total = type(fields.design) == "table"
  if is_given then
    levels, total = given_levels(fields, related)
  else
    levels, total = designed_levels(fields, values)
  end
  tables.sort_by(levels, function(level) return relation.factor(related, level.stress) end)
  local evaluated = errors.solved(WHO, core.evaluate_allocation(values, levels))
  local variance = evaluated.variance
  if variance == math.huge then
    errors.raise(
      "%s: these levels cannot estimate the model. It takes more distinct levels than terms, "
        .. "with failures expected at them",
      WHO
    )
  end
  local unrounded = tables.map(
    levels,
    function(level) return { stress = level.stress, units = level.share * total } end
  )
  local plan = result.new(Plan, {
    design = is_given and "given" or fields.design,
    units = total,
    test_time = fields.test_time,
    quantile = fields.quantile,
    levels = tables.map(
      levels,
      function(level)
        return tables.merge(relation.named(related, level.stress), { share = level.share, units = level.units })
      end
    ),
    expected_failures = tables.map(evaluated.levels, function(level) return level.units * level.failing end),
    standard_error = math.sqrt(core.evaluate_allocation(values, unrounded).variance),
    rounded_standard_error = math.sqrt(variance),
    precision = math.exp(Z_95 * math.sqrt(variance)),
    stresses = related.names,
    _values = values,
    _levels = levels,
    _model = fields.model,
  })
  for i, failures in ipairs(plan.expected_failures) do
    if failures < FEW_FAILURES then
      result.warn(
        plan,
        "The failures expected at level %s are only %s, "
          .. "so the standard error is optimistic and a fit may be impossible. "
          .. "Check with :simulate().",
        i,
        format.number(failures, 2)
      )
    end
  end
  if #levels == #related.terms + 1 then
    result.warn(plan, "With so few levels, the test cannot show whether the law holds.")
  end
  return plan
end

return { accelerated_plan = accelerated_plan }
