-- Reads the histories of repairable systems from files. docs/repairable-systems.md describes the layout.
local attempts = require "lifetest.read.attempts"
local declared = require "lifetest.read.repairs.fields"
local examine = require "lifetest.read.examine"
local open = require "lifetest.read.source"
local reader = require "lifetest.read.repairs.reader"
local schema = require "lifetest.base.schema"

---@param path string|table
---@param given lifetest.read_repairs.fields?
---@return RepairData
local function read_repairs(path, given)
  path = schema.argument(declared.read_repairs, path)
  local options = schema.check(declared.read_repairs, given == nil and {} or given)
  local source <close> = open("read_repairs", path)
  local file = attempts.read(reader, source, options)
  file.result.warnings, file.result.source = file.warnings, attempts.source_of(reader, file)
  return file.result
end

---@param path string|table
---@param given lifetest.read_repairs.fields?
---@return lifetest.examination
local function examine_repairs(path, given)
  path = schema.argument(declared.examine_repairs, path)
  local options = schema.check(declared.read_repairs, given == nil and {} or given, "examine_repairs")
  return examine(reader, "read_repairs", path, options)
end

return { read_repairs = read_repairs, examine_repairs = examine_repairs }
