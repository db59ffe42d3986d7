-- Gathers what a file leaves open, and says it all at once, with one call that settles it.
local format = require "lifetest.base.format"
local problems = require "lifetest.read.problems"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"

---@class Doubt
---@field text string
---@field changes table<string, any> the options that settle it the likelier way. A Column stands for its name.
---@field stops boolean the file is not read until it is settled

local doubts = {}

--- Stands for a value that must not be guessed, since the guess would be pasted.
doubts.UNKNOWN = {}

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

local function as_code(file, value)
  if value == doubts.UNKNOWN then return "..." end
  if type(value) == "string" then return format.quoted(value) end
  if type(value) ~= "table" then
    return subjects.name_of[value] or type(value) == "number" and format.exact(value) or tostring(value)
  end
  if value.values and value.index then return problems.option(file, value.index) end
  local items = tables.map(format.sorted_keys(value), function(key)
    local name = type(key) == "string"
      and (key:find("^[A-Za-z_][A-Za-z0-9_]*$") and key or "[" .. format.quoted(key) .. "]")
    return (name and name .. " = " or "") .. as_code(file, value[key])
  end)
  return "{ " .. table.concat(items, ", ") .. " }"
end

local function corrected_call(file)
  local changes = {}
  for _, doubt in ipairs(file.doubts) do
    for name, value in pairs(doubt.changes) do
      changes[name] = name == "ignore"
          and tables.extend(changes.ignore or tables.extend({}, file.options.ignore or {}), value)
        or value
    end
  end
  local options = tables.merge(file.options, changes)
  return ("%s(%s, %s)"):format(file.who, format.quoted(file.path), as_code(file, options))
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
    call:find("...", 1, true) and "Fill in the dots" or "If this is what the file means, write",
    call
  )
end

return doubts
