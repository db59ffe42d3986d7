-- Items that only pass or fail are entered as `passed A` and `failed B`, with no start and no time. This turns those
-- words into the ordinary events, in which a trial lasts the time 1.
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local timeline = require "lifetest.log.timeline"

local RESULTS = { passed = "withdraw", failed = "failed", found = "failed" }

local function key_of(unit) return type(unit) == "number" and format.exact(unit) or unit end

local function refuse_passed(events)
  for _, event in ipairs(events) do
    if event.event == "passed" then
      errors.raise("passed is for items that only pass or fail. In a life test, take a survivor off with withdraw")
    end
  end
  return events
end

-- The running units whose trial has not been entered as time yet, by their names.
local function untried_units(rig)
  local untried = {}
  for unit in pairs(rig.running) do
    untried[unit.key] = timeline.age_of(rig, unit) < 1 or nil
  end
  return untried
end

--- The events that the timeline takes for those that were entered.
---@param rig Timeline
---@param events Event[]
---@return Event[]
return function(rig, events)
  if not rig.judge.is_pass_fail then return refuse_passed(events) end
  local expanded, is_started, untried = {}, {}, untried_units(rig)
  for _, event in ipairs(events) do
    local key = key_of(event.unit)
    if RESULTS[event.event] and not event.time then
      if not (is_started[key] or rig.by_name[key]) then
        expanded[#expanded + 1], is_started[key] = { event = "start", unit = event.unit }, true
      elseif untried[key] then
        expanded[#expanded + 1], untried = { event = "advance", time = 1 }, {}
      end
      event = { event = RESULTS[event.event], unit = event.unit, time = 1, mode = event.mode }
    elseif RESULTS[event.event] and (event.to or event.time) ~= 1 then
      errors.raise("failed: these items only pass or fail, so a failure has no age. Enter each by its name alone")
    elseif event.event == "start" and key then
      is_started[key], untried[key] = true, true
    elseif event.event == "advance" then
      untried = {}
    end
    expanded[#expanded + 1] = event
  end
  return expanded
end
