-- Says how each event of an entry was understood, so that the operator can see a slip at once.
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local words = require "lifetest.run.words"

---@type table<string, fun(event: Event, entered: Entered, time_unit: string?): string>
local SENTENCES = {}

function SENTENCES.start(event)
  return format.fill("%s started%s", words.quoted(event.unit), event.group and " in the group " .. event.group or "")
end

function SENTENCES.advance(event, entered, time_unit)
  local unit = time_unit and " " .. time_unit or ""
  local sentence = format.say("the running units ran another %s%s", event.time, unit)
  if entered.is_undone or entered.is_idle then return sentence end
  return format.say("%s, which makes %s%s in all", sentence, entered.clock, unit)
end

function SENTENCES.running(event) return format.say("%s is running at age %s", words.quoted(event.unit), event.time) end

function SENTENCES.failed(event)
  local unit, mode = words.quoted(event.unit), event.mode and " (" .. event.mode .. ")" or ""
  if event.to then return format.say("%s failed%s between the ages %s and %s", unit, mode, event.time, event.to) end
  if not event.has_no_age then return format.say("%s failed%s at age %s", unit, mode, event.time) end
  return format.say(
    "%s failed%s just now, at age %s (if it failed earlier, undo and enter: found %s)",
    unit,
    mode,
    event.time,
    unit
  )
end

SENTENCES.found = SENTENCES.failed

function SENTENCES.withdraw(event)
  return format.say("%s was withdrawn unfailed at age %s", words.quoted(event.unit), event.time)
end

-- A trial's start and time were not typed, so only its result is told back.
local function trial_sentence(event, entered)
  if event.event == "failed" then return words.quoted(event.unit) .. " failed" end
  if event.event == "withdraw" and event.time >= 1 then return words.quoted(event.unit) .. " passed" end
  return (entered.is_undone or event.event == "withdraw") and SENTENCES[event.event](event, entered) or nil
end

--- One sentence for each event.
---@param entered Entered[]
---@param is_pass_fail boolean?
---@param time_unit string?
---@return string[]
return function(entered, is_pass_fail, time_unit)
  return tables.map(entered, function(each)
    local sentence = (is_pass_fail and trial_sentence or SENTENCES[each.event.event])(each.event, each, time_unit)
    if not sentence then return nil end
    if each.is_undone then return "Taken back: " .. sentence .. "." end
    return (each.event.event == "advance" and format.capital(sentence) or sentence) .. "."
  end)
end
