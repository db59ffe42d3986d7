-- A degradation model for the engine of fit/engine.lua. vm/bindings/degradation.c reads its table.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local laws = require "lifetest.life.law"
local life_of = require "lifetest.fit.degradation.life"
local parameters = require "lifetest.fit.degradation.parameters"
local refusals = require "lifetest.fit.degradation.refusals"
local relation = require "lifetest.fit.accelerate.relation"
local schema = require "lifetest.base.schema"
local stresses = require "lifetest.fit.degradation.stresses"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class DegradationModel: Model
---@field theta number[]
---@field path "linear"|"saturating"|"destructive"|"wiener"|"gamma"
---@field time_scale string
---@field time_unit number times are divided by this
---@field is_log_value boolean
---@field value_origin number on the value scale, this is subtracted from each value,
---@field value_unit number which is then divided by this. It is negative if the paths fall.
---@field start number where the readings start, in their own units
---@field threshold number
---@field times number[]
---@field values number[]
---@field first_rows integer[]
---@field stress_of integer[] each unit's row of the design
---@field design number[]
---@field terms integer how many coefficients are estimated
---@field fixed number[]
---@field limits table<string, number|false> the parameters whose estimates lie at a limit
---@field related Relation
---@field tested number[][] the stresses of each row of the design
---@field centres number[]
---@field widths number[]

local models = {}

-- Each resample takes two fits with a differenced likelihood, so fewer are drawn than for life data.
local RESAMPLES, RESAMPLES_OF_SATURATING = 1000, 300
local TEST_LEVEL = 0.01

---@param model DegradationModel
local function coefficient_quantities(model)
  local list, thermal = {}, model.related and relation.thermal_term(model.related)
  for j, term in ipairs(model.related and relation.unknown_terms(model.related) or {}) do
    local function quantity(name, factor)
      local function from(value) return factor * value / model.widths[j + 1] end
      return { name = name, target = "parameter", argument = #model.theta - model.terms + j - 1, from = from }
    end
    list[#list + 1] = tables.merge(quantity(term.name, 1), { is_unreported = term == thermal })
    list[#list + 1] = term == thermal and quantity("activation_energy", laws.BOLTZMANN) or nil
  end
  return list
end

---@param model DegradationModel
local function quantities(model)
  local own = tables.map(parameters.of(model), function(parameter)
    local is_estimated = parameters.is_free(model, parameter) and model.limits[parameter.name] == nil
    return is_estimated and parameters.quantity(model, parameter) or nil
  end)
  return tables.extend(own, coefficient_quantities(model))
end

---@param model DegradationModel
local function under(model, at)
  if not model.related then errors.raise("interval: at is for a model with laws") end
  return stresses.moved(model, relation.stresses(model.related, "interval", "at", at))
end

---@param model DegradationModel
local function find(model, fields)
  if fields.of == "mean" and (model.path == "linear" or model.path == "saturating") then
    errors.fail(
      "no_bound",
      "interval: by this model a few units never reach the threshold, so the life has no mean. Use a percentile, such "
        .. "as the median (quantile = 0.5), or a reliability at a time"
    )
  end
  if model.limits[fields.of] == nil then return nil end
  return errors.fail("no_bound", "interval: %s lies at a limit of its range, so it has no interval", fields.of)
end

--- The same model with only the first reading of each of its first few units.
---@param model DegradationModel
---@param units integer
---@return DegradationModel
function models.first_readings(model, units)
  local first = tables.merge(model, { times = {}, values = {}, first_rows = { 1 }, stress_of = {} })
  for unit = 1, units do
    local row = model.first_rows[unit]
    first.times[unit], first.values[unit] = model.times[row], model.values[row]
    first.first_rows[unit + 1], first.stress_of[unit] = unit + 1, model.stress_of[unit]
  end
  return first
end

-- Only a process needs any data for its life, which starts from the first readings. Leaving the rest out saves time.
---@param model DegradationModel
local function life(model, theta)
  local units = (model.path == "wiener" or model.path == "gamma") and #model.stress_of or 1
  return life_of(core.degradation_crossing(models.first_readings(model, units), theta), model)
end

local function kind_of(model, has_laws)
  return {
    name = "degradation",
    observation = (model == "wiener" or model == "gamma") and "increment" or "unit",
    quantities = quantities,
    life = life,
    find = find,
    under = has_laws and under or nil,
    slopes = stresses.slopes,
  }
end

local function on_scale(model, value) return model.is_log_value and math.log(value) or value end

-- The mean of each unit's first reading on the value scale. In a destructive test, that of the earliest readings.
local function mean_first_reading(model, data)
  local earliest, sum, count = math.huge, 0, 0
  for _, time in ipairs(data.is_repeated and {} or data._times) do
    earliest = math.min(earliest, time)
  end
  for unit = 1, data.units do
    local row = data._first_rows[unit]
    if data._times[row] <= earliest then
      sum, count = sum + on_scale(model, data._values[row]), count + 1
    end
  end
  return sum / count
end

local function range_of(model, values)
  local least, most = values[1], values[1]
  for i = 2, #values do
    local value = values[i]
    if value < least then least = value end
    if value > most then most = value end
  end
  if least == most then errors.fail("no_estimate", "degradation: every reading is %s, so nothing degrades", least) end
  return on_scale(model, most) - on_scale(model, least)
end

local function add_scales(model, fields)
  local data, start = fields.data, (fields.fixed or {}).start
  local first = mean_first_reading(model, data)
  model.value_origin = first
  if model.path == "saturating" then
    model.value_origin = schema.value("degradation", "fixed.start", types.number, start or 0)
  end
  model.start = model.is_log_value and math.exp(model.value_origin) or model.value_origin
  local distance = on_scale(model, fields.threshold) - model.value_origin
  model.value_unit = range_of(model, data._values) * (distance < 0 and -1 or 1)
  if distance == 0 then
    errors.raise(
      "degradation: the readings start at the threshold, %s. Give the value at which a unit fails",
      model.start
    )
  end
  refusals.check_paths(model, data, first)
end

--- The model that some checked fields describe, with its estimate as `theta`.
---@param fields Fields
---@return DegradationModel
function models.fit(fields)
  refusals.check_data(fields)
  local data, is_process = fields.data, fields.model == "wiener" or fields.model == "gamma"
  local model = {
    kind = kind_of(fields.model, fields.laws ~= nil),
    path = fields.model == "paths" and fields.path or fields.model,
    observations = is_process and data.readings - data.units or data.units,
    resamples = fields.path == "saturating" and RESAMPLES_OF_SATURATING or RESAMPLES,
    time_scale = fields.time_scale,
    time_unit = data.longest_time,
    is_log_value = fields.value_scale == "log",
    threshold = fields.threshold,
    times = data._times,
    values = data._values,
    first_rows = data._first_rows,
  }
  ---@cast model DegradationModel
  add_scales(model, fields)
  stresses.add(model, fields)
  model.fixed = parameters.fixed(model, fields.fixed or {})
  local theta, status = core.degradation_estimate(model)
  if not theta then refusals.no_estimate(model, status) end
  local centre = core.degradation_crossing(models.first_readings(stresses.centred(model), 1), theta)
  if model.path ~= "saturating" and model.path ~= "gamma" and centre.rate <= 0 then refusals.wrong_side(model) end
  model.theta, model.limits = theta, parameters.at_limits(model, centre)
  return model
end

--- The log likelihood of the values in their own units. A process leaves out each unit's first reading.
---@param model DegradationModel
---@return number
function models.log_likelihood(model)
  local skipped, first_rows = (model.path == "wiener" or model.path == "gamma") and 1 or 0, model.first_rows
  local sum = -(#model.values - skipped * #model.stress_of) * math.log(math.abs(model.value_unit))
  for unit = 1, model.is_log_value and #model.stress_of or 0 do
    for row = first_rows[unit] + skipped, first_rows[unit + 1] - 1 do
      sum = sum - math.log(model.values[row])
    end
  end
  return sum + core.degradation_likelihood(model, model.theta)
end

--- Whether a process fails its own check. It gives every unit the same drift. If that is so, each unit's sum of n
--- residuals over the root of n is standard normal, and the sum of their squares is a chi-square.
---@param model DegradationModel
---@return boolean
function models.misses_differences(model)
  local units, chi_square = #model.stress_of, 0
  local degrees = units - 1 - model.terms
  if not (model.path == "wiener" or model.path == "gamma") or degrees < 1 then return false end
  local residuals = core.degradation_units(model, model.theta).residuals
  for unit = 1, units do
    local first, last, sum = model.first_rows[unit] + 1, model.first_rows[unit + 1] - 1, 0
    for row = first, last do
      sum = sum + residuals[row]
    end
    chi_square = chi_square + sum * sum / math.max(1, last - first + 1)
  end
  return core.log_reliability(distribution.unit_gamma(degrees / 2), chi_square / 2) < math.log(TEST_LEVEL)
end

--- A value on the standard scale, in the units of the readings.
---@param model DegradationModel
---@param standard number
---@return number
function models.value_of(model, standard)
  local value = model.value_origin + model.value_unit * standard
  return model.is_log_value and math.exp(value) or value
end

--- The share of the way from the start to the threshold that a reading has covered, on the value scale.
---@param model DegradationModel
---@param value number
---@return number
function models.progress(model, value)
  return (on_scale(model, value) - model.value_origin) / (on_scale(model, model.threshold) - model.value_origin)
end

return models
