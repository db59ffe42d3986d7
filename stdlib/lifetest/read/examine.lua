-- Describes a file as plain data: its first rows, its columns and their roles, how it is read, and its doubts.
local attempts = require "lifetest.read.attempts"
local candidates = require "lifetest.read.candidates"
local chosen = require "lifetest.read.chosen"
local code = require "lifetest.base.code"
local declared = require "lifetest.read.fields"
local format = require "lifetest.base.format"
local open = require "lifetest.read.source"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"
local warnings = require "lifetest.base.warnings"
local wording = require "lifetest.read.wording"

local Examination = result.class(declared.classes.examination)

local SHOWN_ROWS = 20

local function text_of(cell) return format.plain(vocabulary.text(cell or "")) end

local function role_of(column)
  if not column.role or column.is_suggested then return "unused" end
  return column.role:find("^the stress") and "stress" or column.role
end

local function column_of(reader, file, column)
  local roles = tables.map(reader.roles or {}, function(role)
    if not candidates.could_hold(role, column) then return nil end
    local options = chosen.changed(file, role == "ignored" and { ignore = { column } } or { [role] = column })
    return { role = role, label = chosen.LABELS[role], options = options, flags = code.flags(options) }
  end)
  local role = role_of(column)
  return { title = text_of(column.title), role = role, label = chosen.LABELS[role], roles = roles }
end

-- A file that was refused before its columns were looked at, or that has no columns of lives, still shows its cells.
local function table_of(reader, file)
  local rows, width = table.move(file.first_rows or {}, 1, SHOWN_ROWS, 1, {}), #(file.titles or {})
  for _, row in ipairs(rows) do
    width = math.max(width, #row)
  end
  local columns = {}
  for i = 1, width do
    local column = file.survey and file.survey[i]
    columns[i] = column and column.index and column_of(reader, file, column)
      or { title = text_of(file.titles and file.titles[i]), role = "unused", label = "", roles = {} }
  end
  return columns,
    tables.map(rows, function(row)
      return tables.map(columns, function(_, i) return text_of(row[i]) end)
    end)
end

local function reading_of(reading)
  local options = tables.merge(reading.options)
  if reading.needs then options[reading.needs] = nil end
  return {
    text = format.plain(format.capital(reading.text)),
    options = options,
    flags = code.flags(reading.options),
    yields = wording.yields(reading),
    is_taken = reading.is_taken or false,
    needs = reading.needs
      and { option = reading.needs, prompt = chosen.PROMPTS[reading.needs] or "The column's title" },
  }
end

local function doubt_of(doubt)
  return {
    code = doubt.code,
    question = format.plain(doubt.question),
    stops = doubt.stops,
    column = doubt.column,
    readings = tables.map(doubt.readings, reading_of),
  }
end

local function refusal_of(file)
  return file.refusal and { code = file.refusal.code, message = format.plain(format.capital(file.refusal.reason)) }
end

--- Examines a file with any reader. It raises nothing for what is in the file.
---@param reader Reader
---@param who string the function whose options the readings are
---@param path any as source.lua takes it
---@param options Fields
---@return lifetest.examination
return function(reader, who, path, options)
  local examined = { columns = {}, rows = {}, doubts = {}, options = tables.merge(options), is_read = false }
  local place = { who = who, label = "" }
  local is_open, opened = pcall(open, who, path, place)
  if not is_open then
    examined.refusal = refusal_of(place) or error(opened, 0)
    return result.new(Examination, examined)
  end
  local source <close> = opened
  local file = attempts.run(reader, source, options)
  attempts.try_readings(reader, file)
  examined.columns, examined.rows = table_of(reader, file)
  examined.doubts, examined.warnings = tables.map(file.doubts, doubt_of), warnings.copy({}, file.warnings)
  examined.reading = format.plain(table.concat(reader.account and reader.account(file) or {}, "; "))
  examined.is_read, examined.yields = file.result ~= nil, file.result and reader.yields(file.result, file)
  examined.refusal = refusal_of(file)
  return result.new(Examination, examined)
end
