-- Chooses the sheet of a workbook.
local doubts = require "lifetest.read.doubts"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local header = require "lifetest.read.header"
local problems = require "lifetest.read.problems"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

local function select_sheet(file, index)
  if file.source.selected == index then return end
  file.source.selected = nil
  problems.unless_fault(file, file.sheet:select(index))
  file.source.selected = index
end

local function named_sheet(file, sheets)
  local wanted = file.options.sheet
  for index, sheet in ipairs(sheets) do
    if wanted == index or type(wanted) == "string" and vocabulary.fold(wanted) == vocabulary.fold(sheet.name) then
      return index
    end
  end
  local names = tables.map(sheets, function(sheet) return errors.show(sheet.name) end)
  problems.raise(file, nil, nil, "there is no sheet %s. The sheets are %s", errors.show(wanted), format.list(names))
end

-- The numbers of the visible sheets that hold any number.
local function sheets_with_data(file, sheets)
  return tables.map(sheets, function(sheet, index)
    if sheet.hidden then return nil end
    select_sheet(file, index)
    -- If the only sheet has no number, reading it will say better what is wrong with its cells.
    return (#sheets == 1 or header.has_data(header.find(file))) and index or nil
  end)
end

local function only_sheet_with_data(file, sheets)
  local found = file.source.sheets_with_data or sheets_with_data(file, sheets)
  file.source.sheets_with_data = found
  if not found[1] then
    problems.raise(
      file,
      nil,
      nil,
      "no visible sheet holds any number. A cell shown as a duration, or a formula with no saved value, counts as none"
    )
  elseif found[2] then
    local names, readings = {}, {}
    for i, index in ipairs(found) do
      local name = sheets[index].name
      names[i] = errors.show(name)
      readings[i] = doubts.reading({ sheet = name:find("^%d+$") and index or name }, "the sheet %s", names[i])
    end
    doubts.ask(file, "which_sheet", readings, "The sheets %s all hold numbers. Which has the data?", format.list(names))
    doubts.settle(file)
  end
  return found[1]
end

--- Makes the chosen sheet the file's text.
---@param file DataFile
return function(file)
  local sheets = file.source.sheets or problems.raise(file, nil, nil, "it is no workbook, so it has no sheet to choose")
  local index = file.options.sheet and named_sheet(file, sheets) or only_sheet_with_data(file, sheets)
  file.sheet_name = sheets[index].name
  file.label = format.fill("%s, sheet %s", file.label, errors.show(file.sheet_name))
  select_sheet(file, index)
end
