-- Reads data from files. docs/data-files.md has the rules.
local attempts = require "lifetest.read.attempts"
local declared = require "lifetest.read.fields"
local lazy = require "lifetest.base.lazy"
local lives = require "lifetest.read.lives"
local notes = require "lifetest.base.notes"
local open = require "lifetest.read.source"
local schema = require "lifetest.base.schema"

local examine = lazy.module "lifetest.read.examine"
local profile = lazy.module "lifetest.read.profile"

---@param path string
---@param given lifetest.read_profile.fields
---@return Fields
local function read_profile(path, given)
  path = schema.argument(declared.read_profile, path)
  local options = schema.check(declared.read_profile, given == nil and {} or given)
  local source <close> = open("read_profile", path)
  local file = attempts.read(profile, source, options)
  for _, warning in ipairs(file.warnings) do
    notes.show(warning)
  end
  return file.result
end

local function checked_options(who, given)
  local options = schema.check(declared.read_data, given == nil and {} or given, who)
  lives.check_options(who, options)
  return options
end

---@param path string|table
---@param given lifetest.read_data.fields?
---@return LifeData
local function read_data(path, given)
  path = schema.argument(declared.read_data, path)
  local options = checked_options("read_data", given)
  local source <close> = open("read_data", path)
  local file = attempts.read(lives, source, options)
  local sample = file.result
  sample.warnings, sample._hints, sample._suggested = file.warnings, file.hints[1] and file.hints, file.suggested
  sample.source = attempts.source_of(lives, file)
  return sample
end

---@param path string|table
---@param given lifetest.read_data.fields?
---@return lifetest.examination
local function examine_data(path, given)
  path = schema.argument(declared.examine_data, path)
  return examine(lives, "read_data", path, checked_options("examine_data", given))
end

return { read_data = read_data, read_profile = read_profile, examine_data = examine_data }
