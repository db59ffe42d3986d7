-- The parameters of each degradation model as the user knows them, and their relation to those of the core.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class PathParameter
---@field name string
---@field effect integer which of the core's effects it is
---@field from fun(value: number): number converts the core's working value to the user's
---@field to fun(value: number): number the reverse
---@field reverses boolean? a larger working value is a smaller one of the user's
---@field is_timed boolean? it changes with the stress

local parameters = {}

-- The core's effects, from src/degradation/model.h. One more than each is also its place among all the parameters,
-- except that the correlation belongs to the fourth place and the level's own spread to the fifth.
local RATE, LEVEL, RATE_SD, LEVEL_SD, CORRELATION, NOISE = 0, 1, 2, 3, 4, 5
local RATE_SPREAD, SHARED_SPREAD, LEVEL_SPREAD = 3, 4, 5
local FREE = 0 / 0

local function linear(name, effect, factor, origin)
  local function from(value) return (origin or 0) + factor * value end
  local function to(value) return (value - (origin or 0)) / factor end
  return { name = name, effect = effect, from = from, to = to, reverses = factor < 0 }
end

local function logarithmic(name, effect, factor)
  local function from(value) return factor * math.exp(value) end
  local function to(value) return math.log(value / factor) end
  return { name = name, effect = effect, from = from, to = to, reverses = factor < 0 }
end

local function timed(parameter) return tables.merge(parameter, { is_timed = true }) end

local function hyperbolic_tangent(value) return 1 - 2 / (math.exp(2 * value) + 1) end

--- The parameters of a model, in the order of a report.
---@param model DegradationModel
---@return PathParameter[]
function parameters.of(model)
  local unit, size = model.value_unit, math.abs(model.value_unit)
  local span = model.time_unit ^ ({ linear = 1, sqrt = 0.5, log = 0 })[model.time_scale]
  local start, slope = linear("start", LEVEL, unit, model.value_origin), timed(linear("slope", RATE, unit / span))
  local error_sd = logarithmic("error_sd", NOISE, size)
  local correlation = { name = "correlation", effect = CORRELATION, from = hyperbolic_tangent }
  return ({
    linear = {
      start,
      slope,
      logarithmic("start_sd", LEVEL_SD, size),
      timed(logarithmic("slope_sd", RATE_SD, size / span)),
      correlation,
      error_sd,
    },
    destructive = { start, slope, error_sd },
    saturating = {
      timed(logarithmic("rate", RATE, 1 / span)),
      logarithmic("limit", LEVEL, unit),
      logarithmic("log_rate_sd", RATE_SD, 1),
      logarithmic("log_limit_sd", LEVEL_SD, 1),
      correlation,
      error_sd,
    },
    wiener = { timed(linear("drift", RATE, unit / span)), timed(logarithmic("diffusion", NOISE, size / span ^ 0.5)) },
    gamma = { timed(logarithmic("drift", RATE, unit / span)), logarithmic("scale", NOISE, size) },
  })[model.path]
end

local function place_of(parameter)
  return ({ [LEVEL_SD] = LEVEL_SPREAD, [CORRELATION] = SHARED_SPREAD })[parameter.effect] or parameter.effect + 1
end

local function held_value(model, parameter, value)
  local path, is_spread = "fixed." .. parameter.name, parameter.effect == RATE_SD or parameter.effect == LEVEL_SD
  value = schema.value("degradation", path, is_spread and types.non_negative or types.number, value)
  if parameter.effect == CORRELATION then
    return value == 0 and 0 or errors.raise("degradation: the correlation can be held only at 0, not at %s", value)
  end
  if parameter.is_timed and model.related and value ~= 0 then
    errors.raise("degradation: %s changes with the stress, so it cannot be held together with laws", path)
  end
  local held = is_spread and math.exp(parameter.to(value)) or parameter.to(value)
  if not types.number.accepts(held) then
    errors.raise("degradation: %s = %s is impossible for paths that move toward the threshold", path, value)
  end
  return held
end

-- The level's standard deviation is made of two spreads, so it can be held only where one of them is zero.
local function settle_spreads(model, fixed, given)
  if fixed[RATE_SPREAD] == 0 or fixed[LEVEL_SPREAD] == 0 then fixed[SHARED_SPREAD] = 0 end
  if fixed[LEVEL_SPREAD] > 0 and fixed[SHARED_SPREAD] ~= 0 then
    errors.raise("degradation: to hold that standard deviation above 0, also hold correlation = 0")
  end
  if model.time_scale == "log" and (given.start or given.start_sd or given.correlation) then
    errors.raise('degradation: with time_scale = "log" a line has no start, so nothing about its start can be held')
  end
end

--- The core's list of all the parameters: NaN for each that is estimated, and otherwise its value.
---@param model DegradationModel
---@param given table<string, any> the field `fixed`
---@return number[]
function parameters.fixed(model, given)
  local listed, fixed = parameters.of(model), { 0, 0, 0, 0, 0, 0 }
  local names = tables.map(listed, function(parameter) return parameter.name end)
  for _, name in ipairs(format.sorted_keys(given)) do
    if not tables.index_of(names, name) and not (name == "start" and model.path == "saturating") then
      errors.raise(
        "degradation: fixed has %s%s, but this model's parameters are %s. A known coefficient goes with its law",
        errors.show(name),
        errors.suggest(name, names),
        format.list(names)
      )
    end
  end
  for _, parameter in ipairs(listed) do
    local value = given[parameter.name]
    fixed[place_of(parameter)] = value == nil and FREE or held_value(model, parameter, value)
  end
  settle_spreads(model, fixed, given)
  for _ = 1, model.terms do
    fixed[#fixed + 1] = FREE
  end
  return fixed
end

--- Whether the core estimates a parameter.
---@param model DegradationModel
---@param parameter PathParameter
---@return boolean
function parameters.is_free(model, parameter)
  local held = model.fixed[place_of(parameter)]
  return held ~= held
end

--- Whether a parameter describes the scatter of the units or of their readings, and not their typical path.
---@param parameter PathParameter
---@return boolean
function parameters.is_of_scatter(parameter) return parameter.effect > LEVEL end

--- A parameter as something that has an interval. On the log scale, the start of a line is its value at time 1.
---@param model DegradationModel
---@param parameter PathParameter
---@return Quantity
function parameters.quantity(model, parameter)
  return {
    name = parameter.name,
    target = "effect",
    argument = parameter.effect,
    weights = { model.time_scale == "log" and -math.log(model.time_unit) or 0 },
    from = parameter.from,
    reverses = parameter.reverses,
    is_unreported = parameters.is_of_scatter(parameter) or model.path == "saturating",
  }
end

-- A spread below this share of the noise is zero, but for the rounding of the search.
local NEGLIGIBLE = 1e-4

--- The values of those parameters whose estimates lie at a limit, by name. A correlation without a meaning is false.
---@param model DegradationModel
---@param centre Crossing the estimate at the centre of the design
---@return table<string, number|false>
function parameters.at_limits(model, centre)
  local function is_zero(spread) return math.abs(spread) < NEGLIGIBLE * centre.noise end
  local limits, by_effect = {}, {}
  by_effect[RATE_SD] = is_zero(centre.rate_spread) and 0 or nil
  by_effect[LEVEL_SD] = is_zero(centre.level_spread) and is_zero(centre.shared_spread) and 0 or nil
  if by_effect[RATE_SD] or by_effect[LEVEL_SD] then
    by_effect[CORRELATION] = false
  elseif is_zero(centre.level_spread) then
    local shared = centre.shared_spread
      - (model.time_scale == "log" and math.log(model.time_unit) or 0) * centre.rate_spread
    by_effect[CORRELATION] = centre.rate_spread * shared > 0 and 1 or -1
  end
  for _, parameter in ipairs(parameters.of(model)) do
    limits[parameter.name] = by_effect[parameter.effect]
  end
  return limits
end

return parameters
