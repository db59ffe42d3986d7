-- A document as plain text.
local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local text = {}

local WIDTH, WIDEST_CELL = 100, 76

local function length(line) return utf8.len(line) or #line end

local function padded(cell, width, is_numeric)
  local space = (" "):rep(width - length(cell))
  return is_numeric and space .. cell or cell .. space
end

--- Breaks a paragraph at spaces. Lines after the first are indented as far as `prefix` is long.
---@param paragraph string
---@param prefix string
---@param width integer?
---@return string
function text.wrap(paragraph, prefix, width)
  local lines, line, is_empty = {}, prefix, true
  for word in paragraph:gmatch("[^ ]+") do
    if not is_empty and length(line) + 1 + length(word) > (width or WIDTH) then
      lines[#lines + 1], line, is_empty = line, (" "):rep(length(prefix)), true
    end
    line, is_empty = line .. (is_empty and "" or " ") .. word, false
  end
  lines[#lines + 1] = line
  return table.concat(lines, "\n")
end

local function facts(block, indent)
  local width = 0
  for _, fact in ipairs(block.facts) do
    width = math.max(width, length(blocks.text_of(fact[1])))
  end
  return table.concat(
    tables.map(
      block.facts,
      function(fact)
        return text.wrap(blocks.text_of(fact[2]), indent .. padded(blocks.text_of(fact[1]), width) .. "  ")
      end
    ),
    "\n"
  )
end

local function numbered(steps, indent)
  return table.concat(
    tables.map(steps, function(step, i) return text.wrap(format.plain(step), ("%s%2d. "):format(indent, i)) end),
    "\n"
  )
end

local function blank_lines(row, columns)
  return tables.map(row, function(cell, j) return cell == "" and ("_"):rep(math.max(8, #columns[j])) or cell end)
end

-- A row whose cells hold whole sentences becomes several rows, so that the table stays narrow.
local function wrapped_rows(rows)
  local wrapped = {}
  for _, row in ipairs(rows) do
    local first = #wrapped + 1
    for j, cell in ipairs(row) do
      local at = first
      local lines = length(cell) > WIDEST_CELL and text.wrap(cell, "", WIDEST_CELL) or cell
      for line in (lines .. "\n"):gmatch("(.-)\n") do
        wrapped[at] = wrapped[at] or tables.map(row, function() return "" end)
        wrapped[at][j], at = (at > first and "  " or "") .. line, at + 1
      end
    end
  end
  return wrapped
end

local function grid(block, indent)
  local rows, is_numeric = blocks.table_text(block)
  if block.is_form then rows = tables.map(rows, function(row) return blank_lines(row, block.columns) end) end
  rows = wrapped_rows(rows)
  table.insert(rows, 1, tables.map(block.columns, blocks.text_of))
  local widths = tables.map(block.columns, function(_, j)
    local width = 0
    for _, row in ipairs(rows) do
      width = math.max(width, length(row[j]))
    end
    return width
  end)
  table.insert(rows, 2, tables.map(widths, function(width) return ("-"):rep(width) end))
  local lines = tables.map(rows, function(row)
    local line = indent
      .. table.concat(tables.map(row, function(cell, j) return padded(cell, widths[j], is_numeric[j]) end), "  ")
    return line:sub(1, line:find("[^ ] *$") or 0)
  end)
  return indent .. format.plain(block.title) .. ":\n" .. table.concat(lines, "\n")
end

--- One block, or nil for a plot or an empty one.
---@param block Block
---@param indent string
---@return string?
function text.block(block, indent)
  if block.text then return text.wrap(format.plain(block.text), indent) end
  if block.steps then return numbered(block.steps, indent) end
  if block.facts then return block.facts[1] and facts(block, indent) end
  return block.rows and grid(block, indent)
end

local function underlined(title, mark)
  title = format.plain(title)
  return title .. "\n" .. mark:rep(math.min(WIDTH, length(title)))
end

---@param document Document
---@return string
local function render(document)
  local parts = { document.title and underlined(document.title, "=") }
  local function add_lines(list, prefix)
    if not list[1] then return end
    parts[#parts + 1] =
      table.concat(tables.map(list, function(line) return text.wrap(format.plain(line), prefix) end), "\n")
  end
  add_lines(document.lead or {}, "")
  if document.title then add_lines(document.warnings, "Warning: ") end
  for _, section in ipairs(document.sections) do
    local laid = tables.map(
      section.blocks,
      function(block) return text.block(block, section.heading and "  " or "") end
    )
    parts[#parts + 1] = (section.heading and format.plain(section.heading) .. "\n" or "") .. table.concat(laid, "\n\n")
  end
  if not document.title then add_lines(document.warnings, "Warning: ") end
  parts[#parts + 1] = document.about and text.block(document.about, "")
  local signature = blocks.signature(document)
  parts[#parts + 1] = signature and "\n" .. format.plain(signature)
  return table.concat(parts, "\n\n") .. "\n"
end

---@param documents Document[]
---@return string
function text.render(documents) return table.concat(tables.map(documents, render), "\n") end

return text
