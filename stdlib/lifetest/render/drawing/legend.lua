-- What explains a plot: the legend below it, and the box of notes.
local lettering = require "lifetest.render.drawing.lettering"
local markup = require "lifetest.render.drawing.markup"
local shapes = require "lifetest.render.drawing.shapes"
local tables = require "lifetest.base.tables"

local legend = {}

local SAMPLE_WIDTH, GAP, ROW_GAP, MOST_LINES = 26, 6, 3, 3
local SMALL = markup.fill('font-size="%s"', markup.SMALL_FONT)

-- A short piece of the series, centred on the height y.
local function sample(series, x, y)
  local is_span = series.kind == "line" or series.kind == "band"
  local top = (series.kind == "band" or series.kind == "bars") and y - 5 or series.kind == "marks" and y + 4 or y
  local points = is_span and { { x = x, y = top, y2 = y + 5 }, { x = x + SAMPLE_WIDTH, y = top, y2 = y + 5 } }
    or { { x = x + SAMPLE_WIDTH / 2, y = top, y2 = y + 5 } }
  return shapes.draw(series, points, y + 5, SAMPLE_WIDTH / 2)
end

--- Lists the named series in rows. Series of one name share an entry.
---@param all PlacedSeries[]
---@param left number
---@param top number
---@param right number
---@return string markup
---@return number height
function legend.draw(all, left, top, right)
  local parts, entries, x, row_top, bottom = {}, {}, left, top, top
  for _, series in ipairs(all) do
    local name = series.name
    if name and not entries[name] then
      local lines = lettering.wrap(name, right - left - SAMPLE_WIDTH - GAP, markup.FONT, MOST_LINES)
      local width = SAMPLE_WIDTH + GAP + lettering.widest(lines, markup.FONT)
      if x > left and x + width > right then
        x, row_top = left, bottom
      end
      entries[name] = { x = x, y = row_top + markup.LINE / 2 }
      parts[#parts + 1] = markup.lines(x + SAMPLE_WIDTH + GAP, row_top + markup.FONT, lines)
      x, bottom = x + width + 2 * GAP, math.max(bottom, row_top + #lines * markup.LINE + ROW_GAP)
    end
    parts[#parts + 1] = name and sample(series, entries[name].x, entries[name].y) or nil
  end
  return table.concat(parts, "\n"), bottom - top
end

local function holds(box, x, y)
  return x > box.left - 4 and x < box.left + box.width + 4 and y > box.top - 4 and y < box.top + box.height + 4
end

-- Whether a box would hide a point, or a part of a line or of a bar.
local function hides(box, series, area)
  local previous
  for _, point in ipairs(series.kind ~= "band" and series.points or {}) do
    local from = series.kind == "line" and previous or series.kind == "bars" and { x = point.x, y = 0 } or point
    local steps = math.min(200, math.ceil(50 * (math.abs(point.x - from.x) + math.abs(point.y - from.y))) + 1)
    for step = 1, steps do
      local x, y = from.x + (point.x - from.x) * step / steps, from.y + (point.y - from.y) * step / steps
      if holds(box, area.left + x * area.width, area.top + (1 - y) * area.height) then return true end
    end
    previous = point
  end
  return false
end

local function overlap(one, other)
  return one.left < other.left + other.width
    and other.left < one.left + one.width
    and one.top < other.top + other.height
    and other.top < one.top + one.height
end

-- The first corner where a box of this size hides nothing. Lines on probability paper leave the lower right free.
local function free_corner(width, height, all, area, labels)
  if width > area.width / 2 or height > area.height / 2 then return nil end
  local left, right = area.left + GAP, area.left + area.width - width - GAP
  local top, bottom = area.top + GAP, area.top + area.height - height - 14
  for _, corner in ipairs { { right, bottom }, { left, top }, { right, top }, { left, bottom } } do
    local box, is_free = { left = corner[1], top = corner[2], width = width, height = height }, true
    for _, label in ipairs(labels) do
      is_free = is_free and not overlap(box, label)
    end
    for _, series in ipairs(all) do
      is_free = is_free and not hides(box, series, area)
    end
    if is_free then return box end
  end
  return nil
end

--- Puts the notes in a box in a free corner of the plot, or if there is none, as a paragraph below it.
---@param notes string[]
---@param all PlacedSeries[]
---@param area Box the plot's area
---@param labels Box[] the text that already stands in that area
---@param below number the y at which there is room below the plot
---@return string markup
---@return number height what it takes below the plot
function legend.notes(notes, all, area, labels, below)
  if not notes[1] then return "", 0 end
  local width, height = lettering.widest(notes, markup.SMALL_FONT) + 2 * GAP, #notes * markup.LINE + GAP
  local box = free_corner(width, height, all, area, labels)
  if box then
    local frame = markup.rectangle(box, 'fill="#fff" fill-opacity="0.9" stroke="#bbb"')
    return frame .. markup.lines(box.left + GAP, box.top + markup.LINE - 1, notes, SMALL), 0
  end
  local joined = table.concat(
    tables.map(notes, function(note, i) return (i == #notes or note:sub(-1) == ":") and note or note .. ";" end),
    " "
  )
  local lines = lettering.wrap(joined, area.width, markup.SMALL_FONT, #notes + MOST_LINES)
  return markup.lines(area.left, below + markup.FONT, lines, SMALL), #lines * markup.LINE
end

return legend
