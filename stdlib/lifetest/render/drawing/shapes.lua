-- Draws one series. Series differ in dash and marker as well as in colour, so they can be told apart in grey print.
local markup = require "lifetest.render.drawing.markup"
local tables = require "lifetest.base.tables"

local fill = markup.fill

local shapes = {}

-- These are Okabe and Ito's colours, which people with colour blindness can tell apart, and three more.
local COLOURS = {
  [0] = "#555555",
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#000000",
  "#882255",
  "#999933",
  "#332288",
}
local DASHES = { [0] = "2 3", "none", "8 4", "2 2", "10 3 2 3", "4 4", "14 4", "6 2 2 2 2 2" }
local MARKERS = {
  [0] = "m-4 -4l8 8m0 -8l-8 8",
  "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0 -6.4 0",
  "m-3 -3h6v6h-6z",
  "m0 -4l4 7h-8z",
  "m0 -4l4 4l-4 4l-4 -4z",
  "m0 4l4 -7h-8z",
  "m-4 0h8m-4 -4v8",
  "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0",
}

-- Picks the colour, dash or marker for a style, starting again from the first when the list runs out.
local function look(looks, style) return looks[style == 0 and 0 or (style - 1) % #looks + 1] end

local function each_point(points, template, height_field)
  return table.concat(
    tables.map(points, function(point) return fill(template, point.x, point[height_field or "y"]) end)
  )
end

local function outline(points, height_field) return "M" .. each_point(points, "L%s %s", height_field):sub(2) end

local draw = {}

function draw.points(series, points, colour)
  local path = each_point(points, "M%s %s" .. look(MARKERS, series.style))
  return fill('<path d="%s" fill="%s" stroke="%s" stroke-width="1.2"/>', path, colour, colour)
end

function draw.marks(_, points, colour)
  return fill('<path d="%s" stroke="%s" stroke-width="1.4"/>', each_point(points, "M%s %sv-9"), colour)
end

function draw.bars(_, points, colour, base, half_width)
  local bars = tables.map(
    points,
    function(point) return fill("M%s %sV%sh%sV%sz", point.x - half_width, base, point.y, 2 * half_width, base) end
  )
  return fill('<path d="%s" fill="%s"/>', table.concat(bars), colour)
end

function draw.line(series, points, colour)
  return fill(
    '<path d="%s" fill="none" stroke="%s" stroke-width="%s" stroke-dasharray="%s" stroke-linejoin="round"/>',
    outline(points),
    colour,
    series.style == 0 and 1.2 or 1.8,
    look(DASHES, series.style)
  )
end

-- A band of bounds has thin lines along its edges. One that covers much of the plot is drawn by those lines alone,
-- since its tint would hide the rest.
function draw.band(series, points, colour)
  local backward = tables.map(points, function(_, i) return points[#points + 1 - i] end)
  local tint = fill(
    '<path d="%s%sz" fill="%s" fill-opacity="0.13"/>',
    outline(points),
    each_point(backward, "L%s %s", "y2"),
    colour
  )
  if series.is_region then return tint end
  local edges = fill(
    '<path d="%s%s" fill="none" stroke="%s" stroke-width="0.9" stroke-opacity="%s"/>',
    outline(points),
    outline(points, "y2"),
    colour,
    series.is_wide and "0.9" or "0.45"
  )
  return series.is_wide and edges or tint .. edges
end

---@param series PlacedSeries
---@param points PlacedPoint[] in pixels
---@param base number the y at which bars stand
---@param half_width number of a bar
---@return string
function shapes.draw(series, points, base, half_width)
  if not points[1] then return "" end
  return draw[series.kind](series, points, look(COLOURS, series.style), base, half_width)
end

return shapes
