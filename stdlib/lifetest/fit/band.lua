-- The confidence bands of a fit: pointwise bounds, found as those of its reports are.
local core = require "lifetest.core"
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local interval = require "lifetest.fit.interval"
local summaries = require "lifetest.fit.summaries"
local tables = require "lifetest.base.tables"
local uncertainty = require "lifetest.fit.uncertainty"

-- With this many failures Fisher's bounds are the others to the eye, and far quicker.
local MANY_FAILURES = 1000
-- Calibration by simulation is done at every few points, and the critical values are interpolated between them.
local POINTS, STRIDE, RESAMPLES = 24, 6, 500

local bands = {}

local function interpolated(one, other, share)
  local function between(name) return one[name] and other[name] and one[name] + share * (other[name] - one[name]) end
  return { below = between("below"), above = between("above") }
end

local function bounds_at(fitted, times, wanted)
  local function try(i, changes, roots)
    return interval.try(fitted, tables.merge(wanted, { reliability_at = times[i] }, changes), roots) or false
  end
  local bounds, is_calibrated = {}, wanted.method == "calibrated"
  for i = 1, is_calibrated and #times or 0, STRIDE do
    bounds[i] = try(i, { resamples = RESAMPLES })
  end
  for i = 1, #times do
    local first = i - (i - 1) % STRIDE
    local before, after = bounds[first], bounds[first + STRIDE]
    local roots = is_calibrated
      and before
      and after
      and next(before._roots)
      and interpolated(before._roots, after._roots, (i - first) / STRIDE)
    if bounds[i] == nil then bounds[i] = roots and try(i, { method = "likelihood" }, roots) or try(i) end
  end
  return bounds
end

local function has_band(fitted) return fitted._model and fitted.method ~= "weibayes" and fitted.parameters ~= 0 end

local function name_of(wanted, subject)
  return format.fill(
    "%s %s%s (%s)",
    format.percent(wanted.confidence),
    wanted.side == "both" and "confidence" or wanted.side .. " bound",
    subject,
    wanted.method
  )
end

-- The report's bounds, or quicker ones where those would take seconds.
local function wanted_for(fitted, subject)
  local wanted = summaries.wanted(fitted)
  if fitted._parameters and wanted.method == "calibrated" and not fitted._bounds then wanted.method = "likelihood" end
  local name = name_of(wanted, subject)
  if fitted.data.failed > MANY_FAILURES then wanted.method = "fisher" end
  return wanted, name
end

-- A side that is not wanted is drawn at the estimate.
local function add_bound(band, x, bound, side)
  band.x[#band.x + 1] = x
  band.y[#band.x], band.y2[#band.x] =
    side == "lower" and bound.estimate or bound.upper, side == "upper" and bound.estimate or bound.lower
end

-- `smooth` says what the band's values are, so that it can be drawn as a curve between the places computed.
local function new_band(name, style, smooth)
  return { kind = "band", name = name, style = style, smooth = smooth, x = {}, y = {}, y2 = {} }
end

--- Of the reliability between two times.
---@param fitted Fitted
---@param style integer
---@param from number
---@param to number
---@return Series?
function bands.reliability(fitted, style, from, to)
  if not has_band(fitted) or to <= 0 then return nil end
  local wanted, name = wanted_for(fitted, fitted.use and " at use" or "")
  local is_linear, band = fitted.life._family.is_linear, new_band(name, style, "probability")
  local count = (fitted._model.least_gap or fitted._parameters) and POINTS // 2 or POINTS
  local times = curves.grid(math.max(from, to * (is_linear and 1e-3 or 1e-100)), to, count, not is_linear)
  for i, bound in ipairs(bounds_at(fitted, times, wanted)) do
    if bound then add_bound(band, times[i], bound, wanted.side) end
  end
  return band
end

--- The same of the share failed.
---@param fitted Fitted
---@param style integer
---@param from number
---@param to number
---@return Series?
function bands.failed(fitted, style, from, to)
  local band = bands.reliability(fitted, style, from, to)
  local function complement(list)
    return tables.map(list, function(value) return 1 - value end)
  end
  return band and tables.merge(band, { y = complement(band.y), y2 = complement(band.y2) })
end

--- Of a model's quantile, at each of some stresses.
---@param model Acceleration
---@param style integer
---@param quantile number
---@param places { x: number, at: Stresses }[]
---@return Series?
function bands.quantile(model, style, quantile, places)
  if not has_band(model) then return nil end
  local wanted, name = wanted_for(model, format.fill(" of B%s", 100 * quantile))
  local band = new_band(name, style, "positive")
  for _, place in ipairs(model._model_at(places[1].at) and places or {}) do
    local request =
      { quantile = quantile, at = place.at, resamples = wanted.method == "calibrated" and RESAMPLES or nil }
    local bound = interval.try(model, tables.merge(wanted, request))
    if bound then add_bound(band, place.x, bound, wanted.side) end
  end
  return band.x[1] and band
end

--- Of the hazard, by the percentiles of the lives that the data allow. It is always two-sided.
---@param fitted Fitted
---@param style integer
---@param times number[]
---@return Series?
function bands.hazard(fitted, style, times)
  local draws = has_band(fitted) and uncertainty.draws(fitted, 1)
  if not draws then return nil end
  local confidence, life = summaries.wanted(fitted).confidence, fitted.life
  local name = name_of({ confidence = confidence, side = "both", method = "approximate" }, "")
  local band = new_band(name, style, "positive")
  local lives = tables.map(
    table.move(draws, 1, RESAMPLES, 1, {}),
    function(draw) return life._from_draw and life._from_draw(draw)._handle or draw.life end
  )
  local rank = math.max(1, math.floor((1 - confidence) / 2 * (#lives + 1)))
  for _, time in ipairs(times) do
    local hazards = tables.map(lives, function(each)
      local hazard = core.hazard(each, time)
      return hazard == hazard and hazard or math.huge
    end)
    table.sort(hazards)
    add_bound(band, time, { lower = hazards[rank], upper = hazards[#hazards + 1 - rank] }, "both")
  end
  return band
end

return bands
