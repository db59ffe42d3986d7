-- The joint fit where a level or the use has a profile, and intervals under a profile. src/exposure/ has the method.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local joint = require "lifetest.fit.accelerate.joint"
local laws = require "lifetest.life.law"
local model = require "lifetest.fit.model"
local profile = require "lifetest.fit.accelerate.profile"
local relation = require "lifetest.fit.accelerate.relation"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local summaries = require "lifetest.fit.summaries"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local exposed = {}

-- Not knowing the law may multiply the variance of the shape by this much before it is worth a warning.
local NOTABLE_INFLATION = 2.5

local function solved(fit_model, family)
  local found, status = core.fit_exposure(fit_model)
  if status == "slope_unbounded" then
    errors.raise(
      "accelerate: these data cannot tell the shape from the law, as with a single ramp, or with failures in one step "
        .. "only. Add a level with another profile, hold the shape with fixed, or give the law a known coefficient"
    )
  end
  if not found then errors.raise("accelerate: %s", model.cause(family, status)) end
  fit_model.theta = found.theta
  return found
end

local function first_slope(family, fit_model) return family.spread and not fit_model.spread and 3 or 2 end

local function estimate_of(family, fit_model, theta)
  local first = first_slope(family, fit_model)
  return {
    life = core.life(
      family.name,
      theta[1],
      first == 3 and math.exp(theta[2]) or fit_model.spread or 1,
      fit_model.location or 0
    ),
    slopes = { table.unpack(theta, first) },
  }
end

-- The targets of :interval, by their places in theta. Under a profile of use, the scale is that of no real life.
local function targets_of(fitted, family, fit_model)
  local first = first_slope(family, fit_model)
  local targets = {
    first == 3 and {
      name = family.spread.name,
      target = "slope",
      argument = 1,
      reverses = family.spread.reverses,
      from = function(x) return family.spread.from(math.exp(x)) end,
    } or nil,
  }
  targets[#targets + 1] = not fit_model.use
      and { name = family.mu.name, target = "slope", argument = 0, from = family.mu.from }
    or nil
  return tables.extend(
    targets,
    tables.map(
      fitted._slopes,
      function(target) return tables.merge(target, { argument = target.argument + first - 1 }) end
    )
  )
end

--- The model of a joint fit whose life at use is that under a condition.
---@param fitted Acceleration
---@param condition Condition?
---@return Model
function exposed.model_under(fitted, condition)
  local fit_model = tables.merge(fitted._model)
  if fit_model.least_gap then
    errors.raise("accelerate: with a profile, a minimum life cannot be estimated. Hold it with fixed")
  end
  fit_model.levels = fit_model.levels
    or tables.map(
      core.split_levels(fit_model.data)
        or errors.raise("accelerate: with a profile, the data may have %s stress levels", types.limits.levels),
      function(level) return { data = level.data, profile = relation.as_profile(level.stress) } end
    )
  fit_model.use = condition and relation.as_profile(condition)
  if not fit_model.theta then solved(fit_model, fitted._base._family) end
  return fit_model
end

--- Makes all the intervals of a joint fit those of the model with profiles.
---@param fitted Acceleration
function exposed.take_intervals(fitted)
  local related = fitted._relation
  fitted._model = exposed.model_under(fitted, related.use)
  fitted._parameters = targets_of(fitted, fitted._base._family, fitted._model)
  fitted._is_large = fitted.data._summary.rows >= summaries.MANY_ROWS
  function fitted._factor_target(stresses)
    local stress = relation.stresses(related, "interval", "at", stresses)
    if not fitted._slopes[1] then
      errors.raise("interval: every coefficient is known, so the factor has no interval")
    end
    return { name = "factor", target = "slopes", weights = stress, from = math.exp, stress = stress }
  end
end

local function check_times(level, index)
  local ends, summary = level.stress.ends or math.huge, level.data._summary
  if summary.last > ends * (1 + 1e-12) then
    errors.raise(
      "accelerate: levels[%s].data has the time %s, after its profile ends at %s. If the last step went on, leave its "
        .. "duration out",
      index,
      summary.last,
      ends
    )
  end
end

-- The range of each stress that the units really saw.
local function ranges_of(related, levels)
  local ranges = tables.map(related.names, function() return { math.huge, -math.huge } end)
  for _, level in ipairs(levels) do
    local last = level.data._summary.last
    for _, step in ipairs(relation.as_profile(level.stress).steps) do
      local start = step.start or 0
      local reached = start + (step.duration or 0) > last and profile.stresses_at(level.stress, last) or step.to
      for i, range in ipairs(start < last and ranges or {}) do
        range[1], range[2] = math.min(range[1], step.from[i], reached[i]), math.max(range[2], step.from[i], reached[i])
      end
    end
  end
  return ranges
end

local function check_rests(related, level, index)
  local has_rest = false
  for i, lowest in ipairs(level.stress.lowest or {}) do
    has_rest = has_rest or lowest == 0 and laws.kinds[related.laws[i]].power
  end
  for _, time in ipairs(has_rest and level.data.failures or {}) do
    if not types.number.accepts(core.log_life_ratio(related, profile.stresses_at(level.stress, time))) then
      errors.raise(
        "accelerate: levels[%s].data has a failure at %s, when the stress was 0 and nothing ages",
        index,
        time
      )
    end
  end
end

--- As joint.fit, for levels of which some have a profile.
---@param fitted Acceleration
---@param related Relation
---@param levels { stress: Condition, data: LifeData }[]
---@param fields lifetest.accelerate.fields
function exposed.fit(fitted, related, levels, fields)
  schema.forbid("accelerate", fields, { "estimate_location" }, "with a profile. Hold a minimum life with fixed")
  for index, level in ipairs(levels) do
    check_times(level, index)
    check_rests(related, level, index)
  end
  local sample =
    joint.stack({ names = {} }, tables.map(levels, function(level) return { data = level.data, stress = {} } end))
  fitted._ranges = ranges_of(related, levels)
  local family, fit_model, fixed = joint.prepare(related, sample, fields, fitted._ranges)
  fit_model.levels = tables.map(
    levels,
    function(level) return { data = level.data._handle, profile = relation.as_profile(level.stress) } end
  )
  local found = solved(fit_model, family)
  local estimate = tables.merge(found, estimate_of(family, fit_model, found.theta))
  joint.adopt(fitted, fit_model, estimate, { family = family, fixed = fixed, data = sample, count = #found.theta })
  -- The foot of a ramp from 0 tells next to nothing.
  for i, range in ipairs(fitted._ranges) do
    if range[1] == 0 and laws.kinds[related.laws[i]].power then range[1] = range[2] / 10 end
  end
  fitted._levels = tables.map(levels, function(level)
    if level.stress.steps then level.stress.time = math.max(level.data._summary.last, 1e-300) end
    return { stress = level.stress, data = level.data._handle, units = level.data.units, failed = level.data.failed }
  end)
  fitted._has_profiles = true
  function fitted._draws(seed, count)
    local draws = core.draw_parameters(fit_model, count, seed)
    return draws and tables.map(draws, function(theta) return estimate_of(family, fit_model, theta) end)
  end
  if (found.inflation or 1) > NOTABLE_INFLATION then
    result.warn(
      fitted,
      "These data barely tell the shape from the law: not knowing the law makes the shape's error %s times as large. "
        .. "A level with another profile would help, as would a known shape.",
      format.figure(math.sqrt(found.inflation), 2)
    )
  end
end

return exposed
