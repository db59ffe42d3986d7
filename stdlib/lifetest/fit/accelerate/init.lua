-- Life-stress models.
local add_warnings = require "lifetest.fit.accelerate.warnings"
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.fit.accelerate.fields"
local distribution = require "lifetest.life.distribution"
local engine = require "lifetest.fit.engine"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local fits = require "lifetest.fit.fitted"
local interval = require "lifetest.fit.interval"
local joint = require "lifetest.fit.accelerate.joint"
local laws = require "lifetest.life.law"
local lazy = require "lifetest.base.lazy"
local model = require "lifetest.fit.model"
local profile = require "lifetest.fit.accelerate.profile"
local ranges = require "lifetest.fit.accelerate.ranges"
local regression = require "lifetest.fit.accelerate.regression"
local relation = require "lifetest.fit.accelerate.relation"
local residuals = require "lifetest.fit.accelerate.residuals"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local summaries = require "lifetest.fit.summaries"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local exposed = lazy.module "lifetest.fit.accelerate.exposed"
local prior_summary = lazy.module "lifetest.fit.prior.summary"
local through_levels = lazy.module "lifetest.fit.accelerate.through_levels"

---@class Acceleration: lifetest.acceleration, Fitted
---@field life Distribution
---@field data LifeData
---@field _relation Relation
---@field _steady Distribution? the life at the mean rate of a duty cycle, which tests take as their hypothesis
---@field _base Distribution the life at the relation's reference. It is absent if the model has only factors
---@field _levels { stress: Condition, life: Distribution?, units: integer?, failed: integer?, data: userdata? }[]
---@field _ranges number[][]? the least and greatest of each stress that was tested
---@field _has_profiles boolean?
---@field _location_relation Relation? the law fitted to the minimum lives of levels that were given as lives

-- A model whose AIC is lower by more than this fits clearly better (Burnham and Anderson, "Model Selection and
-- Multimodel Inference").
local CLEARLY_BETTER = 4
local RIVAL_FAMILIES = { "weibull", "lognormal", "loglogistic", "inverse_weibull" }

local methods = {}

local function condition_for(self, name, given)
  return profile.condition(self._relation, name, "", schema.argument(declared["acceleration:" .. name], given))
end

function methods:factor(given)
  local condition = condition_for(self, "factor", given)
  if condition.steps and not condition.repeats then
    errors.raise("factor: a profile that does not repeat has no one factor. Use :time_at_use(profile, time)")
  end
  return ranges.figure(self._relation, function(related) return relation.factor(related, condition) end)
end

--- Refuses a model that has only factors, for a use that needs its life at other stresses.
---@param self Acceleration
---@param who string
local function require_life(self, who)
  if ranges.terms(self._relation)[1] then
    errors.raise("%s: a coefficient is a range, so there is no one life at other stresses. Give it one value", who)
  elseif not self._base then
    errors.raise("%s: this model has only factors. Give accelerate the life at use, or data to fit", who)
  end
end

-- Returns the life under a condition. For a joint fit, the life also gets a function that remakes it from any draw of
-- the fit's parameters.
local function model_life(self, condition, is_steady)
  local life = profile.life_under(self._relation, condition, self._base, is_steady)
  life._fitted = fits.model_of(self) and self
  function life._from_draw(fit_model, theta)
    local related = relation.with_slopes(self._relation, fit_model.kind.slopes(fit_model, theta))
    local base = (fit_model.kind.name == "exposure" and model.kind or fit_model.kind).life(fit_model, theta)
    return profile.life_under(related, condition, base, is_steady)
  end
  return life
end

for _, name in ipairs { "life_at", "life_under" } do
  methods[name] = function(self, given)
    require_life(self, name)
    return model_life(self, condition_for(self, name, given))
  end
end

function methods:time_at_use(given, time)
  local condition = condition_for(self, "time_at_use", given)
  time = schema.argument(declared["acceleration:time_at_use"], time, 2)
  if time > (condition.ends or math.huge) then
    errors.raise("time_at_use: %s is after the profile's end, %s", time, condition.ends)
  end
  return ranges.figure(self._relation, function(related)
    local exposure = core.exposure(relation.clock(related, condition), time)
    return core.time_of_exposure(relation.clock(related, related.use or related.reference), exposure)
  end)
end

-- Returns the distribution of strength: the greatest stress at which a unit would last `time`. Under an inverse power
-- law, that is use * (life at use / time)^(1 / exponent), so it is a power of the unit's life.
function methods:strength_at(time)
  time = schema.argument(declared["acceleration:strength_at"], time)
  require_life(self, "strength_at")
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

local function ratio_of(self, term)
  local related, bound = self._relation, interval.try(self, tables.merge(summaries.wanted(self), { of = term.name }))
  local stress = related.names[term.first]
  return {
    stress = stress,
    level = relation.named(related, tables.merge(related.reference, { [term.first] = term.level }))[stress],
    baseline = relation.named(related, related.reference)[stress],
    estimate = math.exp(term.coefficient),
    lower = bound and math.exp(bound.lower),
    upper = bound and math.exp(bound.upper),
    p_value = bound and not self.prior and engine.test(assert(fits.model_of(self)), bound._quantity, 0) or nil,
    confidence = bound and bound.confidence,
    side = bound and bound.side,
    method = bound and bound.method,
  }
end

local function ratios(self)
  return tables.map(
    fits.model_of(self) and self._relation.terms or {},
    function(term) return term.level and ratio_of(self, term) end
  )
end

-- The family that fits best under the same laws, if it clearly beats the chosen one. A model with profiles, or with a
-- fixed or estimated minimum life or shape, has no such rival.
local function better_family(self)
  local own = fits.model_of(self) --[[@as FamilyModel?]]
  if not own or own.kind ~= regression.steady or own.spread or own.location or own.least_gap then return nil end
  local best, least_aic = nil, self.aic - CLEARLY_BETTER
  for _, name in ipairs(RIVAL_FAMILIES) do
    local found = name ~= own.family and core.fit(tables.merge(own, { family = name }), "likelihood")
    if found then
      local aic = 2 * (2 + #relation.unknown_terms(self._relation)) - 2 * found.log_likelihood
      if aic < least_aic then
        best, least_aic = { family = name, aic = aic, b10 = core.quantile(found.life, 0.1) }, aic
      end
    end
  end
  return best
end

local Acceleration = fits.class(
  declared.classes.acceleration,
  methods,
  { residuals = residuals.list, ratios = ratios, better_family = better_family }
)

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
  fitted.intercept = fitted._base and core.intercept(related, distribution.log_scale(fitted._base))
  fitted.activation_energy = thermal and thermal.coefficient * laws.BOLTZMANN
  for _, term in ipairs(ranges.terms(related)) do
    fitted.ranges = tables.merge(fitted.ranges, { [term.name] = term.range })
  end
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
    function(term)
      return {
        name = term.name,
        coefficient = term.coefficient,
        known = term.known or false,
        is_level = term.level and true,
      }
    end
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

-- Sets the result's life at use, which differs from that at the reference condition if use is a profile. A life that
-- the user gave is already the life at use. It is converted to the reference by the profile's mean rate of ageing, as
-- if its cycles were short.
local function move_to_use(fitted, related, source)
  local is_given, fit_model = source == "life", fits.model_of(fitted)
  fitted._base = is_given
      and related.use
      and distribution.scaled(fitted.life, math.exp(-relation.shift(related, related.use)))
    or fitted.life
  if related.use and not is_given then
    fitted.life = model_life(fitted, related.use)
    fitted._steady = related.use.repeats and model_life(fitted, related.use, true) or nil
    result.inherit_warnings(fitted, fitted.life)
  end
  if fit_model and related.use then
    fits.attach(fitted, regression.exposed(fit_model --[[@as FamilyModel]], related.use), fitted._bounds)
  end
end

-- Warns if the data have modes or groups that the model ignores. If each level holds just one group, the groups are
-- only the user's names for the levels, and need no warning.
local function warn_of_pooling(fitted, levels)
  local mixes_groups = not levels or tables.map(levels, function(level) return level.data.groups[2] end)[1]
  data.warn_of_pooling(fitted, fitted.data, "modes", mixes_groups and "groups" or nil)
end

-- Beside data, a coefficient that was given as a range is estimated, with that range as its prior.
local function with_ranges_as_priors(related, fields, takes_prior)
  local ranged = ranges.terms(related)
  if not (ranged[1] or fields.prior) then return fields end
  if not takes_prior then
    errors.raise(
      "accelerate: a prior, or a range for a coefficient, needs one joint fit of data at constant stresses. Give each "
        .. "coefficient one value, or leave it to be estimated"
    )
  end
  local family = families[subjects.name_of[fields.distribution]]
  if related.use and family and fields.prior and (fields.prior.quantile or fields.prior[family.mu.name]) then
    errors.raise("accelerate: a prior for the life needs constant stresses as use. For a profile, take :life_under")
  end
  for _, term in ipairs(ranged) do
    term.known, term.coefficient = false, nil
  end
  return setmetatable(tables.merge(fields, { prior = fields.prior or {} }), getmetatable(fields))
end

local fit_checked

-- The test of the law compares two maximised likelihoods, so it is that of the fit without the prior.
local function add_prior(fitted, fields, stated)
  local without = setmetatable(tables.merge(fields, { laws = {} }), getmetatable(fields))
  for name, law in pairs(laws.by_stress(fields.laws)) do
    without.laws[name] = type(law) == "table" and law.range and subjects.entry(law.name) or law
  end
  without.prior = nil
  local is_fitted, plain = pcall(fit_checked, without)
  core.checkpoint()
  fitted.without_prior, fitted.lack_of_fit = is_fitted and plain or nil, is_fitted and plain.lack_of_fit or {}
  prior_summary.add(fitted, stated)
end

function fit_checked(fields)
  local source, levels = schema.one_of("accelerate", fields, { "levels", "data", "life" }, true), nil
  local related = profile.relation(tables.merge(fields, { takes_ranges = true }))
  local fitted =
    { warnings = {}, common_shape = {}, lack_of_fit = {}, _levels = {}, _relation = related, _bounds = fields.bounds }
  if source == "levels" then
    source, levels = check_levels(related, fields.levels)
  end
  if levels or fields.data then
    fields = with_ranges_as_priors(related, fields, source == "data" and not (fields.part or has_profile(levels)))
  end
  if levels and source == "data" and has_profile(levels) then
    exposed.fit(fitted, related, levels, fields)
  elseif source == "data" then
    joint.fit(fitted, related, levels and joint.stack(related, levels) or fields.data, fields)
  else
    schema.forbid("accelerate", fields, { "fixed", "estimate_location", "bounds", "prior" }, "without data to fit")
    if levels then
      through_levels(fitted, related, levels)
    else
      for _, term in ipairs(related.terms) do
        if not term.known then
          errors.raise(
            "accelerate: %s, the coefficient of %s must be known, as in arrhenius { activation_energy = 0.7 }",
            source and "with life" or "without one of levels, data or life",
            term.name
          )
        end
      end
      fitted.life = fields.life
    end
    if fitted.life and fields.distribution and subjects.name_of[fields.distribution] ~= fitted.life.family then
      errors.raise(
        "accelerate: distribution is %s, but the life given is %s",
        subjects.name_of[fields.distribution],
        fitted.life.family
      )
    end
  end
  if fitted.life and not ranges.terms(related)[1] then move_to_use(fitted, related, source) end
  describe(fitted, related)
  setmetatable(fitted, Acceleration)
  if fields.prior then
    add_prior(fitted, fields, (fits.model_of(fitted) --[[@as FamilyModel]]).beliefs)
  end
  add_warnings(fitted, related)
  if source == "data" and not (fields.part and fields.part.is_labelled) then warn_of_pooling(fitted, levels) end
  return fitted
end

---@param given lifetest.accelerate.fields
---@return Acceleration
local function accelerate(given) return fit_checked(schema.check(declared.accelerate, given)) end

--- The acceleration model of one mode, group or family, within a larger analysis.
---@param fields Fields that analysis's own, checked
---@param sample LifeData? to fit in place of the fields' data or levels
---@param part PartSetting
---@return Acceleration
local function fit_part(fields, sample, part)
  local given = { data = sample or fields.data, levels = not sample and fields.levels or nil }
  for _, name in ipairs { "distribution", "laws", "use", "terms", "fixed", "bounds" } do
    given[name] = fields[name]
  end
  return fit_checked(
    tables.merge(
      schema.check(declared.accelerate, given),
      { part = tables.merge(part, { is_labelled = sample ~= nil }) }
    )
  )
end

--- For an analysis of modes or groups under laws: its data, or its levels as one set with stress columns.
---@param who string
---@param fields Fields
---@return LifeData
local function steady_data(who, fields)
  schema.need(who, fields, { "laws", "use" }, "for an acceleration model")
  if fields.use[1] or fields.use.profile then
    errors.raise("%s: use must be constant stresses. For a duty cycle, take :life_under of each part's model", who)
  end
  if schema.one_of(who, fields, { "data", "levels" }) == "data" then return fields.data end
  local related = profile.relation(fields)
  local source, levels = check_levels(related, fields.levels)
  if has_profile(levels) then
    errors.raise("%s: levels with a profile are fitted one part at a time, by accelerate", who)
  end
  return source == "data" and joint.stack(related, levels)
    or errors.raise("%s: levels must have data to fit, and not a life", who)
end

return { accelerate = accelerate, fit_part = fit_part, steady_data = steady_data, require_life = require_life }
