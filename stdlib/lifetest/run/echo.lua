-- Says how each event of an entry was understood, so that the operator can see a slip at once.
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local words = require "lifetest.run.words"

---@class EchoContext
---@field is_pass_fail boolean?
---@field time_unit string?
---@field inspect_every number?

local AS_ONE_UNIT = " (as one unit; if you meant several, undo and give each name, with spaces between them)"

---@type table<string, fun(event: Event, entered: Entered, context: EchoContext): string>
local SENTENCES = {}

local function looks_like_a_list(name) return tostring(name):find("[,;]") ~= nil end

local function looks_like_a_range(name)
  local _, first, last = tostring(name):match("^(%a*)(%d+)%-%1(%d+)$")
  return first ~= nil and tonumber(first) < tonumber(last)
end

function SENTENCES.start(event, entered)
  return format.fill(
    "%s started%s%s",
    words.quoted(event.unit),
    event.group and " in the group " .. event.group or "",
    not entered.is_undone and looks_like_a_list(event.unit) and AS_ONE_UNIT or ""
  )
end

function SENTENCES.advance(event, entered, context)
  local unit = context.time_unit and " " .. context.time_unit or ""
  local sentence = format.say("the running units ran another %s%s", event.time, unit)
  if entered.is_undone or entered.is_idle then return sentence end
  local visits = context.inspect_every and event.time / context.inspect_every or 1
  local doubt = visits >= 1.5 and format.say(" (that is %s visits; if you meant one, undo)", format.figure(visits, 2))
  return format.say("%s%s, which makes %s%s in all", sentence, doubt or "", entered.clock, unit)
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

-- An operator who enters several quiet visits as one advance may not see that the failure is then spread over them all.
function SENTENCES.found(event, entered, context)
  local sentence, every = SENTENCES.failed(event, entered, context), context.inspect_every
  if entered.is_undone or not every or event.to - event.time < 1.5 * every then return sentence end
  return format.fill(
    "%s (that spans several visits; if it was seen running at the one before this, undo and enter: failed %s %s %s)",
    sentence,
    words.quoted(event.unit),
    format.number(event.to - every, 12),
    format.number(event.to, 12)
  )
end

function SENTENCES.withdraw(event)
  return format.say("%s was withdrawn unfailed at age %s", words.quoted(event.unit), event.time)
end

-- "30 passed" would read as a count, so a name that is a number is called a unit.
local function trial_result(event, entered, outcome)
  local name = words.quoted(event.unit)
  local may_be_several = not entered.is_undone and (looks_like_a_list(name) or looks_like_a_range(name))
  return (name:find("^%d+$") and "Unit " or "") .. name .. " " .. outcome .. (may_be_several and AS_ONE_UNIT or "")
end

-- A trial's start and time were not typed, so only its result is told back.
local function trial_sentence(event, entered)
  if event.event == "failed" then return trial_result(event, entered, "failed") end
  if event.event == "withdraw" and event.time >= 1 then return trial_result(event, entered, "passed") end
  return (entered.is_undone or event.event == "withdraw") and SENTENCES[event.event](event, entered, {}) or nil
end

--- One sentence for each event.
---@param entered Entered[]
---@param context EchoContext
---@return string[]
return function(entered, context)
  return tables.map(entered, function(each)
    local sentence = (context.is_pass_fail and trial_sentence or SENTENCES[each.event.event])(each.event, each, context)
    if not sentence then return nil end
    if each.is_undone then return "Taken back: " .. sentence .. "." end
    return (each.event.event == "advance" and format.capital(sentence) or sentence) .. "."
  end)
end
