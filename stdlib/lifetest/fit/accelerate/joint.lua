-- One fit to the data of all stress levels.
local core = require "lifetest.core"
local data = require "lifetest.data"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local families = require "lifetest.life.distribution.families"
local format = require "lifetest.base.format"
local laws = require "lifetest.life.law"
local model = require "lifetest.fit.model"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local joint = {}

--- The levels' data as one set with stress columns.
---@param related Relation
---@param levels { stress: number[], data: LifeData }[]
---@return LifeData
function joint.stack(related, levels)
  local modes = {}
  local parts = tables.map(levels, function(level)
    local numbers = tables.map(level.data.modes, function(mode)
      if not tables.index_of(modes, mode) then modes[#modes + 1] = mode end
      return tables.index_of(modes, mode)
    end)
    return { data = level.data._handle, stress = level.stress, modes = numbers }
  end)
  local stacked = data.from_handle(
    core.stack_data(parts),
    tables.map(related.names, function(name, i) return { name = name, unit = related.units[i] or nil } end),
    { modes = modes }
  )
  stacked._parts = tables.map(levels, function(level) return level.data end)
  for _, level in ipairs(levels) do
    data.inherit_warnings(stacked, level.data)
  end
  return stacked
end

local function check_columns(related, sample)
  local read = tables.map(sample._stresses, function(stress) return stress.name end)
  if table.concat(read, "\0") ~= table.concat(related.names, "\0") then
    errors.raise(
      "accelerate: the laws are for %s, but the data have %s. Name the same in read_data's stresses",
      format.list(related.names),
      #read == 0 and "no stress column" or "the stresses " .. format.list(read)
    )
  end
  for i, stress in ipairs(sample._stresses) do
    if stress.levels then
      errors.raise(
        "accelerate: the column for %s holds text, and a law needs numbers. To compare such levels, use compare_groups",
        stress.name
      )
    elseif related.units[i] and not stress.unit then
      errors.raise(
        'accelerate: the column for %s needs its unit, as in %s = { "column", unit = celsius }',
        stress.name,
        stress.name
      )
    elseif stress.unit and not related.units[i] then
      errors.raise(
        "accelerate: the column for %s was read as a temperature, but its law or its value at use is a plain number",
        stress.name
      )
    elseif (laws.kinds[related.laws[i]].power or stress.unit) and sample._summary.stresses[i][1] <= 0 then
      errors.raise(
        "accelerate: the law for %s needs positive stresses, but the data have %s",
        stress.name,
        sample._summary.stresses[i][1]
      )
    end
  end
end

--- Refuses a stress whose coefficient is wanted, but that never varies.
---@param related Relation
---@param ranges number[][] the least and greatest of each stress
function joint.check_variation(related, ranges)
  for _, term in ipairs(related.terms) do
    if not term.known and not term.second and ranges[term.first][1] == ranges[term.first][2] then
      errors.raise(
        "accelerate: there is only one stress level of %s, so its effect cannot be estimated. "
          .. "Test at a second level, or give the law a known coefficient",
        term.name
      )
    end
  end
end

-- The targets that :interval knows beyond those of a plain fit.
local function slope_targets(related)
  local targets, index, thermal = {}, 0, relation.thermal_term(related)
  for _, term in ipairs(related.terms) do
    if not term.known then
      table.insert(targets, { name = term.name, target = "slope", argument = index })
      if term == thermal then
        table.insert(targets, {
          name = "activation_energy",
          target = "slope",
          argument = index,
          from = function(x) return x * laws.BOLTZMANN end,
        })
      end
      index = index + 1
    end
  end
  return targets
end

local function add_levels(fitted, related, fit_model)
  local family = fitted.life._family
  local found, status = core.test_levels(
    { family = fit_model.family, data = fit_model.data, spread = fit_model.spread },
    related,
    fitted.life._handle,
    fitted.log_likelihood
  )
  if status == "too_large" then
    result.warn(
      fitted,
      "There are more than %s stress levels, so neither the common shape nor the law was tested.",
      types.limits.levels
    )
    return
  end
  errors.solved("accelerate", found, status)
  fitted.common_shape, fitted.lack_of_fit = found.common_shape, found.law
  for i, level in ipairs(found) do
    fitted._levels[i] = tables.merge(level, { life = level.life and distribution.from_handle(family, level.life) })
  end
end

--- Checks what every joint fit needs, and gives its family, its model, the fixed parameters and how many are not.
---@param related Relation
---@param sample LifeData
---@param fields lifetest.accelerate.fields
---@param ranges number[][] of each stress
---@return Family, Model, Parameters?, integer
function joint.prepare(related, sample, fields, ranges)
  schema.need("accelerate", fields, { "distribution" }, "to fit data, as in distribution = weibull")
  joint.check_variation(related, ranges)
  local family = families[subjects.name_of[fields.distribution]]
  local fit_model, fixed, estimated = model.new(
    "accelerate",
    family,
    { data = sample, fixed = fields.fixed, estimate_location = fields.estimate_location }
  )
  if fit_model.mu then errors.raise("accelerate: the %s varies with stress, so it cannot be fixed", family.mu.name) end
  if sample.failed == 0 then
    errors.raise("accelerate: no level has a failure, so no life can be estimated. Test longer, or at higher stresses")
  end
  fit_model.relation = related
  return family, fit_model, fixed, estimated
end

--- Fills in the life at the reference and the unknown coefficients.
---@param fitted Acceleration
---@param fit_model Model
---@param estimate { life: userdata, slopes: number[], log_likelihood: number }
---@param setting { family: Family, fixed: Parameters?, data: LifeData, count: integer }
function joint.adopt(fitted, fit_model, estimate, setting)
  for _, term in ipairs(fit_model.relation.terms) do
    if not term.known then term.coefficient = table.remove(estimate.slopes, 1) end
  end
  fitted.life, fitted.data = distribution.from_handle(setting.family, estimate.life, setting.fixed), setting.data
  fitted.log_likelihood, fitted.aic = estimate.log_likelihood, 2 * setting.count - 2 * estimate.log_likelihood
  fitted.life._fitted, fitted._model, fitted._slopes = fitted, fit_model, slope_targets(fit_model.relation)
  fitted.parameters = setting.count
  tables.extend(fitted.warnings, setting.data.warnings)
end

--- The joint fit of constant levels, with their tests.
---@param fitted Acceleration
---@param related Relation
---@param sample LifeData
---@param fields lifetest.accelerate.fields
function joint.fit(fitted, related, sample, fields)
  check_columns(related, sample)
  local family, fit_model, fixed, estimated = joint.prepare(related, sample, fields, sample._summary.stresses)
  local estimate = model.estimate(
    "accelerate",
    family,
    fit_model,
    fields.estimate_location and "locate_" .. fields.estimate_location or "likelihood"
  )
  local slope_count = #(estimate.slopes or {})
  joint.adopt(
    fitted,
    fit_model,
    estimate,
    { family = family, fixed = fixed, data = sample, count = estimated + slope_count }
  )
  fitted._ranges = sample._summary.stresses
  -- ln(factor) is linear in the slopes, so its weights are its values at each unit vector, less that at 0.
  function fitted._factor_target(stresses)
    local stress, weights = relation.stresses(related, "interval", "at", stresses), {}
    local known = -relation.log_life_ratio_with(related, stress, {})
    for j = 1, slope_count do
      weights[j] = -relation.log_life_ratio_with(related, stress, { [j] = 1 }) - known
    end
    if slope_count == 0 then errors.raise("interval: every coefficient is known, so the factor has no interval") end
    return { name = "factor", target = "slopes", argument = known, weights = weights, from = math.exp, stress = stress }
  end
  function fitted._model_at(stresses)
    -- A parameter that is a time can be fixed only at use.
    if (fit_model.location or 0) > 0 or family.is_linear and fit_model.spread then return nil end
    return tables.merge(
      fit_model,
      { relation = tables.merge(related, { reference = relation.stresses(related, "interval", "at", stresses) }) }
    )
  end
  if fields.estimate_location then model.warn_of_location(fitted) end
  add_levels(fitted, related, fit_model)
end

return joint
