-- Failure rates in FIT. Each lot's device-hours are multiplied by its acceleration factor, and `mtbf` bounds the rate
-- from their sum.
local declared = require "lifetest.fit.fit_rate.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local laws = require "lifetest.life.law"
local lazy = require "lifetest.base.lazy"
local of_mtbf = require "lifetest.fit.mtbf"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local accelerate = lazy.module "lifetest.fit.accelerate"

local WHO = "fit_rate"

local FitRate = result.class(declared.classes.fit_rate)

local function as_stresses(given) return types.class_of(given) and { temperature = given } or given end

local function model_of(fields)
  local source = schema.one_of(WHO, fields, { "activation_energy", "laws" }, true)
  if not source then return schema.forbid(WHO, fields, { "use" }, "without activation_energy or laws") end
  schema.need(WHO, fields, { "use" }, "with " .. source .. ", as in use = celsius(55)")
  return accelerate.accelerate {
    laws = fields.laws or { temperature = laws.arrhenius { activation_energy = fields.activation_energy } },
    use = as_stresses(fields.use),
  }
end

-- Sets a lot's acceleration factor. Of a range it takes the low end, which gives the highest failure rate.
local function add_factor(found, who, lot, model)
  local source = schema.one_of(who, lot, { "at", "acceleration_factor" }, not model)
  if source == "at" and not model then
    errors.raise("%s: at needs use, and activation_energy or laws, to convert the hours to those in service", who)
  end
  local factor = source == "at" and model:factor(as_stresses(lot.at)) or lot.acceleration_factor or 1
  local low, high = schema.ends(who, "acceleration_factor", factor)
  lot.acceleration_factor = low
  if low < high then
    local text = "The acceleration factor lies between %s and %s. The lower one is used, so the bound holds for all."
    result.warn(found, "rests_on_factor", text, format.figure(low, 4), format.figure(high, 4))
  end
  if low < 1 then
    local text = "The acceleration factor is %s, so the test is milder than use. Check that the two are not swapped."
    result.warn(found, "test_is_milder", text, format.figure(low, 3))
  end
  return lot
end

local function listed_lots(found, fields, model)
  schema.forbid(WHO, fields, { "failures" }, "with a list of lots. Give each lot its own failures")
  if not fields.lots[1] then errors.raise("%s: lots is empty", WHO) end
  return tables.map(fields.lots, function(given, i)
    local who, has_stresses = ("%s: lots[%d]"):format(WHO, i), given.at or given.acceleration_factor
    local shared = not has_stresses and { at = fields.at, acceleration_factor = fields.acceleration_factor } or nil
    local lot = tables.merge({ units = fields.units, time = fields.time }, shared, given)
    schema.need(who, lot, { "units", "time", "failures" }, "for each lot")
    return add_factor(found, who, lot, model)
  end)
end

local function bounds_of(hours, failures, confidence)
  return of_mtbf.mtbf { time = hours, failures = failures, confidence = confidence, side = "lower" }
end

-- Fills in the units or the time that show the target. With neither, one unit in each lot takes all the hours.
local function solve_for_target(found, fields, lot)
  local needed = bounds_of(1, lot.failures, fields.confidence).fit_rate.upper / fields.target / lot.acceleration_factor
  found.units = fields.time and math.ceil(needed / fields.time / fields.lots) or fields.units
  lot.units = (found.units or 1) * fields.lots
  lot.time = fields.time or needed / lot.units
  found.time, found.is_designed = found.units and lot.time, true
end

local function equal_lots(found, fields, model)
  local lot = { failures = fields.failures or 0, at = fields.at, acceleration_factor = fields.acceleration_factor }
  add_factor(found, WHO, lot, model)
  if fields.target and not (fields.units and fields.time) then
    solve_for_target(found, fields, lot)
  else
    schema.need(
      WHO,
      fields,
      { "units", "time", "failures" },
      "to judge a test. To design one, give target, and leave out units or time"
    )
    lot.units, lot.time, found.units, found.time = fields.units * fields.lots, fields.time, fields.units, fields.time
  end
  return { lot }
end

---@param given lifetest.fit_rate.fields
---@return lifetest.fit_rate
local function fit_rate(given)
  local fields = schema.check(declared.fit_rate, given)
  local model, found = model_of(fields), result.new(FitRate, { confidence = fields.confidence, target = fields.target })
  found.lots = (type(fields.lots) == "table" and listed_lots or equal_lots)(found, fields, model)
  found.failures, found.device_hours, found.equivalent_hours = 0, 0, 0
  for _, lot in ipairs(found.lots) do
    lot.equivalent_hours = lot.units * lot.acceleration_factor * lot.time
    found.failures, found.device_hours = found.failures + lot.failures, found.device_hours + 1.0 * lot.units * lot.time
    found.equivalent_hours = found.equivalent_hours + lot.equivalent_hours
  end
  local bounds = bounds_of(found.equivalent_hours, found.failures, fields.confidence)
  found.upper, found.estimate, found.mtbf = bounds.fit_rate.upper, bounds.fit_rate.estimate, bounds.lower
  if fields.target then found.meets_target = found.is_designed or found.upper <= fields.target end
  if model then result.inherit_warnings(found, model) end
  return found
end

return { fit_rate = fit_rate }
