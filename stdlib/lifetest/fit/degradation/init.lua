-- A life from readings of wear, drift or fading. docs/degradation.md has the methods.
local add_warnings = require "lifetest.fit.degradation.warnings"
local comparison = require "lifetest.fit.degradation.comparison"
local core = require "lifetest.core"
local declared = require "lifetest.fit.degradation.fields"
local engine = require "lifetest.fit.engine"
local errors = require "lifetest.base.errors"
local fits = require "lifetest.fit.fitted"
local laws = require "lifetest.life.law"
local life_of = require "lifetest.fit.degradation.life"
local measurements = require "lifetest.data.measurements"
local models = require "lifetest.fit.degradation.model"
local parameters = require "lifetest.fit.degradation.parameters"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local stress_for = require "lifetest.fit.degradation.stress_for"
local stresses = require "lifetest.fit.degradation.stresses"
local tables = require "lifetest.base.tables"

---@class Degradation: lifetest.degradation, Fitted
---@field life Distribution
---@field data Measurements
---@field _relation Relation with the estimated coefficients; nil without laws
---@field _fields Fields

local methods, computed = { stress_for = stress_for }, {}

---@param self Degradation
---@return DegradationModel
local function model_of(self)
  return fits.model_of(self) --[[@as DegradationModel]]
end

local function values_of(self, who, given, position)
  if not self._relation then errors.raise("%s: this model has no laws, so it takes no stresses", who) end
  return relation.stresses(self._relation, who, "", schema.argument(declared["degradation:" .. who], given, position))
end

-- The life at use over the life at one unit's own stress.
local function factor_of(self, unit)
  local model = model_of(self)
  return self._relation and relation.factor(self._relation, model.tested[model.stress_of[unit]]) or 1
end

function methods:factor(given) return relation.factor(self._relation, values_of(self, "factor", given)) end

function methods:life_at(given)
  local values, model = values_of(self, "life_at", given), model_of(self)
  local function under_draw(own, theta) return own.kind.life(stresses.moved(own, values), theta) end
  local life = under_draw(model, model.theta)
  life._fitted, life._from_draw = self, under_draw
  return life
end

local function index_of_unit(data, given)
  local name = measurements.name_of(schema.argument(declared["degradation:remaining"], given))
  if not data.is_repeated then errors.raise("remaining: a destructive test leaves no unit to go on") end
  return tables.index_of(data._names, name)
    or errors.raise("remaining: there is no unit %s%s", errors.show(name), errors.suggest(name, data._names))
end

function methods:remaining(name, given)
  local model, unit = model_of(self), index_of_unit(self.data, name)
  local crossing, age = core.degradation_crossing(model, model.theta, unit), model.times[model.first_rows[unit + 1] - 1]
  if given ~= nil then
    local slower = factor_of(self, unit) / relation.factor(self._relation, values_of(self, "remaining", given, 2))
    crossing.time_unit, age = crossing.time_unit * slower, age * slower
  end
  local life = life_of(crossing, model)
  local failed = self.model == "paths" and life:cdf(age) or crossing.level >= crossing.threshold and 1 or 0
  if failed > 0.999 then
    errors.fail("already_failed", "remaining: unit %s has already reached the threshold", errors.show(name))
  end
  life._is_estimate = true
  local left = life:given(age)
  if failed > 0.05 then
    local text = "This unit may have reached the threshold already. This is the life that is left if it has not."
    result.warn(left, "may_have_failed", text)
  end
  return left
end

function computed:pseudo_lives()
  local model = model_of(self)
  return tables.map(
    core.degradation_units(model, model.theta).pseudo_lives,
    function(life, unit)
      return life == life and { unit = self.data._names[unit], life = life * factor_of(self, unit) } or nil
    end
  )
end

function computed:residuals()
  local model = model_of(self)
  return tables.map(core.degradation_units(model, model.theta).residuals, function(residual, i)
    local row = self.data.rows[i]
    return residual == residual and { unit = row.unit, time = row.time, residual = residual } or nil
  end)
end

function computed:comparison() return comparison.of(self._fields, model_of(self)) end

local Degradation = fits.class(declared.classes.degradation, methods, computed)

local function estimates_of(model)
  local estimates, light = {}, models.first_readings(model, 1) -- these values depend on theta alone
  for _, parameter in ipairs(parameters.of(model)) do
    local value = model.limits[parameter.name]
    if value == nil then value = engine.values(light, parameters.quantity(model, parameter), { model.theta })[1] end
    estimates[parameter.name] = value or nil
  end
  return estimates
end

local function add_laws(self, model)
  local related = relation.with_slopes(model.related, stresses.slopes(model, model.theta))
  local thermal = relation.thermal_term(related)
  self._relation, self.use, self.laws, self.coefficients = related, relation.named(related, related.reference), {}, {}
  self.activation_energy = thermal and thermal.coefficient * laws.BOLTZMANN
  for i, name in ipairs(related.names) do
    self.laws[name] = related.laws[i]
  end
  for _, term in ipairs(related.terms) do
    self.coefficients[term.name] = term.coefficient
  end
end

-- The checked fields, with the defaults written out and with only the readings that are used.
local function complete_fields(given)
  local checked, fields = schema.check(declared.degradation, given), {}
  for _, field in ipairs(declared.degradation.fields) do
    fields[field[1]] = checked[field[1]]
  end
  local data, after = fields.data, fields.after
  if after then
    fields.data = measurements.select(data, function(row) return data._times[row] > after end)
      or errors.raise("degradation: after = %s leaves no reading, since the last is at %s", after, data.longest_time)
  end
  return fields
end

---@param given lifetest.degradation.fields
---@return Degradation
local function degradation(given)
  local fields = complete_fields(given)
  local model = models.fit(fields)
  local life, log_likelihood = model.kind.life(model, model.theta), models.log_likelihood(model)
  local self = result.new(Degradation, {
    life = life,
    never_failing = life:reliability(math.huge),
    threshold = fields.threshold,
    model = fields.model,
    path = fields.model == "paths" and fields.path or nil,
    time_scale = fields.time_scale,
    value_scale = fields.value_scale,
    estimates = estimates_of(model),
    log_likelihood = log_likelihood,
    parameters = #model.theta,
    aic = 2 * #model.theta - 2 * log_likelihood,
    data = fields.data,
    _fields = fields,
  })
  if model.related then add_laws(self, model) end
  fits.attach(self, model, fields.bounds)
  add_warnings(self, model)
  return self
end

return { degradation = degradation }
