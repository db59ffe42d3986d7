-- Reads a profile of stress, with a row for each step.
local chosen = require "lifetest.read.chosen"
local core = require "lifetest.core"
local doubts = require "lifetest.read.doubts"
local header = require "lifetest.read.header"
local problems = require "lifetest.read.problems"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local temperature = require "lifetest.life.temperature"
local values = require "lifetest.read.values"

local MOST_ROWS = 100000

local function number_in(file, row, column)
  local cell = row[column] or ""
  local number = core.read_number(cell)
  local value = not number.has_plus and number[file.layout.decimal_comma and "with_comma" or "with_point"]
  return value
    or problems.unless_fault(
      file,
      nil,
      { name = cell == "" and "empty_cell" or "not_a_number", row = row.number, column = column, text = cell }
    )
end

local function stresses_in(file, row)
  local step = {}
  for _, stress in ipairs(file.layout.stresses) do
    local value = number_in(file, row, stress.column)
    step[stress.name] = stress.unit and temperature[stress.unit](value) or value
  end
  return step
end

local function by_durations(file, rows)
  return tables.map(rows, function(row, i)
    local step, column = stresses_in(file, row), file.layout.time
    step.duration = (i < #rows or (row[column] or "") ~= "") and number_in(file, row, column) or nil
    if (step.duration or 1) <= 0 then
      problems.raise(file, row.number, column, "a duration must be positive, not %s", step.duration)
    end
    return step
  end)
end

-- Two rows at one time are a jump.
local function by_times(file, rows)
  local column = file.layout.time
  if number_in(file, rows[1], column) ~= 0 then
    problems.raise(file, rows[1].number, column, "the first step must start at 0")
  end
  return tables.map(rows, function(row, i)
    local step, following = stresses_in(file, row), rows[i + 1]
    if not following then return not file.options.repeats and step or nil end
    for name, to in pairs(file.options.ramps and stresses_in(file, following) or {}) do
      step[name] = { step[name], to }
    end
    step.duration = number_in(file, following, column) - number_in(file, row, column)
    if step.duration < 0 then
      problems.raise(file, following.number, column, "the time is before that of the row above")
    end
    return step.duration > 0 and step or nil
  end)
end

---@param file DataFile
---@param is_workbook boolean
---@return Fields
return function(file, is_workbook)
  local options = file.options
  local is_timed = schema.one_of("read_profile", options, { "duration", "time" }) == "time"
  if not is_timed then schema.forbid("read_profile", options, { "ramps" }, "without time") end
  local heading = header.find(file, is_workbook)
  local first = heading.rows[1] or problems.raise(file, nil, nil, "it holds no data")
  local cursor = { delimiter = heading.delimiter, offset = first.offset, line = first.number - 1 }
  file.titles, file.layout = heading.titles, { stresses = {} }
  header.check_titles(file, heading)
  file.survey = problems.unless_fault(file, file.sheet:survey(cursor, #(file.titles or first)))
  header.check_shape(file, heading, file.survey)
  if file.survey.rows > MOST_ROWS then problems.raise(file, nil, nil, "a profile may have %s rows", MOST_ROWS) end
  chosen.name_columns(file)
  chosen.assign_all(
    tables.merge(file, { options = { time = options.time or options.duration, stresses = options.stresses } })
  )
  file.layout.decimal_comma = values.has_decimal_comma(file, file.survey, heading.delimiter)
  doubts.settle(file)
  local rows = tables.map(
    file.sheet:preview(cursor, math.maxinteger),
    function(row) return not row.comment and row or nil end
  )
  local steps = (is_timed and by_times or by_durations)(file, rows)
  steps.repeats = options.repeats or nil
  return steps
end
