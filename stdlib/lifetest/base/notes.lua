-- Doubts about what a script wrote, which arise while a call runs. Each becomes a warning of that call's result.
-- Since a script need not print that, the host shows it too: on the program's standard error, or as one of Lua's own
-- warnings.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local registry = require "lifetest.base.registry"
local tables = require "lifetest.base.tables"

local notes = {}

local MOST_SHOWN, MOST_KEPT = 200, 200
local pending, shown, shown_count = {}, {}, 0

--- Shows a warning of the calling line, once.
---@param text string
---@param place string?
function notes.show(text, place)
  place = place or core.caller().place
  text = format.plain((place and place .. ": " or "") .. text)
  if shown[text] or shown_count == MOST_SHOWN then return end
  shown[text], shown_count = true, shown_count + 1
  local show = registry.warn or core.warn
  show(text)
end

--- Keeps a warning for the result of the call that is running.
---@param text string
function notes.add(text)
  pending[#pending + 1] = text
  core.expect_notes()
end

--- Keeps the results that scripts are given from now on, starting with this one.
---@param value any
function notes.collect(value)
  local class, kept = type(value) == "table" and getmetatable(value), registry.results or {}
  if type(class) == "table" and class.class_name and not tables.index_of(kept, value) then
    kept[#kept + 1] = value
    if #kept > MOST_KEPT then table.remove(kept, 1) end
  end
  registry.results = kept
  core.expect_notes()
end

--- Called when one of the language's functions returns to a script, with its first result.
---@param value any
function notes.deliver(value)
  local class, texts, seen = type(value) == "table" and getmetatable(value), pending, {}
  pending = {}
  for _, text in ipairs(texts) do
    if not seen[text] and type(class) == "table" and class.class_name then
      table.insert(value.warnings, text)
      value._notes = value._notes or {}
      table.insert(value._notes, text)
    end
    seen[text] = true
    notes.show(text)
  end
  if registry.results then notes.collect(value) end
end

--- Forgets what a call that ended in an error left behind.
function notes.discard()
  pending = {}
  if registry.results then core.expect_notes() end
end

return notes
