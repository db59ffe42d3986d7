-- Failures to come among the units in the field. src/field/forecast.c has the method.
local core = require "lifetest.core"
local declared = require "lifetest.fit.forecast.fields"
local errors = require "lifetest.base.errors"
local fits = require "lifetest.fit.fitted"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

local Forecast = result.class(declared.classes.forecast)

local USUAL_PERIODS, MOST_WHOLE_PERIODS, FEW_FAILURES = 10, 60, 5

-- The units in the field: the survivors of some life data, and then the shipments.
local function fleet_of(fields)
  local fitted = fields.fit
  local has_survivors = not fitted.use and types.class_of(fitted.data) == "life_data"
  local sample = fields.fleet or has_survivors and fitted.data or nil
  local fleet = {
    data = sample and sample._handle,
    units = sample and sample.suspended or 0,
    oldest = sample and sample._summary.last or 0,
    ages = {},
    counts = {},
    warranty = fields.warranty,
    tail = (1 - fields.confidence) / 2,
  }
  for _, shipment in ipairs(fields.shipments or {}) do
    if shipment.count > 0 then
      fleet.ages[#fleet.ages + 1], fleet.counts[#fleet.counts + 1] = -shipment.at, shipment.count
    end
    fleet.units = fleet.units + shipment.count
  end
  if fleet.units == 0 and sample then
    errors.raise("forecast: the data have no survivor, and there are no shipments")
  end
  if fleet.units == 0 then
    errors.raise(
      "forecast: this fit's own units were on test, and are not in the field. Give new units as shipments = "
        .. "{ { count = ... } }, or those in service as the survivors of fleet = life_data { ... }"
    )
  end
  return fleet
end

-- The failures up to each end: those expected, and the prediction bounds.
local function totals_of(fields, fleet, ends)
  local for_lower, for_upper = fits.forecast_lives(fields.fit, fields.seed)
  if not for_lower then
    local advice = "If you know the shape, fit with it, as in fixed = { shape = 2 }"
    errors.fail("no_bound", "forecast: the data are too few to tell the fit's error. %s", advice)
  end
  local function under(lives)
    return errors.solved("forecast", core.forecast(fleet, fields.fit.life._handle, lives, ends))
  end
  local totals = under(for_lower)
  for i, total in ipairs(for_upper ~= for_lower and under(for_upper) or {}) do
    totals[i].upper = total.upper
  end
  return totals
end

local function add_warnings(found, fields, fleet)
  local fitted, model = fields.fit, fits.model_of(fields.fit)
  local reached = math.min(fields.warranty or math.huge, fleet.oldest + fields.horizon)
  if fitted.longest_time and reached > 2 * fitted.longest_time then
    result.warn(
      found,
      "beyond_data",
      "The forecast reaches ages far beyond the oldest in the data, %s. It assumes that the family still holds there, "
        .. "and its interval does not allow for that.",
      fitted.longest_time
    )
  end
  if not model then
    result.warn(found, "life_taken_as_known", "This life was not fitted to data, so the interval takes it as known.")
  elseif fitted.method == "weibayes" then
    result.warn(
      found,
      "weibayes",
      "The expected failures are those under the Weibayes bound, so they err on the high side."
    )
  elseif model.kind.method == "credible" then
    found.is_credible = true
  elseif model.observations < FEW_FAILURES then
    local text = "With fewer than %s failures, the interval may miss more often than it states."
    result.warn(found, "bounds_may_miss", text, FEW_FAILURES)
  end
  result.inherit_warnings(found, fitted, "b10_beyond_data")
end

---@param given lifetest.forecast.fields
---@return lifetest.forecast
local function forecast(given)
  local fields = schema.check(declared.forecast, given)
  if types.class_of(fields.fit) == "power_law" then
    errors.raise("forecast: this is for units that fail once. For repaired systems, use the power law's own :forecast")
  end
  local horizon, fleet, ends = fields.horizon, fleet_of(fields), {}
  local count = fields.periods or horizon % 1 == 0 and horizon <= MOST_WHOLE_PERIODS and horizon or USUAL_PERIODS
  for i = 1, count do
    ends[#ends + 1] = i == count and horizon or horizon * i / count
  end
  local totals = totals_of(fields, fleet, ends)
  local found = result.new(
    Forecast,
    tables.merge(
      totals[#totals],
      { units = fleet.units, horizon = horizon, warranty = fields.warranty, confidence = fields.confidence }
    )
  )
  found.periods = tables.map(
    totals,
    function(total, i)
      return {
        from = ends[i - 1] or 0,
        to = ends[i],
        expected = total.expected - (i > 1 and totals[i - 1].expected or 0),
        cumulative = total.expected,
        lower = total.lower,
        upper = total.upper,
      }
    end
  )
  add_warnings(found, fields, fleet)
  return found
end

return { forecast = forecast }
