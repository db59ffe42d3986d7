-- Doubts about what a script wrote, which arise while a call runs. Each becomes a warning of that call's result.
-- Since a script need not print that, the host shows it too: on the program's standard error, or as one of Lua's own
-- warnings.
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local registry = require "lifetest.base.registry"

local notes = {}

local MOST_SHOWN = 200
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
end

--- Forgets what a call that ended in an error left behind.
function notes.discard() pending = {} end

return notes
