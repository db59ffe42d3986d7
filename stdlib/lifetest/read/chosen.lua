-- The columns that read_data's options name.
local core = require "lifetest.core"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local problems = require "lifetest.read.problems"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local temperature = require "lifetest.life.temperature"
local types = require "lifetest.base.types"
local vocabulary = require "lifetest.read.vocabulary"

local chosen = {}

chosen.ROLES = {
  "time",
  "lower",
  "upper",
  "failures",
  "suspensions",
  "started",
  "ended",
  "last_seen",
  "status",
  "count",
  "entry",
  "mode",
  "group",
}

--- A sentence that names the columns.
---@param file DataFile
---@param survey Column[]
---@return string
function chosen.listing(file, survey)
  if not file.titles then return "The file has no header, so give columns by number" end
  return "The columns are "
    .. format.list(
      tables.map(survey, function(column) return column.filled > 0 and problems.option(file, column.index) or nil end)
    )
end

local function find(file, survey, option, wanted)
  if type(wanted) == "number" then
    return survey[wanted]
      or problems.raise(
        file,
        nil,
        nil,
        "%s = %s, but there are only %s",
        option,
        wanted,
        format.count(#survey, "column")
      )
  end
  local titles = tables.map(file.titles or {}, vocabulary.text)
  for _, form in ipairs { vocabulary.text, vocabulary.fold, vocabulary.name } do
    local matches = tables.map(
      titles,
      function(title, i)
        return form(title) == (form == vocabulary.name and vocabulary.fold or form)(wanted) and i or nil
      end
    )
    if matches[2] then
      problems.raise(
        file,
        nil,
        nil,
        "%s = %s fits columns %s and %s. Give its number",
        option,
        errors.show(wanted),
        matches[1],
        matches[2]
      )
    end
    if matches[1] then return survey[matches[1]] end
  end
  problems.raise(
    file,
    nil,
    nil,
    "%s = %s names no column%s. %s",
    option,
    errors.show(wanted),
    errors.suggest(wanted, titles),
    chosen.listing(file, survey)
  )
end

---@param file DataFile
---@param layout Layout
---@param column Column
---@param role string
function chosen.assign(file, layout, column, role)
  if column.role then problems.raise(file, nil, column.index, "it cannot be both %s and %s", column.role, role) end
  column.role, layout[role] = role, column.index
end

local function assign_stresses(file, survey, layout)
  local stresses = file.options.stresses or {}
  for i, name in ipairs(format.sorted_keys(stresses)) do
    local entry = type(stresses[name]) == "table" and stresses[name] or { stresses[name] }
    local unit_name = subjects.name_of[entry.unit]
    local unit = subjects.home[unit_name] == "life.temperature" and unit_name or nil
    local is_column = type(entry[1]) == "string" or math.type(entry[1]) == "integer"
    if
      type(name) ~= "string"
      or not is_column
      or #format.sorted_keys(entry) ~= (unit and 2 or 1)
      or i > types.limits.stresses
    then
      errors.raise(
        'read_data: stresses must name up to %s columns, as in { voltage = "kV", temperature = { "Oven", '
          .. "unit = celsius } }, but its entry %s does not",
        types.limits.stresses,
        errors.show(name)
      )
    end
    local column = find(file, survey, "stresses." .. name, entry[1])
    local stated = unit and file.titles and vocabulary.temperature_unit(file.titles[column.index] or "")
    if stated and stated ~= unit then
      problems.raise(file, nil, column.index, "its title says %s, but stresses says unit = %s", stated, unit)
    end
    chosen.assign(file, {}, column, "the stress " .. name)
    layout.stresses[i] = tables.merge(
      unit and temperature.units[unit],
      { column = column.index, name = name, unit = unit, is_text = not unit and column.numbers == 0 or nil }
    )
  end
end

---@param file DataFile
function chosen.assign_all(file)
  local options, survey, layout = file.options, file.survey, file.layout
  for _, role in ipairs(chosen.ROLES) do
    local is_date = role == "started" and type(options.started) == "string" and core.read_date(options.started)
    if options[role] and not is_date then chosen.assign(file, layout, find(file, survey, role, options[role]), role) end
  end
  assign_stresses(file, survey, layout)
  for _, wanted in ipairs(options.ignore or {}) do
    chosen.assign(file, {}, find(file, survey, "ignore", wanted), "ignored")
  end
end

---@param file DataFile
function chosen.name_columns(file)
  for index, column in ipairs(file.survey) do
    column.index, column.title = index, file.titles and file.titles[index] or ""
    column.name, column.has_unit = vocabulary.name(column.title)
  end
end

--- Refuses roles that make no layout together.
---@param file DataFile
function chosen.check_together(file)
  local layout = file.layout
  local is_paired, is_dated = layout.failures or layout.suspensions, layout.started or file.options.started
  local is_tested = layout.time and layout.failures and not layout.suspensions
  local lacks_an_end = layout.upper and not layout.lower or layout.lower and not (layout.upper or layout.time)
  local function refuse_if(clashes, words)
    if clashes then problems.raise(file, nil, nil, words) end
  end
  refuse_if(
    lacks_an_end or layout.upper and layout.time or layout.lower and is_paired,
    "lower goes with upper or with time, and not with failures or suspensions"
  )
  refuse_if(
    is_paired and (layout.status or layout.mode or layout.count and not is_tested),
    "failures and suspensions go without status, mode and count"
  )
  refuse_if(
    (is_dated or file.options.as_of) and (layout.time or layout.upper or is_paired),
    "started and as_of are for ages from dates, and go without a column of times"
  )
end

return chosen
