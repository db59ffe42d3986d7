-- Opens what a reader is given: a path, standard input, pasted text, or columns in memory.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local paths = require "lifetest.base.paths"
local problems = require "lifetest.read.problems"
local registry = require "lifetest.base.registry"

---@class Source an open file, which can be read any number of times. Close it with <close>.
---@field who string the function that reads it
---@field label string what messages call it
---@field path string? as the script gave it
---@field sheet Sheet
---@field sheets { name: string, hidden: integer? }[]? those of a workbook
---@field selected integer? the sheet whose cells `sheet` holds at present
---@field sheets_with_data integer[]?
---@field is_held boolean? it is a table in memory
---@field encoding string?
---@field bytes integer?
---@field checksum integer?

---@class Cursor where the rows start
---@field delimiter string
---@field offset integer?
---@field line integer?

---@class Sheet the cells of a file, as vm/bindings/sheet.c gives them
---@field text fun(self: Sheet, most: integer): string
---@field select fun(self: Sheet, index: integer): boolean?, Fault?
---@field preview fun(self: Sheet, cursor: Cursor, most: integer): Row[]?, Fault?
---@field column fun(self: Sheet, cursor: Cursor, request: table): any[]?, Fault?
---@field survey fun(self: Sheet, cursor: Cursor, columns: integer): Survey?, Fault?
---@field extract fun(self: Sheet, cursor: Cursor, rows: integer, layout: Layout): Extraction?, Fault?

local CLOSING = {
  __close = function(source) local _ <close> = source.sheet end,
}

local function of_columns(columns)
  local rows = 0
  for _, column in ipairs(columns) do
    rows = math.max(rows, #column.values)
  end
  return { sheet = core.open_columns(columns, rows), is_held = true, label = "the table" }
end

---@param who string
---@param path string|{ text: string }|{ title: string, values: any[] }[]
---@param place Place? receives the `refusal` if the file cannot be opened
---@return Source
return function(who, path, place)
  place = place or { who = who, label = "" }
  if path == "-" and core.refusal("/dev/stdin") and not registry.owns_process then
    errors.raise("%s: the sandbox allows no reading of standard input", who)
  end
  local source
  if type(path) == "string" then
    local resolved = path ~= "-" and paths.resolve(path) or nil
    place.label = resolved or "standard input"
    source = problems.unless_fault(place, core.open_sheet(resolved))
    source.label, source.path = place.label, path
  elseif path.text then
    place.label = "the text"
    source = problems.unless_fault(place, core.open_text(path.text))
    source.label = place.label
  else
    source = of_columns(path)
  end
  source.who = who
  return setmetatable(source, CLOSING)
end
