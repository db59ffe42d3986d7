-- Lets a column whose values all end in a percent sign hold measurements. Each is the number shown, so 99.5% is 99.5.
local core = require "lifetest.core"
local problems = require "lifetest.read.problems"
local vocabulary = require "lifetest.read.vocabulary"

local percents = {}

--- The text before a cell's percent sign, or nil if it has none. Some countries put a no-break space between them.
---@param cell string
---@return string?
function percents.number_text(cell)
  return (vocabulary.text(cell):gsub("\u{A0}", " "):gsub("\u{202F}", " ")):match("^(.-) *%%$")
end

-- Counts a column's percentages as the survey counts numbers. It gives nil if the column holds anything else.
local function survey_of(file, column, is_empty)
  local function cells(index) return problems.unless_fault(file, file.sheet:column(file.cursor, { column = index })) end
  local found, row_numbers = { numbers = 0, is_percent = true }, cells(0)
  for row, cell in ipairs(cells(column.index)) do
    if not is_empty(cell) then
      local text = percents.number_text(cell) or ""
      local number = core.read_number(text)
      local point, comma = number.with_point, number.with_comma
      if not (point or comma) then return nil end
      local kind = not comma and "needs_point" or not point and "needs_comma" or point ~= comma and "ambiguous"
      if kind then found[kind] = found[kind] or { text = text, row = row_numbers[row] } end
      found.numbers = found.numbers + 1
    end
  end
  return found.numbers > 0 and found or nil
end

--- Marks the columns that are wholly in percent, and makes them columns of numbers.
---@param file DataFile
---@param is_empty fun(cell: string): boolean whether a cell stands for a missing reading
function percents.mark(file, is_empty)
  for _, column in ipairs(file.survey) do
    local may_be_values = (not column.role or column.role == "value") and column.numbers == 0
    for name, value in pairs(may_be_values and survey_of(file, column, is_empty) or {}) do
      column[name] = value
    end
  end
end

--- Whether the values are in percent. It refuses a table in which only some columns of values are.
---@param file DataFile
---@return boolean
function percents.are_values(file)
  local columns = file.layout.values or { file.survey[file.layout.value] }
  for _, column in ipairs(columns) do
    if column.filled > 0 and column.is_percent ~= columns[1].is_percent then
      local template = "only one of it and %s has percent signs. Write all the values alike"
      problems.raise(file, nil, column.index, template, problems.column(file, columns[1].index))
    end
  end
  return columns[1].is_percent == true
end

return percents
