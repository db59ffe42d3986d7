-- A column that is not used must not be one that would change the result.
local columns = require "lifetest.read.columns"
local problems = require "lifetest.read.problems"
local vocabulary = require "lifetest.read.vocabulary"

local NAMES = vocabulary.names

local function is_stress(column)
  return column.numbers > 0
    and (NAMES.stress[column.name] or NAMES.stress[column.name:match("[^ ]+")] or column.has_unit)
end

local function lacks_somewhere(column, rows)
  for _, value in ipairs(column.values) do
    if vocabulary.is_missing(value.text) then return true end
  end
  return column.filled < rows
end

local function could_be_status(column, rows)
  local name, is_label = column.name, NAMES.label[column.name]
  if
    NAMES.one_is_failure[name]
    or NAMES.one_is_survivor[name]
    or NAMES.unclear_status[name]
    or NAMES.suspensions[name]
  then
    return true
  end
  local is_one_or_two = column.whole == column.filled
  for _, value in ipairs(column.values) do
    if
      vocabulary.mentions_survival(value.text)
      or #value.text > 1 and vocabulary.status(value.text) == "failed" and not is_label
    then
      return true
    end
    is_one_or_two = is_one_or_two and vocabulary.text(value.text):find("^[012]$") ~= nil
  end
  if vocabulary.suggests_mode(name) and lacks_somewhere(column, rows) then return true end
  if is_label or is_stress(column) or column.serial and rows > 2 then return false end
  -- Any two marks could stand for failed and not failed, and so could a mark in some rows only.
  local kinds = #column.values + (column.filled < rows and 1 or 0)
  return is_one_or_two or columns.holds_statuses(column) or column.numbers == 0 and kinds == 2
end

local function could_be_count(column, rows)
  if NAMES.count[column.name] and not column.has_unit or NAMES.weak_count[column.name] and column.numbers > 0 then
    return true
  end
  return column.whole == column.filled
    and not NAMES.label[column.name]
    and not is_stress(column)
    and not (column.serial and rows > 2)
end

local function check(file, column, role, is_settled)
  local option = problems.option(file, column.index)
  if not is_settled then
    problems.raise(
      file,
      nil,
      column.index,
      "it is not used, but could be a %s. If it is, give %s = %s; if not, ignore = { %s }",
      role,
      role,
      option,
      option
    )
  end
  problems.warn(
    file,
    "%s is not used, though it could be a %s. To say that this is right, give ignore = { %s }.",
    problems.column(file, column.index),
    role,
    option
  )
end

---@param file DataFile
---@param survey Column[]
---@param layout Layout
---@return string[] # the unused columns that hold anything
return function(file, survey, layout)
  local unused, is_paired = {}, (layout.failures or layout.suspensions) and not layout.time
  local has_status = layout.status
    or layout.lower
    or layout.failures and layout.suspensions
    or file.options.status == false
  local has_count = layout.count
    or not is_paired and (layout.failures or layout.suspensions)
    or file.options.count == false
  for _, column in ipairs(survey) do
    if not column.role and column.filled > 0 then
      local as_status, as_count = could_be_status(column, survey.rows), could_be_count(column, survey.rows)
      -- A column with a zero, beside a status, is a second status or a flag: no count.
      if as_status and (not has_status or not as_count or columns.holds_statuses(column)) then
        check(file, column, "status", has_status)
      elseif as_count then
        check(file, column, "count", has_count)
      elseif is_stress(column) and #column.values > 1 and not vocabulary.suggests_time(column.name) then
        problems.warn(
          file,
          "%s is not used. If it is a stress, name it in stresses, or its levels are pooled.",
          problems.column(file, column.index)
        )
      end
    end
    if column.filled > 0 and (column.role or "ignored") == "ignored" then
      unused[#unused + 1] = problems.option(file, column.index)
    end
  end
  return unused
end
