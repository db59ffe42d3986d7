-- Draws lives from the posterior distribution of a location-scale fit, for a forecast. The prior is flat in ln(sigma)
-- and in the standardised time. That gives a Weibull's shape its exact limits when few of many units have failed. The
-- bootstrap is not used here, since with time censoring it forecasts too many failures.
local core = require "lifetest.core"
local families = require "lifetest.life.distribution.families"
local tables = require "lifetest.base.tables"

local DRAWS = 2000
-- Steps are in units of 1 / root(failures), which is about one standard error.
local SHAPE_STEP, MOST_SHAPE_STEPS, TIME_STEP, TIME_STEPS = 0.25, 200, 0.2, 35
-- The grid ends where the log likelihood has fallen by this much.
local NEGLIGIBLE = 9

-- Adds the grid's points at one sigma. False once that sigma is negligible.
local function add_points(points, model, sigma, peak)
  local best = core.fit(tables.merge(model, { spread = sigma }), "likelihood")
  if not best or best.log_likelihood < peak - NEGLIGIBLE then return false end
  local mu = core.describe(best.life)._mu
  for step = -TIME_STEPS, TIME_STEPS do
    local life =
      core.life(model.family, mu + sigma * step * TIME_STEP / math.sqrt(model.observations), sigma, model.location or 0)
    points[#points + 1] = { life = life, weight = math.exp(core.log_likelihood(life, model.data) - peak) }
  end
  return true
end

-- Turns weighted points into DRAWS equally weighted ones by systematic resampling, which needs no random numbers.
local function equally_likely(points)
  local lives, total, passed = {}, 0, 0
  for _, point in ipairs(points) do
    total = total + point.weight
  end
  for _, point in ipairs(points) do
    passed = passed + point.weight / total
    while (#lives + 0.5) / DRAWS < passed do
      lives[#lives + 1] = point.life
    end
  end
  return lives
end

--- Returns the lives, or nil if the likelihood does not fall off, so that the data set no limit on the shape.
---@param model FamilyModel
---@return userdata[]?
return function(model)
  local estimate, points = core.fit(model, "likelihood"), {}
  if not estimate then return nil end
  local sigma, has_free_shape = core.describe(estimate.life)._spread, families[model.family].spread and not model.spread
  add_points(points, model, sigma, estimate.log_likelihood)
  for _, direction in ipairs(has_free_shape and { -1, 1 } or {}) do
    local step, stride = 1, direction * SHAPE_STEP / math.sqrt(model.observations)
    while add_points(points, model, sigma * math.exp(step * stride), estimate.log_likelihood) do
      step = step + 1
      if step > MOST_SHAPE_STEPS then return nil end
    end
  end
  return equally_likely(points)
end
