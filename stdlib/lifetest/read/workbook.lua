-- Chooses the sheet of a workbook.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local header = require "lifetest.read.header"
local problems = require "lifetest.read.problems"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

local function named_sheet(file, sheets, listed)
  local wanted = file.options.sheet
  for index, sheet in ipairs(sheets) do
    if wanted == index or type(wanted) == "string" and vocabulary.fold(wanted) == vocabulary.fold(sheet.name) then
      return index
    end
  end
  problems.raise(file, nil, nil, "there is no sheet %s. The sheets are %s", errors.show(wanted), listed)
end

-- The one visible sheet that holds numbers. Also gives the last sheet that was read to find out.
local function only_sheet_with_data(file, sheets)
  local with_data, last = {}, nil
  for index, sheet in ipairs(sheets) do
    if not sheet.hidden then
      problems.unless_fault(file, file.sheet:select(index))
      last = index
      if header.has_data(header.find(file, true)) then with_data[#with_data + 1] = index end
    end
  end
  -- Reading the only sheet says better than this what is wrong with its cells.
  if #sheets == 1 and last then return last, last end
  if #with_data ~= 1 then
    local names = tables.map(with_data, function(index) return errors.show(sheets[index].name) end)
    problems.raise(
      file,
      nil,
      nil,
      names[1] and "the sheets %s all hold numbers. Choose one with the option sheet"
        or "no visible sheet holds any number. A cell shown as a duration, or a formula with no saved value, counts "
          .. "as none",
      format.list(names)
    )
  end
  return with_data[1], last
end

--- Makes the chosen sheet the file's text.
---@param file DataFile
---@param sheets { name: string, hidden: integer? }[]
---@return string name
return function(file, sheets)
  local index, selected
  if file.options.sheet then
    index =
      named_sheet(file, sheets, format.list(tables.map(sheets, function(sheet) return errors.show(sheet.name) end)))
  else
    index, selected = only_sheet_with_data(file, sheets)
  end
  file.label = format.fill("%s, sheet %s", file.label, errors.show(sheets[index].name))
  if index ~= selected then problems.unless_fault(file, file.sheet:select(index)) end
  return sheets[index].name
end
