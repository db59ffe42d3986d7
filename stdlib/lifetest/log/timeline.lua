-- What happened on a rig, as a list of steps in the order in which they happened. Every change goes through a journal,
-- so the timeline can be taken back to any earlier step and played again.
local journal = require "lifetest.log.journal"
local looks = require "lifetest.log.looks"
local visits = require "lifetest.log.visits"

---@class RigUnit
---@field name string|number as it was given
---@field key string the name as text
---@field index integer its place in the order of starting
---@field stand integer
---@field group string?
---@field age number its age when the clock read `since`, or its age at its end
---@field since number
---@field lead number how far its own counter has run ahead of the clock
---@field read_at integer the step at which its age was last known for sure
---@field ended Step? the step that ended it
---@field event Event? the entry that started it

---@class Step
---@field kind "start"|"advance"|"hold"|"counter"|"finish"
---@field unit RigUnit?
---@field time number? the length of an advance, the clock's time at the end of a hold, or an age
---@field to number? for a finish, the latest age at which the unit can have failed; infinite for a withdrawal
---@field mode string?
---@field event Event? for a finish, the entry. Its ages may be closer together than those that the test is judged by.
---@field began number? for an advance, the clock's time before the entry that it is a part of
---@field empty integer? for an advance, how many stands the operator knew to be empty
---@field ends_hold boolean?

---@class RigCounts
---@field running integer
---@field failed integer
---@field withdrawn integer
---@field cut_short integer units that were withdrawn early, before the verdict
---@field intervals integer failures whose age is known only roughly
---@field off_schedule integer failures that were not found at the next planned visit
---@field leading integer running units whose counters are ahead of the clock
---@field stand_time number the time that the procedure wanted units to run, summed over the stands
---@field idle_time number the part of that time in which a stand stood empty or still

---@class Timeline
---@field judge Judge
---@field rules { loading: Procedure, running: Procedure }
---@field clock number
---@field units RigUnit[]
---@field by_name table<string, RigUnit>
---@field running table<RigUnit, boolean>
---@field occupied table<integer, boolean> by stand
---@field lowest_free integer the first stand with no unit
---@field cohorts table<number, integer> the running units, counted by the clock's time at their age 0
---@field count RigCounts
---@field evidence any the judge's sum over the units that have ended
---@field verdict Standing? the look that decided, with its `clock`
---@field horizon number no look is taken before this time, while some unit's age is in doubt
---@field horizon_step number an age is in doubt unless it was read after this step
---@field open_holds integer how many counter readings that are still to be played show that a unit stood still by now
---@field is_look_due boolean? a look was put off until the horizon
---@field skips_looks boolean? the steps being played are known to decide nothing
---@field takes_late_entries boolean? the entry being played stands in a log, so even a verdict does not refuse it
---@field visit_times table<number, number> the time that was entered for each visit, by its number
---@field advanced_from number? the clock's time before the last advance that was entered
---@field has_counters boolean? some unit's own counter was read, so ages need not keep step with the clock
---@field has_overrun boolean? a unit ran well past the age of withdrawal
---@field steps Step[]
---@field marks integer[] the journal's size before each step
---@field journal any[]
---@field journal_size integer

local timeline = {
  TOLERANCE = looks.TOLERANCE,
  is_held = looks.are_held,
  vacancies = looks.vacancies,
  deciding_look = looks.first_deciding,
}

--- The age of a failure counts as exact if it is known to within this share.
timeline.NEARLY_EXACT = 0.01

local TOLERANCE, set = looks.TOLERANCE, journal.set
-- A unit may be withdrawn late by this share of its age.
local OVERRUN = 0.05

---@param judge Judge
---@return Timeline
function timeline.new(judge)
  return {
    judge = judge,
    rules = looks.rules_of(judge.procedure),
    clock = 0,
    units = {},
    by_name = {},
    running = {},
    occupied = {},
    cohorts = {},
    count = {
      running = 0,
      failed = 0,
      withdrawn = 0,
      cut_short = 0,
      intervals = 0,
      off_schedule = 0,
      leading = 0,
      stand_time = 0,
      idle_time = 0,
    },
    lowest_free = 1,
    horizon = 0,
    horizon_step = 0,
    open_holds = 0,
    visit_times = {},
    steps = {},
    marks = {},
    journal = {},
    journal_size = 0,
  }
end

local function add(self, name, amount) set(self, self.count, name, self.count[name] + amount) end

---@param self Timeline
---@param unit RigUnit
---@return number
function timeline.age_of(self, unit) return unit.ended and unit.age or unit.age + (self.clock - unit.since) end

local function count_in_cohort(self, unit, amount)
  local origin = unit.since - unit.age
  local count = (self.cohorts[origin] or 0) + amount
  set(self, self.cohorts, origin, count > 0 and count or nil)
end

local function set_age(self, unit, age, lead)
  if (lead > 0) ~= (unit.lead > 0) then add(self, "leading", lead > 0 and 1 or -1) end
  set(self, unit, "age", age)
  set(self, unit, "since", self.clock)
  set(self, unit, "lead", lead)
end

--- The clock's time at the next visit to a rig that has `inspect_every`.
---@param self Timeline
---@return number
function timeline.next_visit(self) return visits.next_after(self.judge.procedure, self.clock) end

--- How far short of the age of withdrawal a unit may be taken off. Visits are not punctual, but a test that judges
--- each unit by its own age needs the whole of that age.
---@param self Timeline
---@return number
function timeline.withdrawal_slack(self)
  return self.judge.is_by_own_ages and 0 or 2 * visits.slack(self.judge.procedure)
end

--- The time until a unit reaches the age of withdrawal. It is 0 if one has.
---@param self Timeline
---@return number
function timeline.time_to_withdrawal(self)
  local age, earliest = self.judge.procedure.withdraw_age, math.huge
  if not age then return math.huge end
  for origin in pairs(self.cohorts) do
    earliest = math.min(earliest, origin)
  end
  local left = earliest + age - self.clock
  return left > TOLERANCE * math.max(age, self.clock) and left or 0
end

local STEPS = {}

function STEPS.start(self, step)
  local unit = step.unit
  unit.lead = 0
  set_age(self, unit, 0, 0)
  set(self, unit, "read_at", #self.steps)
  set(self, self.units, unit.index, unit)
  set(self, self.by_name, unit.key, unit)
  set(self, self.running, unit, true)
  set(self, self.occupied, unit.stand, true)
  while self.occupied[self.lowest_free] do
    set(self, self, "lowest_free", self.lowest_free + 1)
  end
  count_in_cohort(self, unit, 1)
  add(self, "running", 1)
end

-- Adds the time from `from` to `to` to the totals of stand time and idle time. Before the horizon (see looks.are_held),
-- a stand whose unit failed is not counted as idle, since the failure had not yet happened or been found.
local function count_stand_time(self, from, to, known_empty)
  local vacancies, held = looks.vacancies(self), math.max(0, math.min(self.horizon, to) - from)
  local idle = known_empty * held + vacancies * (to - from - held)
  add(self, "stand_time", (self.count.running + vacancies) * (to - from))
  if idle > 0 then add(self, "idle_time", idle) end
end

function STEPS.advance(self, step)
  local procedure, from = self.judge.procedure, self.clock
  if self.count.running == 0 and from >= self.horizon then return end
  if step.time > 0 then set(self, self, "advanced_from", step.began or from) end
  local was_decided, until_withdrawal = self.verdict, timeline.time_to_withdrawal(self)
  local empty_before = self.count.idle_time
  count_stand_time(self, from, was_decided and from or from + step.time, step.empty or 0)
  looks.pass_time(self, from + step.time)
  if was_decided then return end
  -- What happened after the verdict is no part of the test.
  local counted = self.verdict and self.verdict.clock - from or step.time
  if counted < step.time then
    add(self, "idle_time", (empty_before - self.count.idle_time) * (1 - counted / step.time))
  end
  if counted - until_withdrawal > OVERRUN * (procedure.withdraw_age or 0) + timeline.withdrawal_slack(self) then
    set(self, self, "has_overrun", true)
  end
end

function STEPS.hold(self, step)
  set(self, self, "open_holds", self.open_holds + 1)
  set(self, self, "horizon", math.max(self.horizon, step.time))
  set(self, self, "horizon_step", math.huge)
  -- A scheduled look that is put off is made up for. A test that had none in that time must not be judged early.
  local procedure = self.judge.procedure
  if looks.is_scheduled(procedure, self.clock, step.time) then set(self, self, "is_look_due", true) end
end

-- Once every unit's counter is ahead of the clock, the clock moves up to the slowest of them. The result says whether
-- it passed a scheduled look.
local function catch_up(self)
  if self.count.running == 0 or self.count.leading < self.count.running then return false end
  local least, ages, before = math.huge, {}, self.clock
  for unit in pairs(self.running) do
    least, ages[unit] = math.min(least, unit.lead), timeline.age_of(self, unit)
    count_in_cohort(self, unit, -1)
  end
  if not self.verdict then count_stand_time(self, before, before + least, 0) end
  set(self, self, "clock", before + least)
  for unit, age in pairs(ages) do
    set_age(self, unit, age, unit.lead - least > TOLERANCE * self.clock and unit.lead - least or 0)
    count_in_cohort(self, unit, 1)
  end
  return looks.is_scheduled(self.judge.procedure, before, self.clock)
end

-- Looks begin again only when the last of the readings that hold them is in. Until then, some unit is still credited
-- with time that it did not run.
local function end_hold(self)
  set(self, self, "open_holds", self.open_holds - 1)
  if self.open_holds == 0 then set(self, self, "horizon", self.clock) end
end

function STEPS.counter(self, step)
  local unit = step.unit
  if step.ends_hold then end_hold(self) end
  if unit.ended then return looks.take_now(self) end -- a late entry has shown that it had ended by then
  set(self, self, "has_counters", true)
  local lost = timeline.age_of(self, unit) - unit.lead - step.time
  if lost > 0 and not self.verdict then add(self, "idle_time", lost) end
  count_in_cohort(self, unit, -1)
  set_age(self, unit, step.time, math.max(0, unit.lead + step.time - timeline.age_of(self, unit)))
  set(self, unit, "read_at", #self.steps)
  count_in_cohort(self, unit, 1)
  looks.take_now(self, catch_up(self) or self.judge.procedure.is_continuous)
end

-- Counts the ways in which a unit's end differs from what the procedure expects.
local function count_irregular_end(self, step)
  local procedure = self.judge.procedure
  if step.to == math.huge then
    local planned_age = (procedure.withdraw_age or math.huge) * (1 - 1e-6) - timeline.withdrawal_slack(self)
    if step.time < planned_age and not self.verdict then add(self, "cut_short", 1) end
  elseif procedure.inspect_every then
    local origin = self.clock - timeline.age_of(self, step.unit)
    if not visits.are_consecutive(procedure, origin + step.time, origin + step.to) then add(self, "off_schedule", 1) end
  elseif step.to - step.time > timeline.NEARLY_EXACT * step.to then
    add(self, "intervals", 1)
  end
end

function STEPS.finish(self, step)
  local unit, procedure, is_failure = step.unit, self.judge.procedure, step.to < math.huge
  -- A unit that ends ahead of the clock shows that time has passed which the other units have not been credited with.
  local ahead = (is_failure and step.to or step.time) - timeline.age_of(self, unit) + unit.lead
  if is_failure and ahead > TOLERANCE * step.to then
    local is_open = step.to > step.time or self.horizon > self.clock and self.horizon_step == math.huge
    set(self, self, "horizon", math.max(self.horizon, self.clock + ahead))
    set(self, self, "horizon_step", is_open and math.huge or #self.steps)
  end
  count_irregular_end(self, step)
  count_in_cohort(self, unit, -1)
  set_age(self, unit, step.time, 0)
  set(self, unit, "ended", step)
  set(self, self.running, unit, nil)
  set(self, self.occupied, unit.stand, nil)
  set(self, self, "lowest_free", math.min(self.lowest_free, unit.stand))
  set(self, self, "evidence", self.judge.add(self.evidence, step.time, step.to, unit.group))
  add(self, "running", -1)
  add(self, is_failure and "failed" or "withdrawn", 1)
  looks.take_now(self, catch_up(self) or procedure.checks_events or procedure.is_continuous)
end

---@param self Timeline
---@param step Step
function timeline.push(self, step)
  local count = #self.steps + 1
  self.marks[count] = self.journal_size
  self.steps[count] = step
  STEPS[step.kind](self, step)
end

--- Takes the last step back, and gives it.
---@param self Timeline
---@return Step
function timeline.pop(self)
  journal.restore(self, self.marks[#self.steps])
  return table.remove(self.steps)
end

--- Where the test stands: at the look that decided, or else now.
---@param self Timeline
---@return Standing
function timeline.standing(self) return self.verdict or self.judge.weigh(self, self.clock, false) end

return timeline
