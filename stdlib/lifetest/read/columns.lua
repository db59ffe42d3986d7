-- Gives each column that no option names its meaning, from its name and what it holds.
local chosen = require "lifetest.read.chosen"
local problems = require "lifetest.read.problems"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

---@class Column one of a survey's columns
---@field index integer
---@field name string
---@field has_unit boolean
---@field filled integer
---@field numbers integer
---@field whole integer
---@field values { text: string, row: integer }[] the first distinct ones
---@field role string?

local columns = {}

columns.ROLES = { "time", "lower", "upper", "failures", "suspensions", "status", "count" }

local NAMES = vocabulary.names

local assign, listing = chosen.assign, chosen.listing

--- Whether every value in a column is a status word, or a truth such as 1 or "no".
---@param column Column
---@param words_only boolean?
---@return boolean
function columns.holds_statuses(column, words_only)
  for _, value in ipairs(column.values) do
    local state, truth = vocabulary.status(value.text)
    if not state and (words_only or truth == nil) then return false end
  end
  return column.filled > 0 and not column.varied
end

local function free(survey, fits)
  return tables.map(survey, function(column) return not column.role and fits(column) and column or nil end)
end

local function named(survey, ...)
  local sets = { ... }
  return free(survey, function(column)
    return #tables.map(sets, function(set) return set[column.name] end) > 0
  end)
end

-- Assigns the role if exactly one column fits.
local function settle(file, layout, role, candidates)
  if layout[role] or file.options[role] == false or not candidates[1] then return end
  if candidates[2] then
    problems.raise(
      file,
      nil,
      nil,
      "both %s and %s could be the %s. Name it, as in %s = %s",
      problems.column(file, candidates[1].index),
      problems.column(file, candidates[2].index),
      role,
      role,
      problems.option(file, candidates[1].index)
    )
  end
  assign(file, layout, candidates[1], role)
end

local function is_numeric(column) return column.numbers > 0 and column.numbers * 2 >= column.filled end
local function holds_times(column)
  return column.filled == 0 or is_numeric(column) and not columns.holds_statuses(column)
end

local function settle_interval(file, survey, layout)
  local lowers, uppers = named(survey, NAMES.lower), named(survey, NAMES.upper)
  if not (lowers[1] or uppers[1] or layout.lower or layout.upper) then
    -- "Start" and "End" might be when a unit went on test and came off. Only an interval has an open end.
    lowers, uppers = named(survey, NAMES.start), named(survey, NAMES.finish)
    if
      lowers[1]
      and uppers[1]
      and lowers[1].numbers + uppers[1].numbers == 2 * survey.rows
      and not named(survey, NAMES.time)[1]
    then
      problems.raise(
        file,
        nil,
        lowers[1].index,
        "if this and %s enclose each failure, say so with lower = %s, upper = %s",
        problems.column(file, uppers[1].index),
        problems.option(file, lowers[1].index),
        problems.option(file, uppers[1].index)
      )
    end
  end
  if not ((layout.lower or lowers[1]) and (layout.upper or uppers[1])) then return end
  local times = named(survey, NAMES.time)
  if times[1] and times[1].numbers > 0 and not (layout.lower or layout.upper) then
    problems.raise(
      file,
      nil,
      times[1].index,
      "there are columns for both a time and an interval. Name time, or lower and upper"
    )
  end
  settle(file, layout, "lower", lowers)
  settle(file, layout, "upper", uppers)
end

-- Failures beside suspensions: as times, or as numbers of units if there is a time too.
local function settle_pair(file, survey, layout, fits)
  local failures = free(survey, function(column) return NAMES.failures[column.name] and fits(column) end)
  local suspensions = free(survey, function(column) return NAMES.suspensions[column.name] and fits(column) end)
  if (layout.failures or failures[1]) and (layout.suspensions or suspensions[1]) then
    settle(file, layout, "failures", failures)
    settle(file, layout, "suspensions", suspensions)
  end
end

local function settle_time(file, survey, layout)
  local times = free(survey, function(column) return NAMES.time[column.name] and not NAMES.failures[column.name] end)
  if not times[1] then settle_pair(file, survey, layout, holds_times) end
  if layout.failures or layout.suspensions then return end
  local function is_candidate(column)
    return is_numeric(column) and not NAMES.label[column.name] and not NAMES.stress[column.name]
  end
  for _, candidates in ipairs {
    free(survey, function(column) return NAMES.time[column.name] and column.numbers > 0 end),
    free(
      survey,
      function(column)
        return is_candidate(column) and not NAMES.suspensions[column.name] and vocabulary.suggests_time(column.name)
      end
    ),
    named(survey, NAMES.time),
    free(survey, function(column) return NAMES.failures[column.name] and column.filled > 0 and holds_times(column) end),
  } do
    settle(file, layout, "time", candidates)
  end
  if layout.time then return end
  local numeric = free(survey, function(column)
    local is_other = NAMES.count[column.name]
      or NAMES.suspensions[column.name]
      or NAMES.lower[column.name]
      or NAMES.upper[column.name]
    return (is_candidate(column) or #survey == 1)
      and not is_other
      and not (#survey > 1 and columns.holds_statuses(column))
  end)
  if #numeric ~= 1 then
    problems.raise(
      file,
      nil,
      nil,
      "it is not clear which column holds the times. Name it with the option time. %s",
      listing(file, survey)
    )
  end
  assign(file, layout, numeric[1], "time")
  if file.titles then
    problems.warn(
      file,
      "%s was taken as the time, being the only one with numbers.",
      problems.column(file, layout.time)
    )
  end
end

local function settle_status_and_count(file, survey, layout)
  local by_name = named(survey, NAMES.one_is_failure, NAMES.one_is_survivor)
  settle(file, layout, "status", by_name)
  settle(file, layout, "status", named(survey, NAMES.unclear_status))
  settle(
    file,
    layout,
    "status",
    free(survey, function(column)
      -- Single letters under another name could as well be lots or sides.
      local is_spelled = column.values[1] and (#column.values[1].text > 1 or not file.titles)
      return is_spelled
        and columns.holds_statuses(column, true)
        and not NAMES.label[column.name]
        and vocabulary.status(column.values[1].text) ~= "left"
    end)
  )
  settle(
    file,
    layout,
    "count",
    free(
      survey,
      function(column) return NAMES.count[column.name] and not (column.has_unit and column.name:find("^freq")) end
    )
  )
  settle(
    file,
    layout,
    "count",
    free(
      survey,
      function(column)
        return NAMES.weak_count[column.name] and column.whole == survey.rows and not (column.serial and survey.rows > 1)
      end
    )
  )
end

---@param file DataFile
---@param survey Column[]
---@return Layout # but for `words` and `decimal_comma`
function columns.assign(file, survey)
  local layout = { stresses = {} }
  for index, column in ipairs(survey) do
    column.index, column.name, column.has_unit = index, vocabulary.name(file.titles and file.titles[index] or "")
  end
  chosen.assign_all(file, survey, layout, columns.ROLES)
  if not (layout.time or layout.failures or layout.suspensions) then settle_interval(file, survey, layout) end
  if
    (layout.lower ~= nil) ~= (layout.upper ~= nil)
    or layout.lower and (layout.time or layout.failures or layout.suspensions)
  then
    problems.raise(file, nil, nil, "lower and upper go together, and without time, failures or suspensions")
  end
  if not (layout.time or layout.lower) then settle_time(file, survey, layout) end
  if layout.time and not (layout.status or layout.count) then
    settle_pair(file, survey, layout, function(column) return column.whole == column.filled end)
  end
  if layout.failures or layout.suspensions then
    if layout.status or layout.count then
      problems.raise(file, nil, nil, "failures and suspensions go without status and count")
    end
  else
    settle_status_and_count(file, survey, layout)
  end
  return layout
end

return columns
