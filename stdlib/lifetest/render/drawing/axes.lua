-- Draws the grid of a plot and the labels of its axes, so that no label touches another.
local lettering = require "lifetest.render.drawing.lettering"
local markup = require "lifetest.render.drawing.markup"
local tables = require "lifetest.base.tables"

local fill, LINE, FONT, SMALL_FONT = markup.fill, markup.LINE, markup.FONT, markup.SMALL_FONT

local axes = {}

local CENTRED, GRID = 'text-anchor="middle"', 'stroke="#e0e0e0"'
local SMALL = fill('font-size="%s"', SMALL_FONT)
local LONGEST_UPRIGHT_NAME, LONGEST_TICK, MOST_NAME_LINES, MOST_OVERHANG = 150, 200, 4, 44

local function labels_of(scale)
  return tables.map(scale.ticks, function(tick) return tick.label end)
end

local function y_title(plot, height) return (lettering.wrap(plot.y.label, height, FONT, 2)) end

--- The room that the y axis needs to the left of the plot's area.
---@param plot Plot
---@param scale Scale
---@param height number of the area
---@return number
function axes.left_margin(plot, scale, height)
  local ticks = math.min(LONGEST_TICK, lettering.widest(labels_of(scale), FONT))
  return math.max(56, math.ceil(#y_title(plot, height) * LINE + ticks + 20))
end

---@param plot Plot
---@param scale Scale
---@param area Box
---@return string
function axes.draw_y(plot, scale, area)
  local parts = tables.map(scale.ticks, function(tick)
    local y = area.top + (1 - tick.at) * area.height
    return fill('<path d="M%s %sh%s" %s/>', area.left - 4, y, area.width + 4, GRID)
      .. markup.text(area.left - 8, y + 4, lettering.shortened(tick.label, LONGEST_TICK, FONT), 'text-anchor="end"')
  end)
  parts[#parts + 1] =
    markup.lines(-area.top - area.height / 2, LINE, y_title(plot, area.height), CENTRED .. ' transform="rotate(-90)"')
  return table.concat(parts, "\n")
end

-- A label at the very end of the axis is moved inward, to stay on the page.
local function numbered_ticks(scale, area, page_width)
  local bottom = area.top + area.height
  local parts = tables.map(scale.ticks, function(tick)
    local x, half = area.left + tick.at * area.width, lettering.width(tick.label, FONT) / 2
    return fill('<path d="M%s %sV%s" %s/>', x, area.top, bottom + 4, GRID)
      .. markup.text(math.min(x, page_width - half), bottom + 20, tick.label, CENTRED)
  end)
  return table.concat(parts, "\n"), 24
end

-- Names that are too long to lie side by side are turned upright. If there are very many, only every few are shown.
local function upright_names(scale, area, slot)
  local stride, top = math.ceil(LINE / slot), area.top + area.height + 10
  local parts = tables.map(scale.ticks, function(tick, i)
    local name = lettering.shortened(tick.label, LONGEST_UPRIGHT_NAME, SMALL_FONT)
    local attributes = SMALL .. ' text-anchor="end" transform="rotate(-90)"'
    return (i - 1) % stride == 0 and markup.text(-top, area.left + tick.at * area.width + 4, name, attributes) or nil
  end)
  return table.concat(parts, "\n"), 12 + math.min(LONGEST_UPRIGHT_NAME, lettering.widest(labels_of(scale), SMALL_FONT))
end

-- Each name broken into lines of some width, and the most lines that one has. It is nil if a name does not fit.
local function wrapped_names(scale, room, most_lines, may_shorten)
  local names, tallest = {}, 1
  for i, tick in ipairs(scale.ticks) do
    local lines, is_whole = lettering.wrap(tick.label, room, SMALL_FONT, most_lines)
    if not (is_whole or may_shorten) then return nil, 0 end
    names[i], tallest = lines, math.max(tallest, #lines)
  end
  return names, tallest
end

-- Names stand side by side if they fit. Otherwise every second one goes to a lower row, which gives each more room.
local function named_ticks(scale, area)
  local slot, rows = math.min(1, scale.at(2) - scale.at(1)) * area.width, 1
  local names, tallest = wrapped_names(scale, slot - 4, MOST_NAME_LINES, slot >= LONGEST_UPRIGHT_NAME)
  if not names then
    rows, names, tallest = 2, wrapped_names(scale, math.min(2 * slot - 12, slot + MOST_OVERHANG), 2)
  end
  if not names then return upright_names(scale, area, slot) end
  local bottom = area.top + area.height
  local parts = tables.map(scale.ticks, function(tick, i)
    local x, drop = area.left + tick.at * area.width, (i - 1) % rows * tallest * LINE
    return fill('<path d="M%s %sv%s" stroke="#999"/>', x, bottom, drop + 6)
      .. markup.lines(x, bottom + 20 + drop, names[i], CENTRED .. " " .. SMALL)
  end)
  return table.concat(parts, "\n"), 8 + rows * tallest * LINE
end

---@param plot Plot
---@param scale Scale
---@param area Box
---@param page_width number
---@return string markup
---@return number height what it takes below the area
function axes.draw_x(plot, scale, area, page_width)
  local ticks, height = (plot.x.categories and named_ticks or numbered_ticks)(scale, area, page_width)
  local title = lettering.wrap(plot.x.label, area.width, FONT, 2)
  return ticks .. markup.lines(area.left + area.width / 2, area.top + area.height + height + LINE, title, CENTRED),
    height + #title * LINE + 4
end

--- The dashed lines across the plot, such as that of the B10 life. One that is too near another is left out.
---@param plot Plot
---@param scale Scale of the y axis
---@param area Box
---@return string markup
---@return Box[] labels where their names stand
function axes.guides(plot, scale, area)
  local parts, labels = {}, {}
  for _, guide in ipairs(plot.y.guides or {}) do
    local at = scale.at(guide.at)
    local y, has_room = area.top + (1 - at) * area.height, at > 0.02 and at < 0.95
    for _, label in ipairs(labels) do
      has_room = has_room and math.abs(label.top + LINE - y) >= LINE
    end
    if has_room then
      local name = lettering.shortened(guide.label, area.width - 8, SMALL_FONT)
      labels[#labels + 1] =
        { left = area.left, top = y - LINE, width = lettering.width(name, SMALL_FONT) + 4, height = LINE + 1 }
      parts[#parts + 1] = fill('<path d="M%s %sh%s" stroke="#777" stroke-dasharray="5 4"/>', area.left, y, area.width)
        .. markup.text(area.left + 4, y - 3, name, SMALL .. ' fill="#555"')
    end
  end
  return table.concat(parts), labels
end

return axes
