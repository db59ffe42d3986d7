-- Distributions: the seven families, and what every life can do.
local core = require "lifetest.core"
local declared = require "lifetest.life.distribution.fields"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"

---@class Distribution: lifetest.distribution
---@field _family Family
---@field _handle userdata
---@field _mu number? a copy of the parameter, by which a later assignment to the field is detected
---@field _spread number?
---@field _location number?
---@field _depth integer? how many lives a compound life holds in all
---@field _scaled fun(factor: number): Distribution remakes a compound life with every time multiplied
---@field _fitted Fitted? the fit whose estimate this life is
---@field _from_draw (fun(model: Model, draw: number[]): Distribution)? for a life at other stresses than its fit's own
---@field _ended (fun(): Distribution)? nearly the same life, in which the very few units that never fail do so late
---@field _is_estimate boolean? it was made from an estimate

---@alias Parameters table<string, number> by the names of a family's fields

local distribution = {}
local methods, computed = {}, {}

-- Past this cumulative hazard, a remaining life would keep too few digits.
local MOST_HAZARD = 1e8
local MOST_PARTS = 100
local Distribution

--- Returns the core's object for a life. If a script has assigned to one of the life's fields, the two would disagree,
--- so that raises an error.
---@param life Distribution
---@return userdata
function distribution.handle(life)
  local family = life._family
  if family.is_compound then return life._handle end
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
---@param given Parameters? the user's own numbers, which a trip through logarithms would round
---@return Distribution
function distribution.from_handle(family, handle, given)
  local life, mu, spread = core.describe(handle), family.mu, family.spread
  life._mu = given and given[mu.name] or mu.from(life._mu)
  life._spread = spread and (given and given[spread.name] or spread.from(life._spread))
  life._location = family.has_location and (given and given.location or life._location) or nil
  life.family, life.sd, life.location, life.warnings = family.name, math.sqrt(life.variance), life._location, {}
  life._family, life._handle, life[mu.name] = family, handle, life._mu
  if spread then life[spread.name] = life._spread end
  return setmetatable(life, Distribution)
end

--- Makes a life that is composed of other lives. The caller must add `_scaled`, a function that remakes the life with
--- every time multiplied by a factor.
---@param name string
---@param request table<any, any>|userdata what core.compound takes, or the core's object itself
---@param fields table<string, any>
---@param parts Distribution[]
---@return Distribution
function distribution.compound(name, request, fields, parts)
  local paper = parts[1]._family.paper or parts[1]._family
  fields.family, fields._handle = name, type(request) == "table" and core.compound(request) or request
  fields._family = {
    name = name,
    title = families.COMPOUND_TITLES[name],
    mu = {},
    is_compound = true,
    has_no_paper = true,
    paper = paper,
    is_linear = paper.is_linear,
  }
  fields.median, fields._depth = core.quantile(fields._handle, 0.5), 1
  for _, part in ipairs(parts) do
    fields._is_estimate = fields._is_estimate or distribution.is_estimate(part) or nil
    fields._depth = fields._depth + (part._depth or 1)
  end
  if fields._depth > MOST_PARTS then
    errors.raise("%s: a life may be made of %s others in all, not more", name, MOST_PARTS)
  end
  return result.new(Distribution, fields)
end

---@param life Distribution
---@return boolean
function distribution.may_never_end(life) return core.log_reliability(life._handle, math.huge) > -math.huge end

--- Refuses a life of which some units never fail.
---@param who string
---@param name string
---@param life Distribution
function distribution.check_ends(who, name, life)
  if not distribution.may_never_end(life) then return end
  errors.raise(
    "%s: %s of the units of %s never fail, and this needs every unit to fail. Use a mixture with a long second life, "
      .. "or a demonstration",
    who,
    format.percent(life:reliability(math.huge)),
    name
  )
end

local function make(family, given)
  local spread = family.spread and family.spread.to(given[family.spread.name]) or 1
  return distribution.from_handle(
    family,
    core.life(family.name, family.mu.to(given[family.mu.name]), spread, given.location or 0),
    given
  )
end

-- Solves for the parameter that places the life (its scale, mu or mean), from a reliability at a time or from a mean.
local function solve_for_mu(family, given, who)
  local location, is_by_mean = given.location or 0, not given.reliability
  local unit = core.life(family.name, 0, family.spread and family.spread.to(given[family.spread.name]) or 1, 0)
  local wanted = is_by_mean and given.mean or given.time
  local reached = is_by_mean and core.describe(unit).mean or core.quantile(unit, given.reliability, true)
  if family.is_linear then return wanted - reached end
  if wanted <= location then
    errors.raise(
      "%s: %s must be past the location (%s), not %s",
      who,
      is_by_mean and "mean" or "time",
      location,
      wanted
    )
  end
  if is_by_mean and reached == math.huge then
    errors.raise(
      "%s: with %s = %s this life has no finite mean. Give reliability and time",
      who,
      family.spread.name,
      given[family.spread.name]
    )
  end
  local mu = math.log(wanted - location) - math.log(reached)
  if math.abs(mu) >= 700 then errors.raise("%s: these figures give a scale outside the range of numbers", who) end
  return family.mu.from(mu)
end

--- A life from checked fields, which may give a reliability or a mean in place of the scale.
---@param family Family
---@param given Parameters
---@param who string
---@return Distribution
function distribution.new(family, given, who)
  local name = family.mu.name
  if given.reliability or given.time then
    schema.need(who, given, { "reliability", "time" }, "to give a life by its reliability")
  end
  if not (given[name] or given.reliability or given.mean) then
    errors.raise(
      "%s: the field '%s' is missing. Give it, or reliability and time%s",
      who,
      name,
      name ~= "mean" and ", or mean" or ""
    )
  end
  if schema.one_of(who, given, { name, "reliability", name ~= "mean" and "mean" or nil }) ~= name then
    given = tables.merge(given, { [name] = solve_for_mu(family, given, who) })
  end
  return make(family, given)
end

for _, family in ipairs(families) do
  distribution[family.name] = function(given)
    return distribution.new(family, schema.check(declared[family.name], given), family.name)
  end
end

--- Whether a life is a fit's estimate, or was made from one.
---@param life Distribution
---@return boolean
function distribution.is_estimate(life) return (life._fitted or life._is_estimate) ~= nil end

local function changed(life, parameters)
  local copy = make(life._family, parameters)
  copy._is_estimate = distribution.is_estimate(life) or nil
  return copy
end

---@class FamilyDeclaration: Declaration
---@field parameters Field[]
---@field partial Declaration? the same with every parameter optional

local function parameter_fields(name)
  local declaration = declared[name] --[[@as FamilyDeclaration]]
  return declaration.parameters
end

---@param life Distribution
---@return string[] # the names of its parameters, in the order of the declaration
function distribution.parameter_names(life)
  return tables.map(parameter_fields(life.family), function(field) return field[1] end)
end

---@param life Distribution
---@return Parameters
function distribution.parameters(life)
  local parameters = {}
  for _, name in ipairs(distribution.parameter_names(life)) do
    parameters[name] = life[name]
  end
  return parameters
end

--- Some of a family's parameters, checked and under their main names.
---@param family Family
---@param given Parameters
---@param who string
---@return Parameters
function distribution.check_some(family, given, who)
  local declaration = declared[family.name] --[[@as FamilyDeclaration]]
  declaration.partial = declaration.partial
    or tables.merge(declaration, {
      compiled = false,
      fields = tables.map(declaration.parameters, function(field) return { field[1], field[2] } end),
    })
  return schema.check(declaration.partial, given, who)
end

--- The location mu and the scale sigma of the log life, or for the normal of the life.
---@param life Distribution
---@return number mu
---@return number sigma
function distribution.location_and_scale(life)
  if life._family.is_compound then
    errors.raise("this needs a life of one family, such as a Weibull, and not a %s", life._family.title)
  end
  local described = core.describe(distribution.handle(life))
  return described._mu, described._spread
end

--- Whether the log life is of a location-scale family, as plans for accelerated tests assume.
---@param life Distribution
---@return boolean
function distribution.is_log_location_scale(life)
  return not life._family.is_linear and not life._family.has_no_paper and (life.location or 0) == 0
end

--- The core's object for the sum of `count` exponential times of mean 1, which is half a chi-square.
---@param count number
---@return userdata
function distribution.unit_gamma(count) return core.life("gamma", 0, count, 0) end

--- ln of the time that a life-stress law scales.
---@param life Distribution
---@return number
function distribution.log_scale(life)
  if life._family.is_compound then return math.log(life:quantile(life:cdf(math.huge) / 2)) end
  local mu = distribution.location_and_scale(life)
  return life._family.is_linear and math.log(mu) or mu
end

--- The life with every time multiplied by `factor`.
---@param life Distribution
---@param factor number
---@return Distribution
function distribution.scaled(life, factor)
  if life._family.is_compound then
    local copy = life._scaled(factor)
    copy._is_estimate = distribution.is_estimate(life) or nil
    return copy
  end
  local family, parameters = life._family, distribution.parameters(life)
  local name = family.mu.name
  parameters[name] = name == "mu" and life.mu + math.log(factor) or life[name] * factor
  if family.is_linear then parameters.sd = life.sd * factor end
  if life.location then parameters.location = life.location * factor end
  if not (factor > 0 and math.abs(family.mu.to(parameters[name])) < (family.is_linear and math.huge or 700)) then
    errors.raise("a life multiplied by %s is outside the range of numbers: check the stresses and their units", factor)
  end
  return changed(life, parameters)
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

for name, evaluate in pairs {
  log_pdf = core.log_pdf,
  hazard = core.hazard,
  quantile = core.quantile,
  log_reliability = core.log_reliability,
  pdf = function(handle, t) return math.exp(core.log_pdf(handle, t)) end,
  cdf = function(handle, t) return math.exp(core.log_cdf(handle, t)) end,
  reliability = function(handle, t) return math.exp(core.log_reliability(handle, t)) end,
  cumulative_hazard = function(handle, t) return 0 - core.log_reliability(handle, t) end,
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
  local moments =
    errors.solved("order_statistic", core.order_moments(distribution.handle(self), fields.rank, fields.units))
  local found = result.new(
    OrderStatistic,
    { rank = fields.rank, units = fields.units, mean = moments.mean, variance = moments.variance }
  )
  if distribution.may_never_end(self) then
    result.warn(found, "may_never_fail", "Some units of this life never fail, so that failure may never come.")
  end
  return found
end

function methods:given(age)
  age = schema.argument(declared["distribution:given"], age)
  if core.log_reliability(distribution.handle(self), age) < -MOST_HAZARD then
    errors.raise("given: under this life, next to no unit survives to %s", age)
  end
  local life = distribution.compound(
    "remaining",
    { self._handle, kind = "remaining", age = age },
    { life = self, age = age },
    { self }
  )
  life._scaled = function(factor) return methods.given(distribution.scaled(self, factor), age * factor) end
  return life
end

function methods:scaled(factor)
  return distribution.scaled(self, schema.argument(declared["distribution:scaled"], factor))
end

function methods:with(given)
  if self._family.is_compound then
    errors.raise("with: a %s has no parameters of its own. Build it anew, or use :scaled(factor)", self._family.title)
  end
  distribution.handle(self)
  return changed(
    self,
    tables.merge(distribution.parameters(self), distribution.check_some(self._family, given, self.family .. ":with"))
  )
end

-- A compound life's moments take a quadrature, so they wait until they are needed.
for _, name in ipairs { "mean", "variance", "sd" } do
  computed[name] = function(self)
    local moments = core.describe(self._handle)
    self.mean, self.variance, self.sd = moments.mean, moments.variance, moments.variance and math.sqrt(moments.variance)
    return rawget(self, name), not moments.mean and "the moments of this life could not be computed" or nil
  end
end

Distribution = result.class(declared.classes.distribution, methods, computed)

return distribution
