-- Life-stress models.
local add_warnings = require "lifetest.accelerate.warnings"
local core = require "lifetest.core"
local declared = require "lifetest.accelerate.fields"
local distribution = require "lifetest.distribution"
local errors = require "lifetest.base.errors"
local interval = require "lifetest.fit.interval"
local joint = require "lifetest.accelerate.joint"
local laws = require "lifetest.law"
local lazy = require "lifetest.base.lazy"
local relation = require "lifetest.accelerate.relation"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local summaries = require "lifetest.fit.summaries"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local through_levels = lazy.module "lifetest.accelerate.through_levels"

---@class Acceleration: lifetest.acceleration
---@field _relation Relation
---@field _levels { stress: number[], life: Distribution?, units: integer?, failed: integer? }[]
---@field _model Model? of a joint fit

local methods = { interval = interval.of, percentiles = summaries.percentiles }

local function stresses_for(self, name, given)
  return relation.stresses(self._relation, name, "", schema.argument(declared["acceleration:" .. name], given))
end

function methods:factor(given) return relation.factor(self._relation, stresses_for(self, "factor", given)) end

function methods:life_at(given)
  local stress = stresses_for(self, "life_at", given)
  local life = distribution.scaled(self.life, 1 / relation.factor(self._relation, stress))
  if self._model then
    life._fitted, life._stress = self, stress
  end
  return life
end

-- A unit lasts `time` up to the stress use * (life at use / time)^(1 / exponent), a power of its life.
function methods:strength_at(time)
  time = schema.argument(declared["acceleration:strength_at"], time)
  local related, life = self._relation, self.life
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

local Acceleration = result.class(declared.classes.acceleration, methods, summaries.computed)

local function check_levels(related, given)
  if #given == 0 then errors.raise("accelerate: levels is empty") end
  local source = given[1].data ~= nil and "data" or "life"
  return source,
    tables.map(given, function(level, i)
      local path = ("levels[%d]"):format(i)
      local stress = relation.stresses(related, "accelerate", path, level, { data = true, life = true })
      if schema.one_of("accelerate: " .. path, level, { "data", "life" }) ~= source then
        errors.raise(
          "accelerate: %s has no %s, as levels[1] has. Give data for all levels, or a life for all",
          path,
          source
        )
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
    relation.named(related, related.reference), {}, coefficients_of(related)
  for i, name in ipairs(related.names) do
    fitted.laws[name] = related.laws[i]
  end
  fitted.intercept = core.intercept(related, distribution.log_scale(fitted.life))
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

---@param given lifetest.accelerate.fields
---@return Acceleration
local function accelerate(given)
  local fields = schema.check(declared.accelerate, given)
  local source, levels = schema.one_of("accelerate", fields, { "levels", "data", "life" }), nil
  local related = relation.new(fields)
  local fitted =
    { warnings = {}, common_shape = {}, lack_of_fit = {}, _levels = {}, _relation = related, _bounds = fields.bounds }
  if source == "levels" then
    source, levels = check_levels(related, fields.levels)
  end
  if source == "data" then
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
  describe(fitted, related)
  add_warnings(fitted, related)
  return setmetatable(fitted, Acceleration)
end

--- The data of the field `levels`, as one set with stress columns.
---@param fields lifetest.accelerate.fields
---@return LifeData
local function stacked_levels(fields)
  local related = relation.new(fields)
  local source, levels = check_levels(related, fields.levels)
  return source == "data" and joint.stack(related, levels)
    or errors.raise("levels must have data to fit, and not a life")
end

return { accelerate = accelerate, stacked_levels = stacked_levels }
