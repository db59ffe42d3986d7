-- The confidence bands of a fit: pointwise bounds, found as those of its reports are.
local core = require "lifetest.core"
local curves = require "lifetest.render.curves"
local fits = require "lifetest.fit.fitted"
local format = require "lifetest.base.format"
local interval = require "lifetest.fit.interval"
local summaries = require "lifetest.fit.summaries"
local tables = require "lifetest.base.tables"

-- With this many failures, Fisher's bounds look the same on a plot as the other methods' bounds, and are far quicker.
local MANY_FAILURES = 1000
-- Calibration by simulation is done at every few points, and the critical values are interpolated between them.
local POINTS, STRIDE, RESAMPLES = 24, 6, 500
local MOST_BANDS = 3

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

local function has_band(fitted) return summaries.has_intervals(fitted) and fitted.method ~= "weibayes" end

local function name_of(wanted, subject)
  return format.fill(
    "%s %s%s (%s)",
    format.percent(wanted.confidence),
    wanted.side == "both" and (wanted.method == "credible" and "band" or "confidence") or wanted.side .. " bound",
    subject,
    wanted.method
  )
end

-- Returns the confidence, side and method that the report's tables use, and the band's name for the legend.
local function wanted_for(fitted, subject)
  local wanted, model = summaries.wanted(fitted), assert(fits.model_of(fitted))
  local name = name_of(tables.merge(wanted, { method = model.kind.method }), subject)
  if model.observations > MANY_FAILURES then wanted.method = "fisher" end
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

--- The band of the reliability between two times.
---@param fitted Fitted
---@param style integer
---@param from number
---@param to number
---@return Series?
function bands.reliability(fitted, style, from, to)
  if not has_band(fitted) or to <= 0 then return nil end
  local wanted, name = wanted_for(fitted, fitted.use and " at use" or "")
  local is_linear, band = fitted.life._family.is_linear, new_band(name, style, "probability")
  local count = (fits.estimates(fitted, "location") or fitted.life._family.is_compound) and POINTS // 2 or POINTS
  local times = curves.grid(math.max(from, to * (is_linear and 1e-3 or 1e-100)), to, count, not is_linear)
  for i, bound in ipairs(bounds_at(fitted, times, wanted)) do
    if bound then add_bound(band, times[i], bound, wanted.side) end
  end
  return band
end

--- The band of the share failed between two times.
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

--- The band around the line of one mode or group on probability paper. Many bands would hide each other, so there is
--- none if the plot has more than a few parts.
---@param fitted Fitted
---@param line Series
---@param parts integer
---@return Series?
function bands.of_part(fitted, line, parts)
  local band = parts <= MOST_BANDS and line.x[1] and bands.failed(fitted, line.style, line.x[1], line.x[#line.x])
  return band and tables.merge(band, { name = line.name .. ", " .. band.name }) or nil
end

--- The band of a model's quantile, at each of some stresses.
---@param model Acceleration
---@param style integer
---@param quantile number
---@param places { x: number, at: Stresses }[]
---@return Series?
function bands.quantile(model, style, quantile, places)
  if not has_band(model) then return nil end
  local wanted, name = wanted_for(model, format.fill(" of B%s", 100 * quantile))
  local band = new_band(name, style, "positive")
  for _, place in ipairs(places) do
    local request =
      { quantile = quantile, at = place.at, resamples = wanted.method == "calibrated" and RESAMPLES or nil }
    local bound = interval.try(model, tables.merge(wanted, request))
    if bound then add_bound(band, place.x, bound, wanted.side) end
  end
  return band.x[1] and band
end

--- Returns the confidence band of the hazard, from its percentiles over lives drawn from the fit. It is always
--- two-sided.
---@param fitted Fitted
---@param style integer
---@param times number[]
---@return Series?
function bands.hazard(fitted, style, times)
  local draws = has_band(fitted) and fits.draws(fitted, 1)
  if not draws then return nil end
  local confidence = summaries.wanted(fitted).confidence
  local name = name_of({ confidence = confidence, side = "both", method = "approximate" }, "")
  local band = new_band(name, style, "positive")
  local lives = tables.map(table.move(draws, 1, RESAMPLES, 1, {}), function(draw)
    local is_made, life = pcall(fits.drawn_life, fitted.life, draw)
    return is_made and life._handle or nil
  end)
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
