-- The power-law process as a model for the engine. src/repair/power_law.h describes its theta and its targets.
local distribution = require "lifetest.life.distribution"
local tables = require "lifetest.base.tables"

---@class PowerLawModel: Model
---@field histories userdata
---@field shape number? if it is fixed
---@field greatest_age number
---@field age number the age at which the MTBF and its kin are meant

local function reciprocal_of_exp(value) return math.exp(-value) end

-- The quantities that depend on an age, by name.
local function at_age(age)
  return {
    mtbf = { name = "mtbf", target = "rate", argument = age, from = reciprocal_of_exp, reverses = true },
    rate = { name = "rate", target = "rate", argument = age, from = math.exp },
    repairs = { name = "repairs", target = "repairs", argument = age, from = math.exp },
    cumulative_mtbf = {
      name = "cumulative_mtbf",
      target = "repairs",
      argument = age,
      from = function(value) return age * math.exp(-value) end,
      reverses = true,
    },
  }
end

local kind = { name = "power_law", observation = "repair" }

---@param model PowerLawModel
---@return Quantity[]
function kind.quantities(model)
  local shape = not model.shape and { name = "shape", target = "parameter", argument = 1, index = 1, from = math.exp }
  return tables.extend(
    { shape or nil },
    { { name = "scale", target = "scale", from = math.exp }, at_age(model.age).mtbf }
  )
end

---@param model PowerLawModel
---@param fields lifetest.fit.interval.fields
---@return Quantity?
function kind.find(model, fields) return at_age(model.age)[fields.of] end

---@param model PowerLawModel
---@param theta number[]
---@return Distribution
function kind.life(model, theta)
  local shape = model.shape or math.exp(theta[2])
  return distribution.weibull { shape = shape, scale = model.greatest_age * math.exp(-theta[1] / shape) }
end

local models = {}

--- The names of the quantities that depend on an age.
models.IS_AT_AN_AGE = at_age(1)

---@param data RepairData
---@param shape number? to hold
---@return PowerLawModel
function models.new(data, shape)
  return {
    kind = kind,
    observations = data.repairs,
    theta = { 0, not shape and 0 or nil },
    histories = data._handle,
    shape = shape,
    greatest_age = data.greatest_age,
    age = data.greatest_age,
  }
end

return models
