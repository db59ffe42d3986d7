-- Reads a table of lives: its header, the meaning of its columns, and then its rows.
local account = require "lifetest.read.account"
local candidates = require "lifetest.read.candidates"
local check_unused = require "lifetest.read.unused"
local columns = require "lifetest.read.columns"
local core = require "lifetest.core"
local data = require "lifetest.data"
local dates = require "lifetest.read.dates"
local doubts = require "lifetest.read.doubts"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local header = require "lifetest.read.header"
local problems = require "lifetest.read.problems"
local summaries = require "lifetest.read.summaries"
local tables = require "lifetest.base.tables"
local values = require "lifetest.read.values"
local vocabulary = require "lifetest.read.vocabulary"

-- Times on one line, which no table could be mistaken for unless it had one row and no header.
local function read_one_line(file, row)
  local add, finish = data.collector()
  for _, cell in ipairs(row) do
    local number = core.read_number(cell)
    local time = file.options.decimal == "," and number.with_comma or file.options.decimal ~= "," and number.with_point
    if not time or time <= 0 or not file.options.decimal and cell:find(",") then return nil end
    add(time, number.has_plus and math.huge or time, 1)
  end
  problems.warn(file, "its one line was read as a list of %s times.", #row)
  return finish(), { "a list on one line" }
end

-- A column that ends before another of its kind is the shorter of two samples, and has no missing cells.
local function end_with_times(file)
  local time, layout = file.survey[file.layout.time], file.layout
  local longest = time
  for _, column in ipairs(time and file.survey or {}) do
    if column.last_row > time.last_row then
      if column.role and column.role ~= "ignored" then return end
      if candidates.strength("time", column, file.survey) > 0 and not column.serial then
        longest, column.is_doubted = column, true
      end
    end
  end
  layout.last_row = longest ~= time and time.filled > 0 and time.last_row or nil
  if layout.last_row and not file.options.time then
    doubts.mention(
      file,
      { time = time },
      "%s ends in row %s, and the rows after it were passed over",
      problems.column(file, time.index),
      time.last_row
    )
  end
end

local function refuse_unusable(file, is_refused)
  for _, column in ipairs(file.survey) do
    if column.unusable and is_refused(column) then
      problems.raise(
        file,
        column.unusable.row,
        column.index,
        "the cell is %s. %s",
        vocabulary.text(column.unusable.text),
        column.unusable.text:find("formula") and "Open the workbook in a spreadsheet, and save it again"
          or "Make it a plain number, in the unit that you mean"
      )
    end
  end
end

local function settle_layout(file, survey, delimiter)
  local layout = { stresses = {}, is_inspection = file.options.layout == "inspected" }
  file.survey, file.layout = survey, layout
  columns.assign(file)
  refuse_unusable(
    file,
    function(column) return column.role and column.role ~= "ignored" or not column.role and file.doubts[1] end
  )
  layout.words = values.status_words(file, survey[layout.status])
  if layout.time and values.marks_failures_only(file, survey[layout.status], layout.words, survey.rows) then
    layout.words[""] = "suspended"
  end
  layout.decimal_comma = values.has_decimal_comma(file, survey, delimiter)
  dates.settle(file)
  end_with_times(file)
  summaries.check_labels(file, survey)
  check_unused(file)
  doubts.settle(file)
  local timed = survey[layout.time or layout.upper or layout.failures]
  file.time_unit = layout.dates and "days" or timed and vocabulary.time_unit(timed.title)
  if timed and timed.compact_dates == timed.numbers and timed.numbers > 1 then
    problems.warn(
      file,
      "%s was read as times, though each could be a date such as 20240131.",
      problems.column(file, timed.index)
    )
  end
end

local function names_of(file, labels)
  local names, seen = tables.map(labels, function(label) return format.valid_utf8(vocabulary.text(label)) end), {}
  for _, name in ipairs(names) do
    local other = seen[vocabulary.fold(name)]
    if other then problems.warn(file, "%s and %s count as different names.", errors.show(other), errors.show(name)) end
    seen[vocabulary.fold(name)] = name
  end
  return names
end

local function extract(file, cursor)
  local layout = file.layout
  local function no_modes(labels)
    return tables.map(labels, function(label) return vocabulary.is_no_mode(label) and label or nil end)
  end
  layout.survivor_modes = no_modes(
    tables.map(
      not layout.status and layout.mode and file.survey[layout.mode].values or {},
      function(value) return (value.text:gsub("^\1", "")) end
    )
  )
  local extracted = problems.unless_fault(file, file.sheet:extract(cursor, file.survey.rows, layout))
  -- The survey holds only the first values. Beside a status, each is that of a failure, whatever it says.
  if not layout.status and no_modes(extracted.modes)[1] then
    tables.extend(layout.survivor_modes, no_modes(extracted.modes))
    extracted = problems.unless_fault(file, file.sheet:extract(cursor, file.survey.rows, layout))
  end
  extracted.modes, extracted.groups = names_of(file, extracted.modes), names_of(file, extracted.groups)
  for i, stress in ipairs(layout.stresses) do
    stress.levels = stress.is_text and names_of(file, extracted[i]) or nil
  end
  if extracted.same_day > 0 then
    problems.warn(
      file,
      "%s on the day of the start, and so between the ages 0 and 1.",
      format.count(extracted.same_day, "row") .. " failed"
    )
  end
  return extracted
end

---@param file DataFile
---@param is_workbook boolean
---@return LifeData, string[]
return function(file, is_workbook)
  local heading = header.find(file, is_workbook)
  local first = heading.rows[1] or problems.raise(file, nil, nil, "it holds no data")
  file.titles = heading.titles
  header.check_titles(file, heading)
  if not (file.titles or heading.rows[2] or first.fault or file.options.time or file.options.lower) and #first > 2 then
    local sample, parts = read_one_line(file, first)
    if sample then return sample, parts end
  end
  local width = #(file.titles or {})
  for _, row in ipairs(heading.rows) do
    -- Cells past the header are unnamed columns, unless they could be the decimals of a number that a comma has split.
    if not file.titles or heading.delimiter ~= "," then width = math.max(width, #row) end
  end
  local cursor = { delimiter = heading.delimiter, offset = first.offset, line = first.number - 1 }
  local survey = problems.unless_fault(file, file.sheet:survey(cursor, width))
  header.check_shape(file, heading, survey)
  settle_layout(file, survey, heading.delimiter)
  local extracted = extract(file, cursor)
  local sample = data.from_handle(extracted.data, file.layout.stresses, extracted)
  if not (file.layout.status or file.layout.count) then summaries.check_times(file, sample) end
  return sample, account(file, heading, extracted)
end
