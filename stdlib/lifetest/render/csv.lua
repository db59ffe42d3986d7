-- A document's tables as CSV, one below another, with numbers at full precision.
local blocks = require "lifetest.render.blocks"
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"

local function field(cell)
  if type(cell) == "table" and cell.value then cell = cell.value end
  if type(cell) == "number" and cell - cell == 0 then return format.exact(cell) end
  -- A spreadsheet would run text that starts like a formula.
  local text = blocks.text_of(cell):gsub("^ *[=+@-]", "'%0")
  return text:find('[,;"]') and '"' .. text:gsub('"', '""') .. '"' or text
end

local function render(document)
  local lines = {}
  local function add(row, width)
    local cells = {}
    for j = 1, width or #row do
      cells[j] = field(row[j])
    end
    lines[#lines + 1] = table.concat(cells, ",")
  end
  if document.title then add { "Plan", document.title } end
  for _, fact in ipairs(document.about and document.about.facts or {}) do
    add(fact)
  end
  for _, sentence in ipairs(document.lead or {}) do
    add { "Conclusion", sentence }
  end
  for _, warning in ipairs(document.warnings) do
    add { "Warning", warning }
  end
  for _, section in ipairs(document.sections) do
    for _, block in ipairs(section.blocks) do
      local rows = block.facts
        or block.rows and tables.extend({ block.columns }, block.rows)
        or tables.map(block.steps or {}, function(step, i) return { i, step } end)
      if rows[1] and lines[1] then add {} end
      if rows[1] and (block.title or section.heading) then add { block.title or section.heading } end
      for _, row in ipairs(rows) do
        add(row, block.columns and #block.columns)
      end
    end
  end
  return table.concat(lines, "\r\n") .. "\r\n"
end

return {
  ---@param documents Document[]
  ---@return string
  render = function(documents)
    local text = table.concat(tables.map(documents, render), "\r\n")
    -- Without the byte-order mark, Excel takes UTF-8 for the machine's old code page.
    return (text:find("[\x80-\xFF]") and "\u{FEFF}" or "") .. text
  end,
}
