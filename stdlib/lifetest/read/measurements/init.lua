-- Reads measurements from files. docs/degradation.md describes the layouts.
local attempts = require "lifetest.read.attempts"
local declared = require "lifetest.read.measurements.fields"
local format = require "lifetest.base.format"
local open = require "lifetest.read.source"
local reader = require "lifetest.read.measurements.reader"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local vocabulary = require "lifetest.read.vocabulary"

local function title_of(column)
  return column and column.title ~= "" and format.valid_utf8(vocabulary.text(column.title)) or nil
end

---@param path string|table
---@param given lifetest.read_measurements.fields?
---@return Measurements
local function read_measurements(path, given)
  path = schema.argument(declared.read_measurements, path)
  local options = schema.check(declared.read_measurements, given == nil and {} or given)
  local source <close> = open("read_measurements", path)
  local file = attempts.read(reader, source, options)
  local data = file.result
  data.warnings, data._unused_stresses = file.warnings, tables.map(file.suggested, title_of)
  data._layout = file.layout.kind
  data.source = attempts.source_of(reader, file)
  data.source.value_title = title_of(file.survey[file.layout.value])
  return data
end

return { read_measurements = read_measurements }
