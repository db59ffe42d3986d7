-- Settles, for the whole file, what its status values mean and which mark is decimal.
local core = require "lifetest.core"
local doubts = require "lifetest.read.doubts"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local problems = require "lifetest.read.problems"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

local values = {}

local NAMES = vocabulary.names

-- The roles of columns whose cells are no amounts.
local WORDS = { ignored = true, status = true, mode = true, group = true, started = true, ended = true }

local function comparable(value)
  if type(value) ~= "string" then return type(value) == "boolean" and tostring(value) or value + 0.0 end
  return vocabulary.number(value) or vocabulary.fold(value)
end

local function shown_values(column)
  return format.list(
    tables.map(column.values, function(value, i) return i <= 6 and errors.show(vocabulary.text(value.text)) or nil end)
  )
end

local function listed_meanings(file, column, failed)
  local is_failure, words, matched = {}, {}, false
  for _, value in ipairs(type(failed) == "table" and failed or { failed }) do
    is_failure[comparable(value)] = true
  end
  for _, value in ipairs(column.values) do
    local state, listed = vocabulary.status(value.text), is_failure[comparable(value.text)]
    local is_censored_failure = state == "left" or state == "interval"
    if not listed and (state == "failed" or is_censored_failure) then
      problems.warn(
        file,
        "%s is not listed in failed, so those units count as survivors.",
        errors.show(vocabulary.text(value.text))
      )
    end
    words[value.text], matched =
      not listed and "suspended" or is_censored_failure and state or "failed", matched or listed
  end
  if not matched and #column.values > 1 then
    problems.raise(
      file,
      nil,
      column.index,
      "no row has a value listed in failed. The values are %s",
      shown_values(column)
    )
  end
  if not matched then
    problems.warn(file, "no row has a value listed in failed, so every unit counts as a survivor.")
  end
  return words
end

-- A wrong guess would be pasted, so only a word for failure is offered. Other words beside gaps are likely modes.
local function ask_for_meanings(file, column, value, reason)
  local changes, is_modes = { failed = { doubts.UNKNOWN } }, column.filled < file.survey.rows and column.numbers == 0
  for _, each in ipairs(column.values) do
    local state = vocabulary.status(each.text)
    if #each.text > 1 and state == "failed" then changes.failed[1] = vocabulary.text(each.text) end
    is_modes = is_modes and #each.text > 1 and not state and not vocabulary.is_no_mode(each.text)
  end
  doubts.ask(
    file,
    is_modes and not file.options.status and { mode = column } or changes,
    "row %s, %s: %s. Its values are %s: %s",
    value.row,
    problems.column(file, column.index),
    reason,
    shown_values(column),
    is_modes and "if they are failure modes, give the column as mode" or "list those that mean failure in failed"
  )
end

local function natural_meanings(file, column)
  local words, has_states, has_truths = {}, false, false
  local is_reversed = NAMES.one_is_survivor[column.name]
  local is_clear = is_reversed or NAMES.one_is_failure[column.name]
  local is_asked = false
  local function ask(value, reason)
    if not is_asked then ask_for_meanings(file, column, value, reason) end
    is_asked = true
  end
  for _, value in ipairs(column.values) do
    local state, truth = vocabulary.status(value.text)
    if not state and truth == nil then
      ask(
        value,
        errors.show(vocabulary.text(value.text))
          .. (
            vocabulary.is_number(value.text) and " is a code that tools use in different ways"
            or " is not a known status"
          )
      )
    end
    if
      not state
      and not is_clear
      and (NAMES.unclear_status[column.name] or column.name:find("cens") or not file.options.status)
    then
      ask(value, "the column's name does not say which value is a failure")
    end
    words[value.text], has_states, has_truths =
      state or truth ~= (is_reversed or false) and "failed" or "suspended",
      has_states or state,
      has_truths or truth ~= nil
    -- In a column of T and F, F is false.
    if has_states and has_truths and (vocabulary.fold(value.text) == "t" or words.T or words.t) then
      ask(value, "T and F could be true and false")
    end
  end
  if has_states and has_truths then ask(column.values[1], "it mixes words with codes") end
  if has_truths and not (is_clear or is_asked) then
    local failures = tables.map(
      column.values,
      function(value) return words[value.text] == "failed" and vocabulary.text(value.text) or nil end
    )
    doubts.mention(
      file,
      { failed = failures },
      "in %s, 1 or yes was taken as a failure",
      problems.column(file, column.index)
    )
  end
  return words
end

---@param file DataFile
---@param column Column? the status column
---@return table<string, string> # the state that each cell stands for
function values.status_words(file, column)
  if not column then
    if file.options.failed then
      problems.raise(
        file,
        nil,
        nil,
        "failed lists status values, but no status column was found. Name it with the option status"
      )
    end
    return {}
  end
  if column.varied then
    problems.raise(file, nil, column.index, "a status column may have 32 different values, and this one has more")
  end
  return file.options.failed and listed_meanings(file, column, file.options.failed) or natural_meanings(file, column)
end

--- Whether the status column has a mark that the option `failed` lists, and is otherwise empty.
---@param file DataFile
---@param column Column?
---@param words table<string, string>
---@param rows integer
---@return boolean
function values.marks_failures_only(file, column, words, rows)
  if not (column and file.options.failed and #column.values == 1 and column.filled < rows) then return false end
  return words[column.values[1].text] == "failed"
end

local function first_example(survey, kind, counts)
  for _, column in ipairs(survey) do
    if column[kind] and counts(column) then return column[kind], column.index end
  end
  return nil
end

--- Whether the decimal mark is a comma. The columns in use decide; other columns of numbers only break a tie.
---@param file DataFile
---@param survey Column[]
---@param delimiter string
---@return boolean
function values.has_decimal_comma(file, survey, delimiter)
  if file.options.decimal then return file.options.decimal == "," end
  local function is_used(column) return column.role and not WORDS[column.role] end
  local function is_spare(column)
    return not column.role and column.numbers == column.filled and not NAMES.label[column.name]
  end
  local ambiguous, ambiguous_column = first_example(survey, "ambiguous", is_used)
  for _, counts in ipairs { is_used, is_spare } do
    local point, comma, comma_column =
      first_example(survey, "needs_point", counts), first_example(survey, "needs_comma", counts)
    if point and comma and counts == is_used then
      problems.raise(
        file,
        comma.row,
        comma_column,
        '"%s" has a decimal comma, but "%s" in row %s has a decimal point. Correct one of them',
        comma.text,
        point.text,
        point.row
      )
    end
    if not ambiguous or (point ~= nil) ~= (comma ~= nil) then return comma ~= nil end
  end
  -- Where commas part the cells, a point is decimal.
  if delimiter == "," and not ambiguous.text:find(",") then return false end
  local number = core.read_number(ambiguous.text)
  doubts.ask(
    file,
    { decimal = doubts.UNKNOWN },
    'row %s, %s: "%s" could be %s or %s, and nothing in the file tells. '
      .. 'Set decimal = "." for the first, or "," for the second',
    ambiguous.row,
    problems.column(file, ambiguous_column),
    ambiguous.text,
    format.exact(number.with_point),
    format.exact(number.with_comma)
  )
end

return values
