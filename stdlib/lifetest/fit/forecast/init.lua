-- Failures to come among the units in the field. src/field/forecast.c has the method.
local core = require "lifetest.core"
local declared = require "lifetest.fit.forecast.fields"
local errors = require "lifetest.base.errors"
local posterior = require "lifetest.fit.forecast.posterior"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local uncertainty = require "lifetest.fit.uncertainty"

local Forecast = result.class(declared.classes.forecast)

local USUAL_PERIODS, MOST_WHOLE_PERIODS, FEW_FAILURES = 10, 60, 5

local function draws_of(fitted, seed)
  if fitted.use then errors.raise("forecast: this fit's survivors are on an accelerated test, and not in the field") end
  if fitted.method == "weibayes" then
    errors.raise("forecast: a Weibayes fit is a bound and no estimate, so it gives no forecast")
  end
  if fitted.parameters == 0 then return { fitted.life._handle } end
  local model = fitted._model
  local has_grid = not (
    fitted.life._family.has_no_paper
    or model.mu
    or model.least_gap
    or uncertainty.is_large(fitted.data)
  )
  local draws = not has_grid and uncertainty.draws(fitted, seed)
  return has_grid and posterior(fitted)
    or draws and tables.map(draws, function(draw) return draw.life end)
    or errors.raise("forecast: the data are too few to tell the fit's error. Hold its shape with fixed")
end

---@param given lifetest.forecast.fields
---@return lifetest.forecast
local function forecast(given)
  local fields = schema.check(declared.forecast, given)
  local fitted, horizon, units = fields.fit, fields.horizon, fields.fit.data.suspended
  local fleet = {
    data = fitted.data._handle,
    ages = {},
    counts = {},
    warranty = fields.warranty,
    tail = (1 - fields.confidence) / 2,
  }
  for _, shipment in ipairs(fields.shipments or {}) do
    if shipment.count > 0 then
      fleet.ages[#fleet.ages + 1], fleet.counts[#fleet.counts + 1] = -shipment.at, shipment.count
    end
    units = units + shipment.count
  end
  if units == 0 then errors.raise("forecast: the fit's data have no survivor, and there are no shipments") end
  local count, ends =
    fields.periods or horizon % 1 == 0 and horizon <= MOST_WHOLE_PERIODS and horizon or USUAL_PERIODS, {}
  for i = 1, count do
    ends[#ends + 1] = i == count and horizon or horizon * i / count
  end
  local totals =
    errors.solved("forecast", core.forecast(fleet, fitted.life._handle, draws_of(fitted, fields.seed), ends))
  local found = result.new(
    Forecast,
    tables.merge(
      totals[#totals],
      { units = units, horizon = horizon, warranty = fields.warranty, confidence = fields.confidence }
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
  if math.min(fields.warranty or math.huge, fitted.longest_time + horizon) > 2 * fitted.longest_time then
    result.warn(
      found,
      "The forecast reaches ages far beyond the oldest in the data, %s. It rests on the family there, which its "
        .. "interval does not allow for.",
      fitted.longest_time
    )
  end
  if fitted.data.failed < FEW_FAILURES then
    result.warn(found, "With fewer than %s failures, the interval may miss more often than it states.", FEW_FAILURES)
  end
  for _, warning in ipairs(fitted.warnings) do
    if not warning:find("^The B10 life") then table.insert(found.warnings, warning) end
  end
  return found
end

return { forecast = forecast }
