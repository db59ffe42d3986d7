-- Reads a profile of stress, with a row for each step.
local core = require "lifetest.core"
local decimals = require "lifetest.read.decimals"
local doubts = require "lifetest.read.doubts"
local format = require "lifetest.base.format"
local grid = require "lifetest.read.grid"
local problems = require "lifetest.read.problems"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local temperature = require "lifetest.life.temperature"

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

-- Two rows at the same time make a jump in the stress, and so no step of their own.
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

local ROLES = { time = "time", duration = "time" }

---@param file DataFile
---@return Fields
local function read(file)
  local options = file.options
  local is_timed = schema.one_of("read_profile", options, { "duration", "time" }) == "time"
  if not is_timed then schema.forbid("read_profile", options, { "ramps" }, "without time") end
  grid.survey(file, grid.find_header(file, ROLES))
  if file.survey.rows > MOST_ROWS then problems.raise(file, nil, nil, "a profile may have %s rows", MOST_ROWS) end
  file.layout.decimal_comma = decimals.has_comma(file)
  doubts.settle(file)
  local rows = tables.map(
    problems.unless_fault(file, file.sheet:preview(file.cursor, math.maxinteger)),
    function(row) return not row.comment and row or nil end
  )
  ---@type Fields
  local steps = (is_timed and by_times or by_durations)(file, rows)
  steps.repeats = options.repeats or nil
  return steps
end

---@type Reader
return { read = read, yields = function(steps) return format.count(#steps, "step") end }
