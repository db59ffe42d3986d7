-- How strongly each column's title and contents claim each role. columns.lua decides between the claims.
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

---@class Column one of a survey's columns, as vm/decode/survey.h describes them
---@field index integer
---@field title string
---@field name string the title without its unit and punctuation
---@field has_unit boolean
---@field filled integer
---@field numbers integer
---@field whole integer
---@field values { text: string, row: integer }[] the first distinct ones
---@field role string?

local candidates = {}

local NAMES, has_word = vocabulary.names, vocabulary.has_word

-- A claim of LIKELY or more takes its role. A weaker one can only raise a doubt.
local NAMED, WORDED, LIKELY, POSSIBLE, FAINT = 5, 4, 3, 2, 1
candidates.WORDED, candidates.LIKELY, candidates.POSSIBLE = WORDED, LIKELY, POSSIBLE

local function any_value(column, holds)
  return tables.map(column.values, function(value) return holds(value.text) or nil end)[1] ~= nil
end

--- Whether every value in a column is a status word, or a truth such as 1 or "no".
---@param column Column
---@param words_only boolean?
---@return boolean
function candidates.holds_statuses(column, words_only)
  return column.filled > 0
    and not column.varied
    and not any_value(column, function(text)
      local state, truth = vocabulary.status(text)
      return not state and (words_only or truth == nil)
    end)
end

local function is_numeric(column) return column.numbers > 0 and column.numbers * 2 >= column.filled end

local function is_serial(column, rows) return column.serial and rows > 2 end

-- "Operating hours" is more surely the life than "Kilocycles" is, and that more than "Dwell time".
local function time_words(column)
  local is_usage, name = has_word(column.name, "usage"), column.name
  if not (is_usage or has_word(name, "time")) then return nil end
  return WORDED + (has_word(name, "service") and 0.2 or is_usage and 0.1 or 0)
end

--- Whether its numbers could all be a spreadsheet's days, from 1954 to 2064.
---@param column Column
---@return boolean
function candidates.holds_day_numbers(column)
  return column.numbers > 0
    and not any_value(column, function(text) return math.abs((vocabulary.number(text) or 40000) - 40000) > 20000 end)
end

--- A number such as 20240131 is a date, unless its title says that it is a life.
---@param column Column
---@return boolean
function candidates.holds_dates(column)
  local name, written = column.name, column.dates - column.compact_dates
  if written > 0 then
    return column.dates * 2 >= column.filled and column.numbers == 0
      or has_word(name, "ended") and not NAMES.time[name] and not time_words(column)
  end
  if column.numbers == 0 or NAMES.time[name] or has_word(name, "usage") then return false end
  return column.compact_dates == column.numbers
    or candidates.holds_day_numbers(column)
      and (name:find("date") or name:find(" on$") or name:find("^in service$") or name:find("^installed$")) ~= nil
end

local function holds_amounts(column)
  return not candidates.holds_dates(column) and (column.filled == 0 or column.numbers > 0)
end

local claim = {}

function claim.stress(column)
  local is_stress = NAMES.stress[column.name] or NAMES.stress[column.name:match("[^ ]+")] or column.has_unit
  return column.numbers > 0 and is_stress and POSSIBLE
end

function claim.time(column, survey)
  local name = column.name
  if candidates.holds_dates(column) then return nil end
  if NAMES.time[name] then return column.numbers > 0 and NAMED or LIKELY end
  if #survey == 1 then return time_words(column) or FAINT end
  if not is_numeric(column) or NAMES.label[name] or NAMES.stress[name] or NAMES.suspensions[name] then return nil end
  if time_words(column) then return time_words(column) end
  if NAMES.count[name] or NAMES.lower[name] or NAMES.upper[name] or candidates.holds_statuses(column) then
    return nil
  end
  return NAMES.failures[name] and POSSIBLE + 0.1 or vocabulary.time_unit(column.title) and POSSIBLE or FAINT
end

-- "Years lower" is "lower".
local function bare_end(column)
  return time_words(column) and (column.name:match("lower") or column.name:match("upper")) or ""
end

local function holds_ends(column)
  return not candidates.holds_dates(column) and not any_value(column, function(text) return text:find("%d:%d") end)
end

function claim.lower(column)
  return holds_ends(column)
    and ((NAMES.lower[column.name] or NAMES.lower[bare_end(column)]) and NAMED or NAMES.start[column.name] and LIKELY)
end

function claim.upper(column)
  return holds_ends(column)
    and ((NAMES.upper[column.name] or NAMES.upper[bare_end(column)]) and NAMED or NAMES.finish[column.name] and LIKELY)
end

function claim.inspected(column)
  return holds_amounts(column)
    and (
      NAMES.inspected[column.name] and NAMED or (NAMES.lower[column.name] or column.name:find("inspect")) and POSSIBLE
    )
end

-- A column "Entry" that counts 1, 2, 3 most likely numbers the rows.
function claim.entry(column, survey)
  if #survey == 1 or not holds_amounts(column) then return nil end
  if column.serial and survey.rows > 1 then return NAMES.entry[column.name] and FAINT end
  if candidates.holds_statuses(column) and #column.values > 1 then return nil end
  return NAMES.entry[column.name] and NAMED or has_word(column.name, "entry") and POSSIBLE
end

function claim.truncation(column) return column.name:find("trunc") and POSSIBLE end

-- "Removed from service" has words of both ends, and is an end.
function claim.ended(column)
  local is_dates = candidates.holds_dates(column)
  if not has_word(column.name, "ended") then return is_dates and not has_word(column.name, "started") and FAINT end
  local has_none = not column.varied
    and not any_value(column, function(text) return not vocabulary.is_no_mode(text) end)
  return (is_dates or has_none and not has_word(column.name, "mode") or column.filled == 0)
    and WORDED + (column.name:find("fail") and 0.1 or 0)
end

function claim.last_seen(column)
  return candidates.holds_dates(column) and has_word(column.name, "last_seen") and WORDED
end

function claim.started(column)
  if not candidates.holds_dates(column) or has_word(column.name, "ended") then return nil end
  return has_word(column.name, "started") and WORDED or FAINT
end

function claim.failures(column) return NAMES.failures[column.name] and holds_amounts(column) and NAMED end

function claim.suspensions(column) return NAMES.suspensions[column.name] and holds_amounts(column) and NAMED end

-- A column of modes can stand for a status if some rows have none.
function claim.mode(column, survey)
  if not has_word(column.name, "mode") or column.filled == 0 or column.dates > 0 or time_words(column) then
    return nil
  end
  return (column.filled < survey.rows or any_value(column, vocabulary.is_no_mode)) and not column.varied and LIKELY
    or POSSIBLE
end

function claim.group(column, survey)
  if column.varied or #column.values < 2 or 2 * #column.values > survey.rows or column.filled < survey.rows then
    return nil
  end
  if has_word(column.name, "group") then return not candidates.holds_statuses(column, true) and POSSIBLE end
  return column.numbers == 0 and not NAMES.label[column.name] and column.dates == 0 and FAINT
end

function claim.status(column, survey)
  local name, is_label = column.name, NAMES.label[column.name] or has_word(column.name, "group")
  if claim.truncation(column) then return nil end
  if NAMES.one_is_failure[name] or NAMES.one_is_survivor[name] then
    return not candidates.holds_dates(column) and NAMED
  end
  if NAMES.unclear_status[name] then return WORDED end
  -- Single letters under another name could as well be lots or sides.
  local first = column.values[1] and column.values[1].text or ""
  local is_spelled = (#first > 1 or column.title == "") and vocabulary.status(first) ~= "left"
  if is_spelled and candidates.holds_statuses(column, true) and not NAMES.label[name] then return LIKELY end
  if
    NAMES.suspensions[name]
    or any_value(
      column,
      function(text)
        return vocabulary.mentions_survival(text) or #text > 1 and vocabulary.status(text) == "failed" and not is_label
      end
    )
  then
    return POSSIBLE
  end
  if column.dates > 0 and column.dates < survey.rows and claim.ended(column) and has_word(name, "ended") then
    return POSSIBLE
  end
  if has_word(name, "mode") and column.filled < survey.rows then return FAINT end
  if is_label or claim.stress(column) or is_serial(column, survey.rows) or column.dates > 0 then return nil end
  -- Any two marks could stand for failed and not failed, and so could a mark in some rows only.
  local is_code = column.whole == column.filled
    and not any_value(column, function(text) return not vocabulary.text(text):find("^[012]$") end)
  local marks = #column.values + (column.filled < survey.rows and 1 or 0)
  return (is_code or candidates.holds_statuses(column) or column.numbers == 0 and marks == 2) and FAINT
end

function claim.count(column, survey)
  local name = column.name
  if NAMES.count[name] then return not (column.has_unit and name:find("^freq")) and NAMED end
  if NAMES.weak_count[name] and column.numbers > 0 then
    return column.whole == survey.rows and not (column.serial and survey.rows > 1) and LIKELY or POSSIBLE
  end
  local is_other = NAMES.label[name]
    or claim.stress(column)
    or time_words(column)
    or has_word(name, "group")
    or has_word(name, "mode")
  return column.whole == column.filled
    and not (is_other or is_serial(column, survey.rows) or column.dates > 0)
    and (has_word(name, "count") and POSSIBLE or FAINT)
end

--- 0 for no claim.
---@param role string
---@param column Column
---@param survey Column[]
---@return number
function candidates.strength(role, column, survey) return claim[role](column, survey) or 0 end

--- The columns without a role whose claim is at least `least`, strongest first.
---@param role string
---@param survey Column[]
---@param least number
---@return { column: Column, strength: number }[]
function candidates.ranked(role, survey, least)
  local ranked = tables.map(survey, function(column)
    local strength = not column.role and candidates.strength(role, column, survey) or 0
    return strength > 0 and strength >= least and { column = column, strength = strength } or nil
  end)
  return tables.sort_by(ranked, function(each) return -each.strength end)
end

return candidates
