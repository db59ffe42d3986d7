-- Draws a plot as SVG. Series differ in dash and marker as well as in colour, so they survive printing in grey.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local layout = require "lifetest.render.layout"
local tables = require "lifetest.base.tables"

local svg = {}

local WIDTH, AREA_HEIGHT, TOP, RIGHT, BELOW, LINE, LETTER = 680, 300, 36, 24, 50, 19, 7.4

-- Okabe and Ito's colours, which people with colour blindness can tell apart.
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

---@param text string
---@return string
function svg.escape(text)
  return (
    format
      .plain(text)
      :gsub("[&<>\"']", { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" })
  )
end

local function fill(template, ...)
  local values = tables.map(
    { ... },
    function(value) return type(value) == "number" and core.format(value, "f", 1):gsub("%.0$", "") or value end
  )
  return template:format(table.unpack(values))
end

local function label(x, y, text, attributes)
  return fill('<text x="%s" y="%s" %s>%s</text>', x, y, attributes, svg.escape(text))
end

-- `points` are in pixels; `base` is where bars stand.
local function shape(series, points, base, half_width)
  local style = series.style == 0 and 0 or (series.style - 1) % #DASHES + 1
  local colour = COLOURS[style == 0 and 0 or (series.style - 1) % #COLOURS + 1]
  local function path(template)
    return table.concat(tables.map(points, function(point) return fill(template, point.x, point.y) end))
  end
  if #points == 0 then return "" end
  if series.kind == "points" then
    return fill(
      '<path d="%s" fill="%s" stroke="%s" stroke-width="1.2"/>',
      path("M%s %s" .. MARKERS[style]),
      colour,
      colour
    )
  end
  if series.kind == "marks" then
    return fill('<path d="%s" stroke="%s" stroke-width="1.4"/>', path("M%s %sv-9"), colour)
  end
  if series.kind == "bars" then
    return table.concat(
      tables.map(
        points,
        function(point)
          return fill(
            '<path d="M%s %sV%sh%sV%sz" fill="%s"/>',
            point.x - half_width,
            base,
            point.y,
            2 * half_width,
            base,
            colour
          )
        end
      )
    )
  end
  local outline = "M" .. path("L%s %s"):sub(2)
  if series.kind == "line" then
    return fill(
      '<path d="%s" fill="none" stroke="%s" stroke-width="%s" stroke-dasharray="%s" stroke-linejoin="round"/>',
      outline,
      colour,
      style == 0 and 1.2 or 1.8,
      DASHES[style]
    )
  end
  for i = #points, 1, -1 do
    outline = outline .. fill("L%s %s", points[i].x, points[i].y2)
  end
  return fill('<path d="%sz" fill="%s" fill-opacity="0.15"/>', outline, colour)
end

-- Series of one name share an entry. Gives the markup and its height.
local function legend(all, left, top)
  local parts, entries, x, y = {}, {}, left, top
  for _, series in ipairs(all) do
    if series.name and not entries[series.name] then
      local width = 48 + LETTER * math.min(80, utf8.len(series.name))
      if x > left and x + width > WIDTH then
        x, y = left, y + LINE
      end
      entries[series.name], x = { x = x, y = y }, x + width
      parts[#parts + 1] = label(entries[series.name].x + 32, y + 4, series.name, "")
    end
    local entry = entries[series.name]
    if entry then
      local is_span, lift =
        series.kind == "line" or series.kind == "band", (series.kind == "band" or series.kind == "bars") and 5 or 0
      local sample = {
        {
          x = entry.x + (is_span and 0 or 13),
          y = entry.y - lift + (series.kind == "marks" and 4 or 0),
          y2 = entry.y + 5,
        },
        is_span and { x = entry.x + 26, y = entry.y - lift, y2 = entry.y + 5 } or nil,
      }
      parts[#parts + 1] = shape(series, sample, entry.y + 5, 13)
    end
  end
  return table.concat(parts, "\n"), next(entries) and y - top + LINE or 0
end

local function guides(plot, y_scale, left, width)
  return table.concat(tables.map(plot.y.guides or {}, function(guide)
    local at = y_scale.at(guide.at)
    local y = TOP + (1 - at) * AREA_HEIGHT
    return at > 0.02
        and at < 0.95
        and fill('<path d="M%s %sh%s" stroke="#777" stroke-dasharray="5 4"/>', left, y, width) .. label(
          left + 4,
          y - 3,
          guide.label,
          'font-size="11" fill="#555"'
        )
      or nil
  end))
end

-- It stands at the lower right, which lines on probability paper leave free.
local function notes_box(notes, right)
  local longest, height = 0, 15 * #notes + 8
  for _, note in ipairs(notes) do
    longest = math.max(longest, math.min(60, utf8.len(format.plain(note))))
  end
  local left, top = right - 6.6 * longest - 18, TOP + AREA_HEIGHT - height - 14
  local lines = tables.map(notes, function(note, i) return label(left + 6, top + 15 * i, note, 'font-size="11"') end)
  return notes[1]
      and fill(
        '<rect x="%s" y="%s" width="%s" height="%s" fill="#fff" fill-opacity="0.85" stroke="#bbb"/>',
        left,
        top,
        right - left - 6,
        height
      ) .. table.concat(lines)
    or ""
end

local function axes(plot, x_scale, y_scale, left, width)
  local parts, bottom = {}, TOP + AREA_HEIGHT
  for _, tick in ipairs(x_scale.ticks) do
    local x = left + tick.at * width
    parts[#parts + 1] = (plot.x.categories and "" or fill('<path d="M%s %sV%s" stroke="#e0e0e0"/>', x, TOP, bottom + 4))
      .. label(x, bottom + 18, tick.label, 'text-anchor="middle"' .. (plot.x.categories and ' font-size="11"' or ""))
  end
  for _, tick in ipairs(y_scale.ticks) do
    local y = bottom - tick.at * AREA_HEIGHT
    parts[#parts + 1] = fill('<path d="M%s %sH%s" stroke="#e0e0e0"/>', left - 4, y, left + width)
      .. label(left - 8, y + 4, tick.label, 'text-anchor="end"')
  end
  parts[#parts + 1] = label(left + width / 2, bottom + 38, plot.x.label, 'text-anchor="middle"')
  parts[#parts + 1] = label(-TOP - AREA_HEIGHT / 2, 16, plot.y.label, 'text-anchor="middle" transform="rotate(-90)"')
  parts[#parts + 1] = label(left, 22, plot.title, 'font-size="14" font-weight="bold"')
  return table.concat(parts, "\n")
end

---@param plot Plot
---@param is_inline boolean? inside an HTML page, which needs no namespace
---@return string
function svg.draw(plot, is_inline)
  local x_scale, y_scale, all = layout(plot, 9, 9)
  local left = 56
  for _, tick in ipairs(y_scale.ticks) do
    left = math.max(left, 36 + 7.5 * utf8.len(tick.label))
  end
  local width = WIDTH - left - RIGHT
  local shapes = tables.map(all, function(series)
    local pixels = tables.map(
      series.points,
      function(point)
        return { x = point.x * width, y = (1 - point.y) * AREA_HEIGHT, y2 = (1 - point.y2) * AREA_HEIGHT }
      end
    )
    return shape(series, pixels, AREA_HEIGHT, 0.3 * width / math.max(2, #x_scale.ticks))
  end)
  local key, key_height = legend(all, left, TOP + AREA_HEIGHT + BELOW + 10)
  local height = TOP + AREA_HEIGHT + BELOW + key_height + 4
  return table.concat({
    fill(
      '<svg%s width="%s" height="%s" viewBox="0 0 %s %s" role="img" font-family="sans-serif" font-size="12" '
        .. 'fill="#1a1a1a">',
      is_inline and "" or ' xmlns="http://www.w3.org/2000/svg"',
      WIDTH,
      height,
      WIDTH,
      height
    ),
    "<title>" .. svg.escape(plot.title) .. '</title><rect width="100%" height="100%" fill="#fff"/>',
    axes(plot, x_scale, y_scale, left, width),
    fill('<svg x="%s" y="%s" width="%s" height="%s" overflow="hidden">', left, TOP, width, AREA_HEIGHT),
    table.concat(shapes, "\n"),
    "</svg>",
    guides(plot, y_scale, left, width) .. notes_box(plot.notes or {}, left + width),
    fill('<rect x="%s" y="%s" width="%s" height="%s" fill="none" stroke="#555"/>', left, TOP, width, AREA_HEIGHT),
    key,
    "</svg>\n",
  }, "\n")
end

return svg
