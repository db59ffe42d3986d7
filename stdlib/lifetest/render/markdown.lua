-- A document as Markdown, with its plots as text.
local blocks = require "lifetest.render.blocks"
local tables = require "lifetest.base.tables"

-- Whatever could start markup, a link, an entity or a list is escaped.
local function escaped(cell)
  local text = blocks
    .text_of(cell)
    :gsub("^ +", "")
    :gsub("[\\`*_%[%]|~#$@!]", "\\%0")
    :gsub("[&<>]", { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;" })
  return (
    text
      :gsub("://", "\\://")
      :gsub("([wW][wW][wW])%.", "%1\\.")
      :gsub("^([-+=])([^0-9])", "\\%1%2")
      :gsub("^([0-9]+)([.)] )", "%1\\%2")
  )
end

local function grid(columns, rows, is_numeric)
  local function line(cells) return "| " .. table.concat(cells, " | ") .. " |" end
  local lines = {
    line(tables.map(columns, escaped)),
    line(tables.map(columns, function(_, j) return is_numeric[j] and "--:" or "---" end)),
  }
  return table.concat(
    tables.extend(lines, tables.map(rows, function(row) return line(tables.map(row, escaped)) end)),
    "\n"
  )
end

local function lay_out(block)
  if block.text then return escaped(block.text) end
  if block.steps then
    return table.concat(tables.map(block.steps, function(step, i) return i .. ". " .. escaped(step) end), "\n")
  end
  if block.facts then return block.facts[1] and grid({ "", "" }, block.facts, {}) end
  if block.rows then
    return "**" .. escaped(block.title) .. "**\n\n" .. grid(block.columns, blocks.table_text(block))
  end
  local drawing, fence = block.plot:text(), "```"
  while drawing:find(fence, 1, true) do
    fence = fence .. "`"
  end
  return fence .. "\n" .. drawing .. "\n" .. fence
end

local function render(document)
  local parts = { document.title and "# " .. escaped(document.title) }
  parts[#parts + 1] = document.about and lay_out(document.about)
  for i, sentence in ipairs(document.lead or {}) do
    parts[#parts + 1] = i == 1 and "**" .. escaped(sentence) .. "**" or escaped(sentence)
  end
  if document.warnings[1] then
    parts[#parts + 1] = "## Warnings\n\n"
      .. table.concat(tables.map(document.warnings, function(warning) return "- " .. escaped(warning) end), "\n")
  end
  for _, section in ipairs(document.sections) do
    parts[#parts + 1] = section.heading and "## " .. escaped(section.heading)
    tables.extend(parts, tables.map(section.blocks, lay_out))
  end
  parts[#parts + 1] = document.signature and escaped(blocks.signature(document)) or nil
  return table.concat(parts, "\n\n") .. "\n"
end

return {
  ---@param documents Document[]
  ---@return string
  render = function(documents) return table.concat(tables.map(documents, render), "\n") end,
}
