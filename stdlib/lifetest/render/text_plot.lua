-- Draws a plot with characters.
local format = require "lifetest.base.format"
local layout = require "lifetest.render.layout"
local tables = require "lifetest.base.tables"

local wrap = require("lifetest.render.text").wrap

local text = {}

local MARKS = {
  points = { [0] = "x", "o", "@", "^", "%", "v", "&", "O" },
  line = { [0] = "-", "*", "+", "~", "=", "#", '"', "!" },
  marks = { [0] = "|", "|" },
  band = { [0] = ".", ".", ":", "'" },
  bars = { [0] = "#", "#", "=", "%" },
}
local ORDER = { band = 1, bars = 2, line = 3, marks = 4, points = 5 }

local function mark_of(series)
  local marks = MARKS[series.kind]
  return marks[series.style == 0 and 0 or (series.style - 1) % #marks + 1]
end

-- Where several samples each have points and a line, a letter tells each sample, and the lines are plain dots.
local function choose_marks(all)
  local letters, has_line, count = {}, {}, 0
  for _, series in ipairs(all) do
    if series.name and series.kind == "line" then has_line[series.name] = true end
  end
  for _, series in ipairs(all) do
    if series.kind == "points" and has_line[series.name] and not letters[series.name] and count < 26 then
      count, letters[series.name] = count + 1, string.char(("A"):byte() + count)
    end
  end
  for _, series in ipairs(all) do
    local letter = count > 1 and letters[series.name]
    series.mark = letter and (series.kind == "points" and letter or ".")
      or count > 1 and series.kind == "band" and ":"
      or mark_of(series)
    series.is_in_legend = series.name and not (letter and series.kind ~= "points")
  end
  return count > 1
end

local function paint(series, put, columns, rows)
  local mark, previous = series.mark, nil
  for _, point in ipairs(series.points) do
    local from = (series.kind == "line" or series.kind == "band") and previous or point
    local steps = math.ceil(math.max(math.abs(point.x - from.x) * columns, math.abs(point.y - from.y) * rows) * 2)
    for step = 0, steps do
      local share = steps == 0 and 1 or step / steps
      local x, y = from.x + share * (point.x - from.x), from.y + share * (point.y - from.y)
      local other = series.kind == "band" and from.y2 + share * (point.y2 - from.y2) or series.kind == "bars" and 0 or y
      for offset = series.kind == "bars" and -2 or 0, series.kind == "bars" and 2 or 0 do
        put(x + offset / columns, math.min(y, other), math.max(y, other), mark, series.kind == "line")
      end
    end
    previous = point
  end
end

-- A label that would touch the one before goes a line lower.
local function tick_lines(ticks, columns, margin)
  local rule, lines = {}, { "", "" }
  for column = 1, columns do
    rule[column] = "-"
  end
  for _, tick in ipairs(ticks) do
    local column = math.floor(tick.at * (columns - 1) + 0.5) + 1
    for i, line in ipairs(lines) do
      local gap = margin + column - utf8.len(tick.label) // 2 - utf8.len(line)
      if gap >= 1 then
        rule[column], lines[i] = "+", line .. (" "):rep(gap) .. tick.label
        break
      end
    end
  end
  return (" "):rep(margin) .. "+" .. table.concat(rule), lines[1], lines[2] ~= "" and lines[2] or nil
end

-- Where names along the axis would not fit, the ticks get numbers. Gives the lines that say which name each number is.
local function number_crowded_names(plot, scale, columns)
  local is_crowded = false
  for _, tick in ipairs(plot.x.categories and scale.ticks or {}) do
    is_crowded = is_crowded
      or utf8.len(tick.label) + 2 > math.min(2 * columns / #scale.ticks, columns / #scale.ticks + 12)
  end
  return tables.map(is_crowded and scale.ticks or {}, function(tick, i)
    local line = ("  %d %s"):format(i, tick.label)
    tick.label = tostring(i)
    return line
  end)
end

local function legend(all, width)
  local entries, marks, lines = {}, {}, { "" }
  for _, series in ipairs(all) do
    if series.is_in_legend and not marks[series.name] then entries[#entries + 1] = series.name end
    if series.is_in_legend then marks[series.name] = (marks[series.name] or "") .. series.mark end
  end
  for _, name in ipairs(entries) do
    local entry = "  " .. marks[name] .. " " .. name .. " "
    if #lines[#lines] + #entry > width and lines[#lines] ~= "" then lines[#lines + 1] = "" end
    lines[#lines] = lines[#lines] .. entry
  end
  return entries[1] and lines or {}
end

---@param plot Plot
---@param width integer
---@param rows integer
---@return string
function text.draw(plot, width, rows)
  local function share_needed(label) return (#label + 2) / (width - 12) end
  local x_scale, y_scale = layout.scale(plot, "x", width // 11, share_needed), layout.scale(plot, "y", rows // 2)
  local all = layout.series(plot, x_scale, y_scale)
  local numbered = number_crowded_names(plot, x_scale, width - 12)
  local margin, labels, cells = 0, {}, {}
  local function row_of(y) return math.floor((1 - y) * (rows - 1) + 0.5) + 1 end
  for _, tick in ipairs(y_scale.ticks) do
    margin, labels[row_of(tick.at)] = math.max(margin, utf8.len(tick.label) + 1), tick.label
  end
  local columns = width - margin - 4
  local has_letters, line_marks = choose_marks(all), {}
  -- Where two lines coincide, their marks alternate.
  local function put(x, low, high, mark, is_line)
    local column = math.floor(x * (columns - 1) + 0.5) + 1
    for row = math.max(1, row_of(high)), column >= 1 and column <= columns and math.min(rows, row_of(low)) or 0 do
      local at = row * columns + column
      if not (is_line and line_marks[at] and line_marks[at] ~= mark and column % 2 == 0) then cells[at] = mark end
      line_marks[at] = line_marks[at] or is_line and mark
    end
  end
  for _, series in ipairs(tables.sort_by(tables.extend({}, all), function(series) return ORDER[series.kind] end)) do
    paint(series, put, columns, rows)
  end
  local lines = { format.plain(plot.title), format.plain(plot.y.label) }
  for row = 1, rows do
    local line = { (" "):rep(margin - 1 - utf8.len(labels[row] or "")), labels[row] and labels[row] .. " +" or " |" }
    for column = 1, columns do
      line[column + 2] = cells[row * columns + column] or " "
    end
    lines[#lines + 1] = table.concat(line)
  end
  tables.extend(lines, { tick_lines(x_scale.ticks, columns, margin) })
  local title = format.plain(plot.x.label)
  lines[#lines + 1] = (" "):rep(margin + math.max(0, columns - utf8.len(title)) // 2) .. title
  tables.extend(tables.extend(lines, numbered), legend(all, width))
  lines[#lines + 1] = has_letters and "  Each letter marks a failure, and the dots are the fitted lines." or nil
  lines[#lines + 1] = (plot.notes or {})[1]
      and wrap(format.plain(table.concat(plot.notes, "; "):gsub(":;", ":") .. ""), "  ", width)
    or nil
  return table.concat(tables.map(lines, function(line) return line:sub(1, line:find("[^ ] *$") or 0) end), "\n")
end

return text
