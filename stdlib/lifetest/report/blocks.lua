-- The parts of a document, which each format then lays out. A cell is a string, a number, or { value, text }.
local distribution = require "lifetest.distribution"
local format = require "lifetest.format"
local tables = require "lifetest.tables"
local types = require "lifetest.types"

---@class Block one of:
---@field text string?
---@field facts { [1]: string, [2]: any }[]? a label and a cell each
---@field title string? of a table, with
---@field columns string[]?
---@field rows any[][]?
---@field plot table?

---@class Document
---@field title string?
---@field lead string[]? the conclusions
---@field warnings string[]
---@field sections { heading: string?, blocks: Block[] }[]

local blocks = {}

local MOST_ROWS = 60

--- Facts whose cell is nil or false are left out.
---@param list table[]
---@return Block
function blocks.facts(list)
  return { facts = tables.map(list, function(fact) return fact[2] and fact or nil end) }
end

---@param value number?
---@param digits integer
---@param suffix string?
---@return table?
function blocks.rounded(value, digits, suffix)
  return value and { value = value, text = format.number(value, digits) .. (suffix and " " .. suffix or "") }
end

---@param value number?
---@param context { time_unit: string? }
---@return table?
function blocks.time(value, context) return blocks.rounded(value, 6, context.time_unit) end

---@param value number?
---@param digits integer?
---@return table?
function blocks.percent(value, digits) return value and { value = value, text = format.percent(value, digits) } end

--- A column's title with the unit of time.
---@param title string
---@param context { time_unit: string? }
---@return string
function blocks.timed(title, context)
  return context.time_unit and title .. " (" .. context.time_unit .. ")" or title
end

---@param life Distribution
---@return string
function blocks.life(life)
  local parameters = tables.map(
    distribution.parameter_names(life),
    function(name)
      return (name ~= "location" or life.location > 0) and name .. " " .. format.number(life[name]) or nil
    end
  )
  return life._family.title .. ", " .. table.concat(parameters, ", ")
end

--- A stress, a parameter or any small value, as a cell.
---@param value any
---@return any
function blocks.value(value)
  local class = types.class_of(value)
  if class == "temperature" then
    return blocks.rounded(value[value._unit], 5, require("lifetest.accelerate.temperature").units[value._unit].symbol)
  end
  if class == "distribution" then return blocks.life(value) end
  if type(value) == "boolean" then return value and "yes" or "no" end
  if type(value) ~= "table" then return value end
  return table.concat(
    tables.map(
      format.sorted_keys(value),
      function(key) return (type(key) == "string" and key .. " " or "") .. blocks.text_of(blocks.value(value[key])) end
    ),
    ", "
  )
end

---@param cell any
---@return string # with users' text made plain, but not escaped for any format
function blocks.text_of(cell)
  if type(cell) == "number" then return format.number(cell) end
  return format.plain(type(cell) == "table" and cell.text or cell or "")
end

--- A table's cells as text, with the middle of a long one left out, and which columns hold numbers.
---@param block Block
---@return string[][] rows
---@return boolean[] is_numeric
function blocks.table_text(block)
  local rows, is_numeric, omitted = {}, {}, math.max(0, #block.rows - MOST_ROWS)
  for index, row in ipairs(block.rows) do
    if index <= MOST_ROWS / 2 or index > MOST_ROWS / 2 + omitted then
      rows[#rows + 1] = tables.map(block.columns, function(_, j)
        is_numeric[j] = is_numeric[j] or type(row[j]) == "number" or type(row[j]) == "table"
        return blocks.text_of(row[j])
      end)
    elseif index == MOST_ROWS / 2 + 1 then
      rows[#rows + 1] = tables.map(
        block.columns,
        function(_, j) return j == 1 and format.fill("(%s more)", omitted) or "" end
      )
    end
  end
  return rows, is_numeric
end

return blocks
