-- The seven distributions.
local core = require "lifetest.core"
local declared = require "lifetest.fields.distribution"
local errors = require "lifetest.errors"
local families = require "lifetest.families"
local result = require "lifetest.result"
local schema = require "lifetest.schema"
local tables = require "lifetest.tables"

---@class Distribution: Result
---@field family string
---@field location number?
---@field mean number
---@field median number

local distribution = {}
local methods = {}
local Distribution

--- The core's object. A changed field would silently disagree with it, so that is refused here.
---@param life Distribution
---@return userdata
function distribution.handle(life)
  local family = life._family
  if
    life[family.mu.name] ~= life._mu
    or life.location ~= life._location
    or family.spread and life[family.spread.name] ~= life._spread
  then
    errors.raise("a distribution cannot be changed by assigning to its fields: use :with { ... } for a changed copy")
  end
  return life._handle
end

---@param family Family
---@param handle userdata from the core
---@param given table? the user's own numbers, which a trip through logarithms would round
---@return Distribution
function distribution.from_handle(family, handle, given)
  local mu, spread, location, mean, variance, median = core.describe(handle)
  mu = given and given[family.mu.name] or family.mu.from(mu)
  spread = family.spread and (given and given[family.spread.name] or family.spread.from(spread))
  location = family.has_location and (given and given.location or location) or nil
  local life = {
    family = family.name,
    mean = mean,
    variance = variance,
    sd = math.sqrt(variance),
    median = median,
    location = location,
    warnings = {},
    _family = family,
    _handle = handle,
    _mu = mu,
    _spread = spread,
    _location = location,
    [family.mu.name] = mu,
  }
  if spread then life[family.spread.name] = spread end
  return setmetatable(life, Distribution)
end

local function make(family, given)
  local spread = family.spread and family.spread.to(given[family.spread.name]) or 1
  local sigma, shape = family.has_kernel_shape and 1 or spread, family.has_kernel_shape and spread or 0
  return distribution.from_handle(
    family,
    core.life(family.name, family.mu.to(given[family.mu.name]), sigma, shape, given.location or 0),
    given
  )
end

for _, family in ipairs(families) do
  distribution[family.name] = function(given) return make(family, schema.check(declared[family.name], given)) end
end

---@param life Distribution
---@return string[] # the names of its parameters, in the order of the declaration
function distribution.parameter_names(life)
  return tables.map(declared[life.family].fields, function(field) return field[1] end)
end

---@param life Distribution
---@return table<string, number>
function distribution.parameters(life)
  local parameters = {}
  for _, name in ipairs(distribution.parameter_names(life)) do
    parameters[name] = life[name]
  end
  return parameters
end

--- Some of a family's parameters, checked and under their main names.
---@param family Family
---@param given table
---@param who string
---@return table<string, number>
function distribution.check_some(family, given, who)
  local declaration = declared[family.name]
  declaration.partial = declaration.partial
    or tables.merge(declaration, {
      compiled = false,
      fields = tables.map(declaration.fields, function(field) return { field[1], field[2] } end),
    })
  return schema.check(declaration.partial, given, who)
end

--- ln of the time that a life-stress law scales.
---@param life Distribution
---@return number
function distribution.log_scale(life)
  local mu = core.describe(distribution.handle(life))
  return life._family.is_linear and math.log(mu) or mu
end

--- The life with every time multiplied by `factor`.
---@param life Distribution
---@param factor number
---@return Distribution
function distribution.scaled(life, factor)
  local family, parameters = life._family, distribution.parameters(life)
  local name = family.mu.name
  parameters[name] = name == "mu" and life.mu + math.log(factor) or life[name] * factor
  if family.is_linear then parameters.sd = life.sd * factor end
  parameters.location = life.location and life.location * factor
  if not (factor > 0 and math.abs(family.mu.to(parameters[name])) < (family.is_linear and math.huge or 700)) then
    errors.raise("a life multiplied by %s is outside the range of numbers: check the stresses and their units", factor)
  end
  return make(family, parameters)
end

--- Shape and scale, if the life is a Weibull or an exponential without a minimum life.
---@param life Distribution
---@return number? shape
---@return number? scale
function distribution.as_weibull(life)
  distribution.handle(life)
  if life.family == "exponential" then return 1, life.mean end
  if life.family == "weibull" and life.location == 0 then return life.shape, life.scale end
  return nil
end

local function log_reliability(handle, t) return (select(2, core.log_tails(handle, t))) end

for name, evaluate in pairs {
  log_pdf = core.log_pdf,
  hazard = core.hazard,
  quantile = core.quantile,
  log_reliability = log_reliability,
  pdf = function(handle, t) return math.exp(core.log_pdf(handle, t)) end,
  cdf = function(handle, t) return math.exp((core.log_tails(handle, t))) end,
  reliability = function(handle, t) return math.exp(log_reliability(handle, t)) end,
  cumulative_hazard = function(handle, t) return 0 - log_reliability(handle, t) end,
} do
  local declaration = declared["distribution:" .. name]
  methods[name] = function(self, argument)
    return evaluate(distribution.handle(self), schema.argument(declaration, argument))
  end
end

function methods:sample(given)
  local fields = schema.check(declared["distribution:sample"], given)
  return core.sample(distribution.handle(self), fields.count, fields.seed)
end

local OrderStatistic = result.class(declared.classes.order_statistic)

function methods:order_statistic(given)
  local fields = schema.check(declared["distribution:order_statistic"], given)
  if fields.rank > fields.units then
    errors.raise("order_statistic: rank must be at most units (%s), not %s", fields.units, fields.rank)
  end
  local mean, variance =
    errors.solved("order_statistic", core.order_moments(distribution.handle(self), fields.rank, fields.units))
  return result.new(OrderStatistic, { rank = fields.rank, units = fields.units, mean = mean, variance = variance })
end

function methods:with(given)
  distribution.handle(self)
  return make(
    self._family,
    tables.merge(distribution.parameters(self), distribution.check_some(self._family, given, self.family .. ":with"))
  )
end

Distribution = result.class(declared.classes.distribution, methods)

return distribution
