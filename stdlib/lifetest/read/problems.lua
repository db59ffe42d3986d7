-- The words for what can be wrong in a data file.
local code = require "lifetest.base.code"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local registry = require "lifetest.base.registry"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

---@alias Row { [integer]: string, number: integer, offset: integer } its cells, its line and its first byte

---@class Layout which column has each role, as sheet:extract takes it
---@field [string] integer
---@field stresses { column: integer, name: string, unit: string? }[]
---@field words table<string, string>?
---@field decimal_comma boolean?

---@class DataFile
---@field label string the path, and the sheet
---@field sheet userdata
---@field options lifetest.read_data.fields
---@field titles string[]? the header's cells
---@field warnings string[]
---@field is_held boolean? it is a table in memory
---@field who string the function that reads it
---@field path string as the script gave it
---@field survey Column[]
---@field layout Layout
---@field strengths table<string, number> of the claims that took their roles
---@field doubts Doubt[]
---@field hints string[] what a fit of the data should mention
---@field suggested Fields the unused columns that look like a mode, a group and a stress

local problems = {}

-- By the names that vm/decode/ gives. %s is the cell.
local MESSAGES = {
  old_workbook = "it is an old .xls workbook, or one with a password. Save it as .xlsx or CSV",
  not_a_workbook = "it is a zip archive, but no .xlsx workbook. Save it as .xlsx or CSV",
  damaged_workbook = "the workbook is damaged or cut short. Save it again as .xlsx or CSV",
  workbook_too_large = "the workbook unpacks to more than the limit of 2 GiB",
  too_many_sheets = "the workbook has more than the limit of 1000 sheets",
  too_many_rows = "it has more than the limit of 50 million rows",
  too_many_columns = "it has more than the limit of 1024 columns",
  long_line = "the line is longer than the limit of 1 MiB",
  binary = "it holds a zero byte, so it is no text file or workbook. Save it as CSV or .xlsx",
  encoding = "it is not valid UTF-8, UTF-16 or Windows-1252. Save it as UTF-8",
  open_quote = "a quote opens here that does not close within its cell",
  empty_cell = "the cell is empty",
  not_a_number = "%s is not a number",
  other_decimal_mark = "%s does not fit the decimal mark of the rest of the file, or the option decimal",
  time_not_positive = "a time must be positive, not %s",
  failure_at_zero = "a time must be positive, not %s. A unit that had failed when first checked, at t, is the "
    .. "interval from 0 to t",
  stream_too_long = "it is longer than the limit of 2 GiB for a pipe or a device",
  stream_fills_memory = "it had not ended when it reached the limit on memory. A pipe or a device may carry 2 GiB at "
    .. "most",
  date_for_number = "%s is a date, where a number is needed. For ages from dates, give the options started and ended",
  not_a_date = "%s is not a date",
  other_date_order = "%s does not fit the order of day and month in the rest of the file, or the option dates",
  ends_before_start = "the end %s is before the unit's start. If day, month and year come in another order, set the "
    .. "option dates",
  after_as_of = "%s is after as_of",
  failure_without_end = "the unit failed, but has no date of failure",
  no_as_of = 'the unit has no end, so it was still running. Give the date of the data, as in as_of = "2024-01-31"',
  entry_too_late = "the entry age %s must come before the unit's time. If this column is no entry age, give entry = "
    .. "false",
  more_than_count = "%s is more than the row's count",
  too_many_labels = "the column has more than the limit of 4096 different names",
  bad_count = "a count must be a whole number from 0 to 1e12, not %s",
  unknown_status = "%s is not a known status. List the values that mean failure in the option failed",
  plus_on_failure = "the + in %s marks a survivor, but the status says otherwise",
  interval_without_ends = "the status %s needs a lower and an upper end that differ",
  no_ends = "the interval has neither a lower nor an upper end",
  ends_reversed = "the upper end %s is below the lower end",
  status_contradicts_ends = "the status %s contradicts the row's lower and upper ends",
  below_absolute_zero = "%s is not above absolute zero",
}

--- A column as a message names it.
---@param file DataFile
---@param column integer
---@return string
function problems.column(file, column)
  local title = file.titles and file.titles[column] or ""
  return "column " .. column .. (title ~= "" and " (" .. errors.show(vocabulary.text(title)) .. ")" or "")
end

--- A column as an option names it.
---@param file DataFile
---@param column integer
---@return string
function problems.option(file, column) return code.lua(problems.key(file, column)) end

--- The same as a value: its title if that tells it, or else its number.
---@param file DataFile
---@param column integer
---@return string|integer
function problems.key(file, column)
  local title = file.titles and file.titles[column] or ""
  local alike = tables.map(
    file.titles or {},
    function(other) return vocabulary.fold(other) == vocabulary.fold(title) or nil end
  )
  local is_plain = title ~= ""
    and #title <= 60
    and not alike[2]
    and not (registry.has_no_script and title:find("^%d+$") or registry.has_no_script and title:find(","))
  return is_plain and vocabulary.text(title) or column
end

---@param file DataFile
---@param row integer?
---@param column integer?
---@param template string as for format.fill
function problems.raise(file, row, column, template, ...)
  errors.raise(
    "%s: %s%s%s: %s",
    file.who,
    file.label,
    row and ", row " .. row or "",
    column and ", " .. problems.column(file, column) or "",
    format.fill(template, ...)
  )
end

---@param file DataFile
---@param template string as for format.fill
function problems.warn(file, template, ...)
  table.insert(file.warnings, file.label .. ": " .. format.fill(template, ...))
end

--- Passes on what a sheet's method gave, or raises for the fault that it found.
---@generic T
---@param file DataFile
---@param value T?
---@param fault { name: string, row: integer?, column: integer?, text: string? }?
---@return T
function problems.unless_fault(file, value, fault)
  if value then return value end
  local text = fault.text or ""
  problems.raise(
    file,
    fault.row,
    fault.column,
    MESSAGES[fault.name] or "%s",
    MESSAGES[fault.name] and errors.show(vocabulary.text(text)) or text
  )
end

return problems
