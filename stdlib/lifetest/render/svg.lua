-- Draws a plot as SVG: from the top, its title, its area between the axes, its legend, and any notes.
local axes = require "lifetest.render.drawing.axes"
local format = require "lifetest.base.format"
local layout = require "lifetest.render.layout"
local legend = require "lifetest.render.drawing.legend"
local lettering = require "lifetest.render.drawing.lettering"
local markup = require "lifetest.render.drawing.markup"
local shapes = require "lifetest.render.drawing.shapes"
local tables = require "lifetest.base.tables"

local fill = markup.fill

local svg = { escape = markup.escape }

-- Sizes in pixels. Bold letters are wider, so the title is measured as if its font were larger.
local WIDTH, AREA_HEIGHT, RIGHT_MARGIN, TICKS, TICK_GAP = 680, 300, 24, 9, 10
local TITLE_FONT, BOLD_FACTOR, TITLE_LINE, MOST_TITLE_LINES = 14, 1.15, 19, 3

local function drawn_series(all, area, x_scale)
  local half_bar = 0.3 * area.width / math.max(2, #x_scale.ticks)
  local drawn = tables.map(all, function(series)
    local pixels = tables.map(
      series.points,
      function(point)
        return { x = point.x * area.width, y = (1 - point.y) * area.height, y2 = (1 - point.y2) * area.height }
      end
    )
    return shapes.draw(series, pixels, area.height, half_bar)
  end)
  -- The inner drawing cuts off whatever leaves the area.
  return fill(
    '<svg x="%s" y="%s" width="%s" height="%s" overflow="hidden">\n',
    area.left,
    area.top,
    area.width,
    area.height
  ) .. table.concat(drawn, "\n") .. "\n</svg>"
end

-- Writes each bar's value above it, where the plot has one bar for each name and there is room.
local function bar_values(plot, x_scale, y_scale, area)
  local parts, labels, slot, taken = {}, {}, area.width * (x_scale.at(2) - x_scale.at(1)), {}
  for _, series in ipairs(plot.x.categories and plot.series or {}) do
    for i, x in ipairs(series.kind == "bars" and series.x or {}) do
      local text = plot.y.percent and format.percent(series.y[i]) or format.figure(series.y[i], 4)
      local width, height = lettering.width(text, markup.SMALL_FONT), y_scale.at(series.y[i])
      if taken[x] or width > slot - 2 or not (height >= 0 and height <= 1) then return "", {} end
      local middle, top = area.left + x_scale.at(x) * area.width, area.top + (1 - height) * area.height
      local baseline = top - 4
      parts[#parts + 1] =
        markup.text(middle, baseline, text, fill('text-anchor="middle" font-size="%s"', markup.SMALL_FONT))
      labels[#labels + 1] =
        { left = middle - width / 2, top = baseline - markup.FONT, width = width, height = markup.LINE }
      taken[x] = true
    end
  end
  return table.concat(parts), labels
end

local function opening(plot, height, is_inline)
  return fill(
    '<svg%s width="%s" height="%s" viewBox="0 0 %s %s" role="img" font-family="sans-serif" font-size="%s" '
      .. 'fill="#1a1a1a">\n<title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>',
    is_inline and "" or ' xmlns="http://www.w3.org/2000/svg"',
    WIDTH,
    height,
    WIDTH,
    height,
    markup.FONT,
    markup.escape(plot.title)
  )
end

---@param plot Plot
---@param is_inline boolean? it stands inside an HTML page, and so needs no namespace
---@return string
function svg.draw(plot, is_inline)
  local y_scale = layout.scale(plot, "y", TICKS, function() return markup.LINE / AREA_HEIGHT end)
  local left = axes.left_margin(plot, y_scale, AREA_HEIGHT)
  local title = lettering.wrap(plot.title, WIDTH - left - 4, TITLE_FONT * BOLD_FACTOR, MOST_TITLE_LINES)
  ---@type Box
  local area =
    { left = left, top = 17 + #title * TITLE_LINE, width = WIDTH - left - RIGHT_MARGIN, height = AREA_HEIGHT }
  local function share_needed(label) return (lettering.width(label, markup.FONT) + TICK_GAP) / area.width end
  local x_scale = layout.scale(plot, "x", TICKS, share_needed)
  local all = layout.series(plot, x_scale, y_scale)

  local x_axis, x_height = axes.draw_x(plot, x_scale, area, WIDTH)
  local guides, guide_labels = axes.guides(plot, y_scale, area)
  local values, value_labels = bar_values(plot, x_scale, y_scale, area)
  local below = area.top + area.height + x_height + 6
  local key, key_height = legend.draw(all, left, below, WIDTH - 4)
  local labels = tables.extend(guide_labels, value_labels)
  local notes, notes_height = legend.notes(plot.notes or {}, all, area, labels, below + key_height)
  return table.concat({
    opening(plot, math.ceil(below + key_height + notes_height + 4), is_inline),
    markup.lines(left, 22, title, fill('font-size="%s" font-weight="bold"', TITLE_FONT), TITLE_LINE),
    x_axis,
    axes.draw_y(plot, y_scale, area),
    drawn_series(all, area, x_scale),
    guides .. values .. notes,
    markup.rectangle(area, 'fill="none" stroke="#555"'),
    key,
    "</svg>\n",
  }, "\n")
end

return svg
