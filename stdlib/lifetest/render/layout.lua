-- Places a plot's series in the unit square, and leaves out points that are too close together to be seen.
local axis = require "lifetest.render.axis"
local format = require "lifetest.base.format"
local smoothing = require "lifetest.render.smoothing"
local tables = require "lifetest.base.tables"

---@alias PlacedPoint { x: number, y: number, y2: number }

---@class PlacedSeries
---@field kind string
---@field name string?
---@field style integer
---@field points PlacedPoint[] from 0 to 1 where they are inside the plot
---@field is_region boolean? the band shades one side of a line, and shows no bounds
---@field is_wide boolean? the bands together would cover most of the plot

local layout = {}

-- Points in the same cell of a GRID by GRID grid count as one. Points outside the plot are moved to within FAR times
-- its size.
local GRID, FAR = 400, 20
-- Bands that cover more than this share of the plot are too wide to tint. Above a bar, room is left for its value.
local MOST_COVERED, ROOM_FOR_VALUE = 0.55, 1.04

local function near(at) return math.max(-FAR, math.min(FAR, at)) end

local function cell_of(x, y) return math.floor(x * GRID) * 100000 + math.floor(y * GRID) end

local function placed(series, x_scale, y_scale)
  local points, taken, last = {}, {}, nil
  local is_scattered = series.kind == "points" or series.kind == "marks"
  for i, x in ipairs(series.x) do
    local across, up = x_scale.at(x), y_scale.at(series.y[i])
    local other = series.y2 and y_scale.at(series.y2[i]) or 0
    if across == across and up == up and other == other then
      local point = { x = near(across), y = near(up), y2 = near(other) }
      local cell = cell_of(point.x, point.y)
      if is_scattered and not taken[cell] or not is_scattered and (cell ~= last or i == #series.x) then
        points[#points + 1] = point
      end
      taken[cell], last = true, cell
    end
  end
  return points
end

local function inside(at) return math.max(0, math.min(1, at)) end

-- The share of the plot that a band covers, by the trapezium rule.
local function covered(points)
  local function height(point) return math.abs(inside(point.y) - inside(point.y2)) end
  local area = 0.0
  for i = 2, #points do
    area = area
      + math.abs(inside(points[i].x) - inside(points[i - 1].x)) * (height(points[i]) + height(points[i - 1])) / 2
  end
  return area
end

--- Makes the scale of one of a plot's axes. A confidence band may be far wider than the other series, so it may widen
--- the range only a little.
---@param plot Plot
---@param name "x"|"y"
---@param ticks integer about how many there is room for
---@param share_needed (fun(label: string): number)? how much of the axis a tick's label takes
---@return Scale
function layout.scale(plot, name, ticks, share_needed)
  local shown, welcome = {}, {}
  for _, series in ipairs(plot.series) do
    if series.kind == "bars" and name == "y" then
      shown[#shown + 1] = tables.map(series.y, function(height) return height * ROOM_FOR_VALUE end)
    elseif series.kind ~= "band" then
      shown[#shown + 1] = series[name]
    elseif name == "y" and not series.is_region then
      tables.extend(welcome, { series.y, series.y2 })
    end
  end
  return axis.scale(plot[name], { shown = shown, welcome = welcome }, ticks, share_needed)
end

---@param plot Plot
---@param x_scale Scale
---@param y_scale Scale
---@return PlacedSeries[]
function layout.series(plot, x_scale, y_scale)
  local all, bounds, total = {}, {}, 0.0
  for i, series in ipairs(plot.series) do
    all[i] = {
      kind = series.kind,
      name = series.name and format.plain(series.name),
      style = series.style or i,
      points = placed(smoothing.filled(series), x_scale, y_scale),
      is_region = series.is_region,
    }
    if series.kind == "band" and not series.is_region then
      bounds[#bounds + 1], total = all[i], total + covered(all[i].points)
    end
  end
  for _, band in ipairs(bounds) do
    band.is_wide = total > MOST_COVERED
  end
  return all
end

return layout
