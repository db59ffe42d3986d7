-- The random lines that a plan assumes, and the chance that a test passes them. The rule is stated in
-- src/degradation/acceptance.h. Times are shares of the required life, so that life is at u = 1, and values are signed
-- to rise toward the threshold.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class PlannedLines: Crossing
---@field sign integer 1 if the readings rise toward the threshold, and -1 if they fall
---@field value_scale string
---@field start number the mean at time 0, in the units of a reading
---@field failure number the threshold, in the units of a reading

local lines = {}

--- A share of the required life on the time scale.
---@param planned PlannedLines
---@param share number
---@return number
function lines.scaled_time(planned, share) return planned.time_scale == "sqrt" and math.sqrt(share) or share end

local function from_fit(fields)
  local fitted = fields.paths
  if fitted.path ~= "linear" or fitted.time_scale == "log" then
    errors.raise('degradation_plan: paths must be a model of random lines, with time_scale = "linear" or "sqrt"')
  end
  if fitted.estimates.slope_sd == 0 then
    errors.raise("degradation_plan: that model has no differences between slopes. Give planning values with a slope_sd")
  end
  schema.forbid("degradation_plan", fields, { "time_scale", "value_scale" }, "with a fitted model, which has its own")
  return tables.merge({ correlation = 0 }, fitted.estimates), fitted
end

--- The lines of a good product.
---@param fields Fields those of degradation_plan
---@return PlannedLines
function lines.new(fields)
  local values, defaults = fields.paths, { time_scale = "linear", value_scale = "linear" }
  if types.class_of(values) then
    values, defaults = from_fit(fields)
  else
    schema.need("degradation_plan", fields, { "threshold" }, "with planning values")
  end
  local failure, value_scale = fields.threshold or defaults.threshold, fields.value_scale or defaults.value_scale
  if value_scale == "log" and failure <= 0 then
    errors.raise('degradation_plan: value_scale = "log" needs a threshold above zero, not %s', failure)
  end
  local threshold, time_scale =
    value_scale == "log" and math.log(failure) or failure, fields.time_scale or defaults.time_scale
  if (threshold - values.start) * values.slope <= 0 then
    errors.raise(
      "degradation_plan: paths that start at %s with the slope %s never reach the threshold, which is %s on the value "
        .. "scale. Check the start, and the sign of the slope",
      values.start,
      values.slope,
      threshold
    )
  end
  local sign, span = values.slope > 0 and 1 or -1, time_scale == "sqrt" and math.sqrt(fields.time) or fields.time
  return {
    path = "linear",
    time_scale = time_scale,
    value_scale = value_scale,
    time_unit = fields.time,
    sign = sign,
    failure = failure,
    start = value_scale == "log" and math.exp(values.start) or values.start,
    threshold = sign * threshold,
    level = sign * values.start,
    rate = sign * values.slope * span,
    rate_spread = values.slope_sd * span,
    shared_spread = values.correlation * values.start_sd,
    level_spread = math.sqrt(1 - values.correlation ^ 2) * values.start_sd,
    noise = values.error_sd,
  }
end

--- The same lines with every slope multiplied by a factor.
---@param planned PlannedLines
---@param factor number
---@return PlannedLines
function lines.steeper(planned, factor)
  return tables.merge(planned, { rate = planned.rate * factor, rate_spread = planned.rate_spread * factor })
end

--- The weights with which readings at these places add up to their least squares line at u = 1.
---@param places number[]
---@return number[]
function lines.weights(places)
  local mean, squares = 0, 0
  for _, u in ipairs(places) do
    mean = mean + u / #places
  end
  for _, u in ipairs(places) do
    squares = squares + (u - mean) ^ 2
  end
  return tables.map(places, function(u) return 1 / #places + (1 - mean) * (u - mean) / squares end)
end

--- How far the mean of the extended lines is short of the threshold, in their standard deviations.
---@param planned PlannedLines
---@param places number[]? those of the readings. Without them the lines are known exactly.
---@return number
function lines.margin(planned, places)
  local variance = (planned.rate_spread + planned.shared_spread) ^ 2 + planned.level_spread ^ 2
  for _, weight in ipairs(places and lines.weights(places) or {}) do
    variance = variance + (weight * planned.noise) ^ 2
  end
  return (planned.threshold - planned.level - planned.rate) / math.sqrt(variance)
end

--- The factor of the rule. An error of reading only widens the scatter, and so lowers the chance of passing. So the
--- consumer's risk is greatest without one, and that is where it is set. It is rounded up, for use by hand.
---@param requirement { reliability: number, confidence: number }
---@param units integer
---@return number
function lines.factor(requirement, units)
  local margin = core.standard_quantile("normal", requirement.reliability)
  local exact = errors.solved("degradation_plan", core.factor_for_chance(units, margin, 1 - requirement.confidence))
  return format.rounded_up(exact, 4)
end

--- The lines of a product that has the required reliability at some life, and is otherwise as planned.
---@param plan DegradationPlan
---@param life number
---@return PlannedLines
function lines.with_life(plan, life)
  return lines.steeper(plan._lines, lines.scaled_time(plan._lines, plan.design_time / life))
end

--- The chance that a product passes a plan's test.
---@param plan DegradationPlan
---@param product PlannedLines
---@return number
function lines.chance(plan, product)
  return core.chance_of_margin(plan.units, plan.factor, lines.margin(product, plan._places))
end

return lines
