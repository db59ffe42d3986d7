-- Interpolates a confidence band, which is computed at only a few places because each bound needs a search. The
-- interpolation is a monotone cubic (Fritsch and Butland, "A method for constructing local monotone piecewise cubic
-- interpolants"), so it never overshoots the computed values. It uses scales on which the bounds are nearly straight.
local tables = require "lifetest.base.tables"

local smoothing = {}

local POINTS = 240

local function same(value) return value end

-- Each scale is a function and its inverse.
local LINEAR, LOGARITHM = { same, same }, { math.log, math.exp }
local SCALES = {
  positive = LOGARITHM,
  probability = {
    function(p) return math.log(p) - math.log(1 - p) end,
    function(log_odds) return 1 / (1 + math.exp(-log_odds)) end,
  },
}

local function is_finite(value) return value ~= nil and value - value == 0 end

-- The slope at a point, from those of the chords on its two sides. It is 0 at a peak.
local function slope_between(before, after)
  if not is_finite(before) then return after end
  if not is_finite(after) then return before end
  return before * after > 0 and 2 * before * after / (before + after) or 0
end

-- Gives the function that takes a piece's number and a share of its length, and gives the value there.
local function interpolator(xs, values, scale)
  local ys = tables.map(values, function(value) return scale[1](value) end)
  local function chord(i) return xs[i] and xs[i + 1] and (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]) end
  return function(i, share)
    -- A bound at the end of its range, such as 0, has no place on the scale.
    if not is_finite(chord(i)) then return (1 - share) * values[i] + share * values[i + 1] end
    local length, own = xs[i + 1] - xs[i], chord(i)
    local first, last = slope_between(chord(i - 1), own), slope_between(own, chord(i + 1))
    local bend = (1 - share) * (first - own) - share * (last - own)
    return scale[2](ys[i] + length * share * (own + (1 - share) * bend))
  end
end

--- The band with many more points, if its field `smooth` asks for that.
---@param band Series
---@return Series
function smoothing.filled(band)
  local scale, count = SCALES[band.smooth], #band.x
  if not (scale and band.y2) or count < 2 or count > POINTS / 2 then return band end
  local x_scale = math.min(band.x[1], band.x[count]) > 0 and LOGARITHM or LINEAR
  local xs, steps = tables.map(band.x, function(x) return x_scale[1](x) end), POINTS // count
  local one_edge, other_edge = interpolator(xs, band.y, scale), interpolator(xs, band.y2, scale)
  local x, y, y2 = {}, {}, {}
  for i = 1, count do
    x[#x + 1], y[#x + 1], y2[#x + 1] = band.x[i], band.y[i], band.y2[i]
    for step = 1, i < count and steps - 1 or 0 do
      local share = step / steps
      x[#x + 1], y[#x + 1], y2[#x + 1] =
        x_scale[2](xs[i] + share * (xs[i + 1] - xs[i])), one_edge(i, share), other_edge(i, share)
    end
  end
  return tables.merge(band, { x = x, y = y, y2 = y2 })
end

return smoothing
