-- Detects failures that were entered with no age, although they were evidently found at a visit. A failure with no age
-- is taken to have happened at that moment. If it really happened earlier, the unit is credited with time that it never
-- ran, and a bad product passes far more often than the stated risk.
local format = require "lifetest.base.format"
local tables = require "lifetest.base.tables"
local timeline = require "lifetest.log.timeline"

---@class Habits what the entries up to some point show. Each entry makes a new one, so that it can be undone.
---@field step number? the length of the last advance
---@field step_before number? the length of the advance before that
---@field in_doubt (string|number)? a unit that failed with no age since the last advance, and is not yet counted
---@field has_failure boolean? some unit has failed with no age since the last advance
---@field count integer the failures that were plainly found at a visit
---@field first { unit: string|number, sign: "on_a_look"|"together"|"equal_steps" }? the first of those

local habits = {}

---@type Habits
habits.NONE = { count = 0 }

local function are_equal(one, other) return other ~= nil and math.abs(one - other) <= timeline.TOLERANCE * one end

local function counting(state, unit, sign)
  return tables.merge(state, { count = state.count + 1, first = state.first or { unit = unit, sign = sign } })
end

local function without_doubt(state, sign)
  local settled = state.in_doubt and sign and counting(state, state.in_doubt, sign) or tables.merge(state)
  settled.in_doubt = nil
  return settled
end

-- Whether the advance ended at a time that the plan had fixed, or at that time as the status rounds it.
local function is_on_a_look(rig, step, age)
  local procedure = rig.judge.procedure
  if procedure.withdraw_age and age >= procedure.withdraw_age * (1 - timeline.TOLERANCE) then return true end
  local every = procedure.check_every or procedure.stop_time
  if not every then return false end
  local asked = (rig.clock / every * (1 + timeline.TOLERANCE)) // 1 * every - (rig.clock - step)
  return asked > 0 and (are_equal(rig.clock, rig.clock - step + asked) or step == format.rounded_up(asked, 4))
end

local function after_failure(state, rig, event)
  local step, age, judge = state.step, event.time, rig.judge
  local is_harmless = not step
    or step <= timeline.NEARLY_EXACT * age
    or judge.is_same_outcome and judge.is_same_outcome(math.max(0, age - step), age)
  local sign = state.has_failure and "together"
    or step and (is_on_a_look(rig, step, age) and "on_a_look" or are_equal(step, state.step_before) and "equal_steps")
  local after = without_doubt(state, "together")
  after.has_failure = true
  if is_harmless then return after end
  if sign then return counting(after, event.unit, sign) end
  after.in_doubt = event.unit
  return after
end

--- Returns the updated record of the operator's habits, after one more event has been entered in the timeline.
---@param state Habits
---@param rig Timeline
---@param event Event
---@return Habits
function habits.after(state, rig, event)
  if event.has_no_age then return after_failure(state, rig, event) end
  if event.event == "found" and state.in_doubt then return without_doubt(state, "together") end
  if event.event ~= "advance" or event.time == 0 then return state end
  local after = without_doubt(state, are_equal(event.time, state.step) and "equal_steps")
  after.step, after.step_before, after.has_failure = event.time, state.step, nil
  return after
end

return habits
