-- Fits a life-stress law to distributions that are already fitted at each level, by least squares on ln scale.
local core = require "lifetest.core"
local data = require "lifetest.data"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local joint = require "lifetest.fit.accelerate.joint"
local model = require "lifetest.fit.model"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"

local UNLIKE_SHAPES = 1.25

-- Gives ln(time) at use, and a copy of the relation with every coefficient.
local function least_squares(related, levels, time_of)
  local points = joint.stack(
    related,
    tables.map(
      levels,
      function(level) return { stress = level.stress, data = data.life_data { failures = { time_of(level.life) } } } end
    )
  )
  joint.check_variation(related, points._summary.stresses)
  local line, status = core.through_levels(related, points._handle)
  if not line then errors.fail("no_estimate", "accelerate: %s", model.cause(levels[1].life._family, status)) end
  local terms = tables.map(
    related.terms,
    function(term, j) return tables.merge(term, { coefficient = line.coefficients[j] }) end
  )
  return line.log_life, tables.merge(related, { terms = terms }), points._summary.stresses
end

local function scale_of(life) return math.exp(distribution.log_scale(life)) end

local function mean_of(levels, value_of)
  local sum, least, most = 0, math.huge, 0
  for _, level in ipairs(levels) do
    local value = value_of(level.life)
    sum, least, most = sum + value, math.min(least, value), math.max(most, value)
  end
  return sum / #levels, least, most
end

-- Returns a life with scale 1. Its shape, and its ratio of minimum life to scale, are the means of those of the levels.
local function mean_life(fitted, levels)
  local first = levels[1].life
  local family, parameters = first._family, {}
  parameters[family.mu.name] = family.is_linear and 1 or family.mu.from(0)
  parameters.location = family.has_location
      and mean_of(levels, function(life) return life.location / scale_of(life) end)
    or nil
  if family.spread then
    local mean, least, most = mean_of(
      levels,
      function(life) return life[family.spread.name] / (family.is_linear and life.mean or 1) end
    )
    parameters[family.spread.name] = mean
    if most > UNLIKE_SHAPES * least then
      result.warn(
        fitted,
        "shapes_differ",
        "The shapes differ between levels (from %s to %s). The failure mode may change with stress, "
          .. "and then no one factor applies.",
        least,
        most
      )
    end
  end
  return first:with(parameters)
end

--- Fills in the life at use and the unknown coefficients.
---@param fitted Acceleration
---@param related Relation
---@param levels { stress: number[], life: Distribution }[]
return function(fitted, related, levels)
  local has_locations = true
  for i, level in ipairs(levels) do
    if level.life._family.is_compound then
      errors.raise("accelerate: levels[%s].life must be of one family, not a %s", i, level.life._family.title)
    end
    if level.life.family ~= levels[1].life.family then
      errors.raise(
        "accelerate: levels[%s].life is %s, but levels[1].life is %s. All must be of one family",
        i,
        level.life.family,
        levels[1].life.family
      )
    end
    if level.life._family.is_linear and level.life.mean <= 0 then
      errors.raise("accelerate: levels[%s].life must have a positive mean", i)
    end
    has_locations = has_locations and (level.life.location or 0) > 0
  end
  if has_locations then
    fitted._location_relation = select(2, least_squares(related, levels, function(life) return life.location end))
  end
  local log_life, solved, ranges = least_squares(related, levels, scale_of)
  related.terms = solved.terms
  fitted.life, fitted._levels, fitted._ranges =
    distribution.scaled(mean_life(fitted, levels), math.exp(log_life)), levels, ranges
  fitted.life._is_estimate = true
end
