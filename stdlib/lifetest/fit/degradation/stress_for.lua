-- The stress at which a given life is reached. For a temperature this is the thermal index of insulating materials.
local declared = require "lifetest.fit.degradation.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local interval = require "lifetest.fit.interval"
local laws = require "lifetest.life.law"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

local StressForLife = result.class(declared.classes.stress_for_life)

-- The tolerances are in ln(life). A calibrated bound is simulated, so it has fewer digits.
local MOST_STEPS, TOLERANCE, BOUND_TOLERANCE = 20, 1e-9, 3e-3

local function index_of_stress(related, name)
  if not name and related.names[2] then
    errors.raise("stress_for: say which stress is meant: %s", format.list(related.names, "or"))
  end
  local index = name and tables.index_of(related.names, name) or not name and 1
  if not index or related.categories[index] then
    errors.raise("stress_for: stress must be one with a numeric law, not %s", errors.show(name or related.names[1]))
  end
  return index
end

-- The secant method. ln(life) is nearly linear in x, so it takes a few steps. It gives nil if it does not converge.
local function solve(excess, x, other, tolerance)
  local before = excess(other)
  for _ = 1, MOST_STEPS do
    local here = excess(x)
    if not (here and before) or math.abs(here - before) == math.huge or here ~= here then return nil end
    if math.abs(here) < tolerance then return x end
    if here == before then return nil end
    x, other, before = x - here * (x - other) / (here - before), x, here
  end
  return nil
end

-- Converts between a stress and an x in which ln(life) is nearly linear.
local function scale_of(related, index)
  local kind = laws.kinds[related.laws[index]]
  if kind.power then return math.log, math.exp end
  local function convert(value) return kind.thermal and 1 / value or value end
  return convert, convert
end

---@param self Degradation
---@param given lifetest.degradation.stress_for.fields
---@return lifetest.stress_for_life
return function(self, given)
  local fields = schema.check(declared["degradation:stress_for"], given, "stress_for")
  local related = self._relation or errors.raise("stress_for: this model has no laws")
  local index, at_use = index_of_stress(related, fields.stress), self.life:quantile(fields.quantile)
  local to_x, from_x = scale_of(related, index)
  local function values_at(x)
    local is_possible = not related.units[index] or from_x(x) > 0
    return is_possible and tables.merge(related.reference, { [index] = from_x(x) }) or nil
  end
  local function named(x) return x and relation.named(related, assert(values_at(x)))[related.names[index]] end
  local function excess(x)
    local values = values_at(x)
    return values and math.log(at_use / fields.life) + relation.shift(related, values)
  end
  local function excess_of_bound(x)
    local request =
      { quantile = fields.quantile, confidence = fields.confidence, side = "lower", method = "calibrated" }
    local values = values_at(x)
    local bound = values and interval.try(self, tables.merge(request, { at = relation.named(related, values) }))
    return bound and math.log(bound.lower / fields.life)
  end
  local reference = to_x(related.reference[index])
  local nearby = reference == 0 and 1 or 1.01 * reference
  local found = solve(excess, nearby, reference, TOLERANCE)
    or errors.fail("infeasible", "stress_for: no value of %s gives a life of %s", related.names[index], fields.life)
  local slope = (excess(nearby) - excess(reference)) / (nearby - reference)
  local safe = solve(excess_of_bound, found + 0.2 / slope, found, BOUND_TOLERANCE)
  local answer = result.new(StressForLife, {
    stress = related.names[index],
    estimate = named(found),
    safe = named(safe),
    life = fields.life,
    quantile = fields.quantile,
    confidence = fields.confidence,
  })
  if not safe then result.warn(answer, "no_bound", "These data give no stress at which that life is assured.") end
  return answer
end
