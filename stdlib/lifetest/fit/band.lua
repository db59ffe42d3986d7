-- The confidence band of a fit: pointwise bounds on the share failed, as its reports' are found.
local curves = require "lifetest.render.curves"
local format = require "lifetest.base.format"
local interval = require "lifetest.fit.interval"
local summaries = require "lifetest.fit.summaries"
local tables = require "lifetest.base.tables"

-- With this many failures Fisher's bounds are the others to the eye, and far quicker.
local MANY_FAILURES = 1000
-- Calibration by simulation is done at every few points, and the critical values are interpolated between them.
local POINTS, STRIDE, RESAMPLES = 24, 6, 500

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

---@param fitted Fitted
---@param style integer
---@param from number
---@param to number
---@return Series? band with x the times, and y and y2 the bounds on the share failed
return function(fitted, style, from, to)
  if not fitted._model or fitted.method == "weibayes" or fitted.parameters == 0 or to <= 0 then return nil end
  local wanted, is_linear = summaries.wanted(fitted), fitted.life._family.is_linear
  if fitted._parameters and wanted.method == "calibrated" and not fitted._bounds then wanted.method = "likelihood" end
  local name = format.fill(
    "%s %s%s (%s)",
    format.percent(wanted.confidence),
    wanted.side == "both" and "confidence" or wanted.side .. " bound",
    fitted.use and " at use" or "",
    wanted.method
  )
  if fitted.data.failed > MANY_FAILURES then wanted.method = "fisher" end
  local times = curves.grid(
    math.max(from, to * (is_linear and 1e-3 or 1e-100)),
    to,
    (fitted._model.least_gap or fitted._parameters) and POINTS // 2 or POINTS,
    not is_linear
  )
  local band = { kind = "band", name = name, style = style, x = {}, y = {}, y2 = {} }
  for i, bound in ipairs(bounds_at(fitted, times, wanted)) do
    if bound then
      band.x[#band.x + 1] = times[i]
      band.y[#band.x] = 1 - (wanted.side == "lower" and bound.estimate or bound.upper)
      band.y2[#band.x] = 1 - (wanted.side == "upper" and bound.estimate or bound.lower)
    end
  end
  return band
end
