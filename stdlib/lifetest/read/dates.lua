-- Settles, for the whole file, which of a date's numbers is the day, and the dates that options give.
local core = require "lifetest.core"
local doubts = require "lifetest.read.doubts"
local errors = require "lifetest.base.errors"
local problems = require "lifetest.read.problems"
local tables = require "lifetest.base.tables"

local dates = {}

local function first_example(columns, kind)
  return tables.map(columns, function(column) return column[kind] end)[1]
end

local function order_of(file, used)
  local day_first, month_first = first_example(used, "day_first"), first_example(used, "month_first")
  if day_first and month_first then
    problems.raise(
      file,
      month_first.row,
      nil,
      '"%s" has the month first, but "%s" in row %s has the day first. Correct one of these dates',
      month_first.text,
      day_first.text,
      day_first.row
    )
  end
  local either, short = first_example(used, "either_order"), first_example(used, "short_year")
  if either and not (day_first or month_first) then
    day_first, month_first = first_example(file.survey, "day_first"), first_example(file.survey, "month_first")
  end
  local is_open = either and (day_first == nil) == (month_first == nil)
  local order = month_first and not is_open and "mdy" or "dmy"
  if is_open and not core.read_date(either.text).is_dotted then
    doubts.ask(
      file,
      { dates = doubts.UNKNOWN },
      '"%s" in row %s could have the day or the month first, and nothing in the file tells. Set dates = "dmy" or "mdy"',
      either.text,
      either.row
    )
  elseif is_open or short then
    local example = is_open and either or short
    local day = core.read_date(example.text)[order]
    doubts.mention(
      file,
      { dates = order },
      '"%s" was read as %s',
      example.text,
      day and core.write_date(day) or "no date"
    )
  end
  return order
end

local function day_of(file, option)
  local text = file.options[option]
  local date = core.read_date(text) or {}
  local order = file.options.dates or (not date.mdy or date.dmy == date.mdy) and "dmy" or not date.dmy and "mdy"
  return date[order]
    or problems.raise(
      file,
      nil,
      nil,
      '%s must be a date that has one reading, such as "2024-01-31", not %s',
      option,
      errors.show(text)
    )
end

--- Completes the layout of a file whose ages come from dates.
---@param file DataFile
function dates.settle(file)
  local layout, options = file.layout, file.options
  if layout.time or not (layout.started or options.started) then return end
  local ended = file.survey[layout.ended]
  local used = tables.map({ "started", "ended", "last_seen" }, function(role) return file.survey[layout[role]] end)
  layout.dates = options.dates or order_of(file, used)
  for _, column in ipairs(used) do
    if column.dates == 0 and column.numbers > 0 and not file.options[column.role] then
      doubts.mention(
        file,
        { [column.role] = column },
        "%s was read as a spreadsheet's day numbers, counted from 1900",
        problems.column(file, column.index)
      )
    end
  end
  layout.start_day = not layout.started and day_of(file, "started") or nil
  layout.as_of = options.as_of and day_of(file, "as_of")
  if not (layout.as_of or layout.last_seen) and ended and ended.filled < file.survey.rows then
    doubts.ask(
      file,
      { as_of = doubts.UNKNOWN },
      "the units with no end were still running, but the file does not say when. "
        .. 'Give that date, as in as_of = "2024-01-31"'
    )
  end
end

return dates
