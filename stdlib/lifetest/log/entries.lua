-- Turns what an operator enters into steps of the timeline. An entry about the past takes the timeline back to that
-- moment, and what followed is played again.
local data = require "lifetest.data"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local timeline = require "lifetest.log.timeline"

---@class Event one entry, as the log holds it
---@field event "start"|"advance"|"running"|"failed"|"withdraw"|"undo"
---@field unit (string|number)?
---@field time number? the length of an advance, or an age
---@field to number? the later end of a failure between two inspections
---@field group string?
---@field mode string?

---@class Change what takes an entry back
---@field kept integer the steps that it left alone
---@field removed Step[] those that it took off, the latest first

local entries = {}

local function key_of(name) return type(name) == "number" and format.exact(name) or name end

local function refuse_after_decision(self, event)
  errors.raise(
    "%s: the test has already reached its decision (%s, at time %s).%s Undo takes the last entry back",
    event.event,
    self.verdict.decision,
    self.verdict.clock,
    event.event == "failed" and " Only a failure before then can still be entered, with its age." or ""
  )
end

local function running_unit(self, event)
  local key = key_of(event.unit)
  local unit = self.by_name[key]
  if not unit then
    errors.raise(
      "%s: there is no unit %s%s. Start it first",
      event.event,
      errors.show(key),
      errors.suggest(key, format.sorted_keys(self.by_name))
    )
  elseif unit.ended then
    errors.raise(
      "%s: the unit %s %s at age %s already",
      event.event,
      errors.show(key),
      unit.ended.to < math.huge and "failed" or "was withdrawn",
      unit.age
    )
  end
  return unit
end

local ENTRIES = {}

function ENTRIES.start(self, event)
  local key, procedure = key_of(event.unit), self.judge.procedure
  if self.verdict then refuse_after_decision(self, event) end
  if self.by_name[key] then
    errors.raise("start: there is a unit %s already. Give each its own name", errors.show(key))
  end
  if self.count.running == procedure.stands then
    errors.raise(
      "start: the test has %s, and none is free. Record a failure or a withdrawal first",
      format.count(procedure.stands, "stand")
    )
  end
  if
    procedure.max_units
    and #self.units - (procedure.replaces_withdrawn and self.count.cut_short or 0) >= procedure.max_units
  then
    errors.raise("start: the test is for %s, and all have been started", format.count(procedure.max_units, "unit"))
  end
  local unit = { name = event.unit, key = key, index = #self.units + 1, stand = self.lowest_free, group = event.group }
  timeline.push(self, { kind = "start", unit = unit })
end

function ENTRIES.advance(self, event)
  if self.verdict then refuse_after_decision(self, event) end
  if self.clock + event.time == math.huge then
    errors.raise("advance: the total time would be past the range of numbers")
  end
  timeline.push(self, { kind = "advance", time = event.time })
end

-- Goes back to the moment when the unit had an age. Gives the steps that must follow again, the latest first.
local function rewind(self, unit, age, change)
  local later, tolerance = {}, timeline.TOLERANCE * self.clock
  while timeline.age_of(self, unit) > age + tolerance do
    later[#later + 1] = timeline.pop(self)
    change.kept, change.removed[#later] = #self.steps, later[#later]
  end
  local split, part = later[#later], age - timeline.age_of(self, unit)
  if split and split.kind == "advance" and part > tolerance then
    timeline.push(self, { kind = "advance", time = part })
    later[#later] = { kind = "advance", time = split.time - part }
  end
  return later
end

local function replay(self, steps)
  for i = #steps, 1, -1 do
    timeline.push(self, steps[i])
  end
end

-- The steps that stand for an entry about one unit's age.
local function enter_age(self, event, change)
  local unit, was_decided, clock = running_unit(self, event), self.verdict, self.clock
  event.time = event.time or timeline.age_of(self, unit)
  if event.event == "failed" and (event.to or event.time) == 0 then
    errors.raise("failed: the unit %s has not run yet. Give its age, or advance first", errors.show(unit.key))
  end
  local later = rewind(self, unit, event.time, change)
  if was_decided and self.verdict then refuse_after_decision(self, event) end
  -- With one unit on the rig, its age is the clock.
  local lead = event.time - timeline.age_of(self, unit)
  if not later[1] and self.count.running == 1 and lead > timeline.TOLERANCE * event.time then
    timeline.push(self, { kind = "advance", time = lead })
  end
  if event.event == "running" then
    -- A unit that is younger than the clock made it has stood still, so the looks since then count for nothing.
    if later[1] then timeline.push(self, { kind = "hold", time = clock * (1 + 2 * timeline.TOLERANCE) }) end
    replay(self, later)
    return timeline.push(self, { kind = "counter", unit = unit, time = event.time, ends_hold = later[1] ~= nil })
  end
  local to = event.event == "withdraw" and math.huge or event.to or event.time
  timeline.push(self, { kind = "finish", unit = unit, time = event.time, to = to, mode = event.mode })
  if timeline.standing(self).decision == "impossible" then
    errors.raise("%s: the age %s is impossible under both hypotheses. Check it, and its unit", event.event, event.time)
  end
  replay(self, later)
end

ENTRIES.running, ENTRIES.failed, ENTRIES.withdraw = enter_age, enter_age, enter_age

---@param self Timeline
---@param change Change
function entries.revert(self, change)
  while #self.steps > change.kept do
    timeline.pop(self)
  end
  replay(self, change.removed)
end

--- Enters an event, and fills in its age if it has none. After an error the timeline is as it was.
---@param self Timeline
---@param event Event
---@return Change
function entries.apply(self, event)
  local change = { kept = #self.steps, removed = {} }
  local is_done, failure = pcall(ENTRIES[event.event], self, event, change)
  if is_done then return change end
  entries.revert(self, change)
  error(failure, 0)
end

--- All the units as life data.
---@param self Timeline
---@return LifeData
function entries.life_data(self)
  local add, finish = data.collector()
  for _, unit in ipairs(self.units) do
    add(
      timeline.age_of(self, unit),
      unit.ended and unit.ended.to or math.huge,
      1,
      { group = unit.group, mode = unit.ended and unit.ended.mode }
    )
  end
  return finish()
end

local NO_JUDGE = { procedure = {}, add = function() end, weigh = function() return {} end }

--- The life data of a log's events, without their test.
---@param events Event[]
---@return LifeData
function entries.life_data_of(events)
  local played = timeline.new(NO_JUDGE)
  for _, event in ipairs(events) do
    entries.apply(played, event)
  end
  return entries.life_data(played)
end

return entries
