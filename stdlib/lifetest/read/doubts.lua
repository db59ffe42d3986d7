-- Gathers what a file leaves open, and says it all at once, with one call that settles it.
local code = require "lifetest.base.code"
local format = require "lifetest.base.format"
local problems = require "lifetest.read.problems"
local registry = require "lifetest.base.registry"
local tables = require "lifetest.base.tables"

---@class Doubt
---@field text string
---@field changes table<string, any> the options that settle it the likelier way. A Column stands for its name.
---@field stops boolean the file is not read until it is settled

local doubts = {}

doubts.UNKNOWN = code.UNKNOWN

--- A doubt that stops the reading.
---@param file DataFile
---@param changes table<string, any>
---@param template string
function doubts.ask(file, changes, template, ...)
  table.insert(file.doubts, { text = format.fill(template, ...), changes = changes, stops = true })
end

--- A doubt that is a warning.
---@param file DataFile
---@param changes table<string, any>
---@param template string
function doubts.mention(file, changes, template, ...)
  table.insert(file.doubts, { text = format.fill(template, ...), changes = changes, stops = false })
end

-- Columns become their titles or numbers.
local function named(file, value)
  if type(value) ~= "table" or value == doubts.UNKNOWN then return value end
  return value.index and problems.key(file, value.index)
    or tables.map(value, function(item) return named(file, item) end)
end

-- Two doubts that would set one option differently leave it open. A column outweighs `false`, which says "not this".
local function agreed(earlier, value)
  if not (earlier and value) then return earlier or value end
  return code.lua(earlier) == code.lua(value) and value or doubts.UNKNOWN
end

local function corrected_call(file)
  local changes = {}
  for _, doubt in ipairs(file.doubts) do
    for name, given in pairs(doubt.changes) do
      local value = named(file, given)
      changes[name] = name == "ignore"
          and tables.extend(changes.ignore or tables.extend({}, file.options.ignore or {}), value)
        or agreed(changes[name], value)
    end
  end
  if registry.has_no_script then return "add " .. code.flags(changes) end
  local options = tables.merge(file.options, changes)
  return ("%s(%s, %s)"):format(file.who, file.path and format.quoted(file.path) or "TABLE", code.lua(options))
end

--- Raises if a doubt stops the reading. Otherwise the doubts become one warning.
---@param file DataFile
function doubts.settle(file)
  local all = tables.sort_by(file.doubts, function(doubt) return doubt.stops and 0 or 1 end)
  if not all[1] then return end
  local texts, call = tables.map(all, function(doubt) return doubt.text .. "." end), corrected_call(file)
  file.doubts = {}
  if not all[1].stops then
    local sentences = tables.map(texts, function(text, i) return i > 1 and format.capital(text) or text end)
    return problems.warn(file, "%s To confirm this reading: %s", table.concat(sentences, " "), call)
  end
  problems.raise(
    file,
    nil,
    nil,
    "%s\n%s: %s",
    texts[2] and format.fill("%s things are open.\n- %s", #texts, table.concat(texts, "\n- ")) or texts[1],
    call:find("...", 1, true) and "Fill in the dots" or "If this is what the file means",
    call
  )
end

return doubts
