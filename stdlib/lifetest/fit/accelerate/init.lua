-- Life-stress models.
local add_warnings = require "lifetest.fit.accelerate.warnings"
local core = require "lifetest.core"
local declared = require "lifetest.fit.accelerate.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local interval = require "lifetest.fit.interval"
local joint = require "lifetest.fit.accelerate.joint"
local laws = require "lifetest.life.law"
local lazy = require "lifetest.base.lazy"
local profile = require "lifetest.fit.accelerate.profile"
local relation = require "lifetest.fit.accelerate.relation"
local residuals = require "lifetest.fit.accelerate.residuals"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local summaries = require "lifetest.fit.summaries"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local exposed = lazy.module "lifetest.fit.accelerate.exposed"
local through_levels = lazy.module "lifetest.fit.accelerate.through_levels"

---@class Acceleration: lifetest.acceleration
---@field _relation Relation
---@field _steady Distribution? the life at the mean rate of a duty cycle, which tests take as their hypothesis
---@field _base Distribution at the relation's reference
---@field _levels { stress: number[], life: Distribution?, units: integer?, failed: integer? }[]
---@field _model Model? of a joint fit

local methods = { interval = interval.of, percentiles = summaries.percentiles }

local function condition_for(self, name, given)
  return profile.condition(self._relation, name, "", schema.argument(declared["acceleration:" .. name], given))
end

function methods:factor(given)
  local condition = condition_for(self, "factor", given)
  if condition.steps and not condition.repeats then
    errors.raise("factor: a profile that does not repeat has no one factor. Use :time_at_use(profile, time)")
  end
  return relation.factor(self._relation, condition)
end

local function life_under(related, condition, base, is_steady)
  if condition.steps and not is_steady then return profile.life(related, condition, base) end
  return distribution.scaled(base, math.exp(relation.shift(related, condition)))
end

-- The life of a fitted model knows what it would be under each of that model's draws.
local function model_life(self, condition, is_steady)
  local life = life_under(self._relation, condition, self._base, is_steady)
  life._fitted = self._model and self
  function life._from_draw(draw)
    return life_under(
      relation.with_slopes(self._relation, draw.slopes or {}),
      condition,
      distribution.from_handle(self._base._family, draw.life),
      is_steady
    )
  end
  return life
end

function methods:life_at(given) return model_life(self, condition_for(self, "life_at", given)) end

function methods:life_under(given) return model_life(self, condition_for(self, "life_under", given)) end

function methods:time_at_use(given, time)
  local related, condition = self._relation, condition_for(self, "time_at_use", given)
  time = schema.argument(declared["acceleration:time_at_use"], time, 2)
  if time > (condition.ends or math.huge) then
    errors.raise("time_at_use: %s is after the profile's end, %s", time, condition.ends)
  end
  return core.time_of_exposure(
    relation.clock(related, related.use or related.reference),
    core.exposure(relation.clock(related, condition), time)
  )
end

-- A unit lasts `time` up to the stress use * (life at use / time)^(1 / exponent), a power of its life.
function methods:strength_at(time)
  time = schema.argument(declared["acceleration:strength_at"], time)
  local related, life = self._relation, self._base
  local family, exponent = life._family, related.terms[1].coefficient
  if #related.terms ~= 1 or not laws.kinds[related.laws[1]].power or exponent <= 0 then
    errors.raise("strength_at: the model must have one inverse power law with a positive exponent, and no other term")
  end
  if not distribution.is_log_location_scale(life) then
    errors.raise("strength_at: a power of a gamma or normal life, or of one with a minimum life, is in no family here")
  end
  if not family.spread then life = distribution.weibull { shape = 1, scale = life.mean } end
  family = life._family
  local mu, sigma = distribution.location_and_scale(life)
  return life:with {
    [family.mu.name] = family.mu.from(math.log(related.reference[1]) + (mu - math.log(time)) / exponent),
    [family.spread.name] = family.spread.from(sigma / exponent),
  }
end

local Acceleration =
  result.class(declared.classes.acceleration, methods, tables.merge(summaries.computed, { residuals = residuals.list }))

local function check_levels(related, given)
  if #given == 0 then errors.raise("accelerate: levels is empty") end
  local source = given[1].data ~= nil and "data" or "life"
  return source,
    tables.map(given, function(level, i)
      local path = ("levels[%d]"):format(i)
      local stress = profile.condition(related, "accelerate", path, level, { data = true, life = true })
      if schema.one_of("accelerate: " .. path, level, { "data", "life" }) ~= source then
        errors.raise(
          "accelerate: %s has no %s, as levels[1] has. Give data for all levels, or a life for all",
          path,
          source
        )
      end
      if stress.steps and source == "life" then
        errors.raise("accelerate: %s has a profile, so it needs data, and not a life", path)
      end
      return {
        stress = stress,
        [source] = schema.value("accelerate", path .. "." .. source, types[source], level[source]),
      }
    end)
end

local function coefficients_of(related)
  local coefficients = {}
  for _, term in ipairs(related.terms) do
    coefficients[term.name] = term.coefficient
  end
  return coefficients
end

local function describe(fitted, related)
  local thermal, by_location = relation.thermal_term(related), fitted._location_relation
  fitted.use, fitted.laws, fitted.coefficients =
    related.use and related.use.given or relation.named(related, related.reference), {}, coefficients_of(related)
  for i, name in ipairs(related.names) do
    fitted.laws[name] = related.laws[i]
  end
  fitted.intercept = core.intercept(related, distribution.log_scale(fitted._base))
  fitted.activation_energy = thermal and thermal.coefficient * laws.BOLTZMANN
  fitted.location_coefficients = by_location and coefficients_of(by_location)
  for i = #related.names, 1, -1 do
    tables.sort_by(fitted._levels, function(level) return level.stress[i] end)
  end
  fitted.levels = tables.map(
    fitted._levels,
    function(level)
      return tables.merge(relation.named(related, level.stress), { life = level.life, units = level.units })
    end
  )
  fitted.terms = tables.map(
    related.terms,
    function(term) return { name = term.name, coefficient = term.coefficient, known = term.known or false } end
  )
  fitted.level_failures = tables.map(fitted._levels, function(level) return level.failed end)
  fitted.factors = tables.map(
    fitted._levels,
    function(level)
      return {
        scale = relation.factor(related, level.stress),
        location = by_location and relation.factor(by_location, level.stress),
      }
    end
  )
end

local function has_profile(levels)
  return tables.map(levels or {}, function(level) return level.stress.steps end)[1] ~= nil
end

-- So far the life is that at the reference. One that was given is that at use, whose cycles are taken as short.
local function move_to_use(fitted, related, source)
  local is_given, at_constant = source == "life", fitted._model_at
  fitted._base = is_given
      and related.use
      and distribution.scaled(fitted.life, math.exp(-relation.shift(related, related.use)))
    or fitted.life
  if related.use and not is_given then
    fitted.life = model_life(fitted, related.use)
    fitted._steady = related.use.repeats and model_life(fitted, related.use, true) or nil
    result.inherit_warnings(fitted, fitted.life)
  end
  if not fitted._model then return end
  if related.use or fitted._has_profiles then exposed.take_intervals(fitted) end
  function fitted._model_at(given)
    local condition = profile.condition(related, "interval", "at", given)
    if condition.steps or fitted._model.theta then return exposed.model_under(fitted, condition) end
    return at_constant(given)
  end
end

---@param given lifetest.accelerate.fields
---@return Acceleration
local function accelerate(given)
  local fields = schema.check(declared.accelerate, given)
  local source, levels = schema.one_of("accelerate", fields, { "levels", "data", "life" }), nil
  local related = profile.relation(fields)
  local fitted =
    { warnings = {}, common_shape = {}, lack_of_fit = {}, _levels = {}, _relation = related, _bounds = fields.bounds }
  if source == "levels" then
    source, levels = check_levels(related, fields.levels)
  end
  if source == "data" and has_profile(levels) then
    exposed.fit(fitted, related, levels, fields)
  elseif source == "data" then
    joint.fit(fitted, related, levels and joint.stack(related, levels) or fields.data, fields)
  else
    schema.forbid("accelerate", fields, { "fixed", "estimate_location", "bounds" }, "without data to fit")
    if levels then
      through_levels(fitted, related, levels)
    else
      for _, term in ipairs(related.terms) do
        if not term.known then
          errors.raise(
            "accelerate: with life, the coefficient of %s must be known, as in arrhenius { activation_energy = 0.7 }",
            term.name
          )
        end
      end
      fitted.life = fields.life
    end
    if fields.distribution and subjects.name_of[fields.distribution] ~= fitted.life.family then
      errors.raise(
        "accelerate: distribution is %s, but the life given is %s",
        subjects.name_of[fields.distribution],
        fitted.life.family
      )
    end
  end
  move_to_use(fitted, related, source)
  describe(fitted, related)
  add_warnings(fitted, related)
  return setmetatable(fitted, Acceleration)
end

--- The data of the field `levels`, as one set with stress columns.
---@param fields lifetest.accelerate.fields
---@return LifeData
local function stacked_levels(fields)
  local related = profile.relation(fields)
  local source, levels = check_levels(related, fields.levels)
  if has_profile(levels) then
    errors.raise("fit_modes: levels with a profile are fitted one mode at a time, by accelerate")
  end
  return source == "data" and joint.stack(related, levels)
    or errors.raise("levels must have data to fit, and not a life")
end

return { accelerate = accelerate, stacked_levels = stacked_levels }
