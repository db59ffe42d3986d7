-- What happened on a rig, in the order in which it happened, with the looks that its test takes. Every change goes
-- through a journal, so the timeline can be taken back to any earlier step and played again.

---@class RigUnit
---@field name string|number as it was given
---@field key string the name as text
---@field index integer in the order of starting
---@field stand integer
---@field group string?
---@field age number at the clock's time `since`, or at its end
---@field since number
---@field lead number how far its own counter has run ahead of the clock
---@field read_at integer the step at which its age was last known for sure
---@field ended Step? how it ended

---@class Step
---@field kind "start"|"advance"|"hold"|"counter"|"finish"
---@field unit RigUnit?
---@field time number? the length of an advance, the clock's time at the end of a hold, or an age
---@field to number? of a finish: the latest age of the failure, which is infinite for a withdrawal
---@field mode string?
---@field ends_hold boolean?

---@class Timeline
---@field judge Judge
---@field clock number
---@field units RigUnit[]
---@field by_name table<string, RigUnit>
---@field running table<RigUnit, boolean>
---@field occupied table<integer, boolean> by stand
---@field cohorts table<number, integer> the running units, counted by the clock's time at their age 0
---@field count { running: integer, failed: integer, withdrawn: integer, cut_short: integer, intervals: integer,
--- leading: integer }
---@field evidence any the judge's sum over the units that have ended
---@field verdict Standing? the look that decided, with its `clock`
---@field horizon number no look is taken before this time, while some unit's age is in doubt
---@field horizon_step number an age is in doubt unless it was read after this step
---@field is_look_due boolean?
---@field has_idled boolean? time passed while the procedure wanted a unit started or withdrawn
---@field has_overrun boolean? a unit ran well past the age of withdrawal
---@field steps Step[]

local timeline = {}

--- Times that differ by no more than this share are the same time.
timeline.TOLERANCE = 1e-9
local TOLERANCE = timeline.TOLERANCE
-- A unit may be withdrawn late by this share of its age.
local OVERRUN = 0.05

---@param judge Judge
---@return Timeline
function timeline.new(judge)
  return {
    judge = judge,
    clock = 0,
    units = {},
    by_name = {},
    running = {},
    occupied = {},
    cohorts = {},
    count = { running = 0, failed = 0, withdrawn = 0, cut_short = 0, intervals = 0, leading = 0 },
    lowest_free = 1,
    horizon = 0,
    horizon_step = 0,
    steps = {},
    marks = {},
    journal = {},
    journal_size = 0,
  }
end

local function set(self, target, key, value)
  local journal, size = self.journal, self.journal_size
  journal[size + 1], journal[size + 2], journal[size + 3] = target, key, target[key]
  self.journal_size = size + 3
  target[key] = value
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

--- Whether looks are on hold, because the age of some running unit is in doubt.
---@param self Timeline
---@return boolean
function timeline.is_held(self)
  if self.clock >= self.horizon * (1 - TOLERANCE) then return false end
  for unit in pairs(self.running) do
    if unit.read_at < self.horizon_step then return true end
  end
  return false
end

--- How many units the procedure wants started now.
---@param self Timeline
---@return integer
function timeline.vacancies(self)
  local procedure, count = self.judge.procedure, self.count
  if procedure.in_batches and count.running > 0 and self.clock > self.units[#self.units].since then return 0 end
  local used = #self.units - (procedure.replaces_withdrawn and count.cut_short or 0)
  return math.max(
    0,
    math.min(
      (procedure.stands or procedure.least_running or 1) - count.running,
      (procedure.max_units or math.maxinteger) - used
    )
  )
end

--- The time until a unit reaches the age of withdrawal; 0 or less if one has.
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

local function has_ended(self)
  local procedure, count = self.judge.procedure, self.count
  return procedure.stop_time and self.clock >= procedure.stop_time * (1 - TOLERANCE)
    or procedure.stop_failures and count.failed >= procedure.stop_failures
    or count.running == 0 and timeline.vacancies(self) == 0
end

-- The first look that reaches a decision fixes it.
local function look(self, clock, is_last)
  local standing = self.judge.weigh(self, clock, is_last)
  if standing.decision ~= "accept" and standing.decision ~= "reject" then return end
  standing.clock = clock
  set(self, self, "verdict", standing)
end

local function look_now(self, is_wanted)
  local is_last = has_ended(self)
  if self.verdict or not (is_wanted or is_last or self.is_look_due) then return end
  local is_held = timeline.is_held(self)
  if is_held ~= (self.is_look_due or false) then set(self, self, "is_look_due", is_held) end
  if not is_held then look(self, math.min(self.clock, self.judge.procedure.stop_time or math.huge), is_last) end
end

--- The clock's time at the first look by the schedule that comes after `from`, and decides. None is after `to`.
---@param self Timeline
---@param from number
---@param to number
---@return number
function timeline.deciding_look(self, from, to)
  local every = self.judge.procedure.check_every
  local first = (math.floor(from / every * (1 + TOLERANCE)) + 1) * every
  return first <= to * (1 + TOLERANCE) and self.judge.deciding_look(self, first, every, to * (1 + TOLERANCE))
    or math.huge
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

function STEPS.advance(self, step)
  local procedure, from = self.judge.procedure, self.clock
  if self.count.running == 0 and from >= self.horizon then return end
  local to = from + step.time
  local overrun = step.time - timeline.time_to_withdrawal(self)
  local is_late = timeline.vacancies(self) > 0 or overrun > TOLERANCE * to
  if overrun > OVERRUN * (procedure.withdraw_age or 0) and not self.verdict then
    set(self, self, "has_overrun", true)
  end
  if is_late and not self.has_idled and step.time > TOLERANCE * to then set(self, self, "has_idled", true) end
  if procedure.check_every and not self.verdict then
    local deciding =
      timeline.deciding_look(self, timeline.is_held(self) and self.horizon * (1 - 2 * TOLERANCE) or from, to)
    if deciding < math.huge then look(self, deciding, false) end
  end
  local was_decided = self.verdict
  set(self, self, "clock", to)
  look_now(self, procedure.is_continuous)
  -- A test that is watched all the time accepted at the moment when the ratio reached its bound.
  if procedure.is_continuous and not was_decided and self.verdict and self.verdict.decision == "accept" then
    local start = math.max(from, math.min(self.horizon, to))
    look(self, math.min(to, start + self.judge.wait_to_accept(self, start)), false)
  end
end

function STEPS.hold(self, step)
  set(self, self, "horizon", math.max(self.horizon, step.time))
  set(self, self, "horizon_step", math.huge)
  set(self, self, "is_look_due", true)
end

-- Once every unit's counter is ahead of the clock, the clock follows the slowest. Gives whether that passed a look.
local function catch_up(self)
  if self.count.running == 0 or self.count.leading < self.count.running then return false end
  local least, ages, before = math.huge, {}, self.clock
  for unit in pairs(self.running) do
    least, ages[unit] = math.min(least, unit.lead), timeline.age_of(self, unit)
    count_in_cohort(self, unit, -1)
  end
  set(self, self, "clock", before + least)
  for unit, age in pairs(ages) do
    set_age(self, unit, age, unit.lead - least > TOLERANCE * self.clock and unit.lead - least or 0)
    count_in_cohort(self, unit, 1)
  end
  local every = self.judge.procedure.check_every
  return every and self.clock / every * (1 + TOLERANCE) // 1 > before / every * (1 + TOLERANCE) // 1
end

function STEPS.counter(self, step)
  local unit = step.unit
  if unit.ended then return end -- a late entry has shown that it had ended by then
  count_in_cohort(self, unit, -1)
  set_age(self, unit, step.time, math.max(0, unit.lead + step.time - timeline.age_of(self, unit)))
  set(self, unit, "read_at", #self.steps)
  count_in_cohort(self, unit, 1)
  if step.ends_hold then set(self, self, "horizon", self.clock) end
  look_now(self, catch_up(self) or self.judge.procedure.is_continuous)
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
  count_in_cohort(self, unit, -1)
  set_age(self, unit, step.time, 0)
  set(self, unit, "ended", step)
  set(self, self.running, unit, nil)
  set(self, self.occupied, unit.stand, nil)
  set(self, self, "lowest_free", math.min(self.lowest_free, unit.stand))
  set(self, self, "evidence", self.judge.add(self.evidence, step.time, step.to, unit.group))
  add(self, "running", -1)
  add(self, is_failure and "failed" or "withdrawn", 1)
  if is_failure and step.to > step.time then add(self, "intervals", 1) end
  if not is_failure and step.time < (procedure.withdraw_age or math.huge) * (1 - 1e-6) then
    add(self, "cut_short", 1)
  end
  look_now(self, catch_up(self) or procedure.checks_events or procedure.is_continuous)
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
  local journal, mark = self.journal, self.marks[#self.steps]
  for at = self.journal_size - 2, mark + 1, -3 do
    journal[at][journal[at + 1]] = journal[at + 2]
  end
  self.journal_size = mark
  return table.remove(self.steps)
end

--- Where the test stands: at the look that decided, or else now.
---@param self Timeline
---@return Standing
function timeline.standing(self) return self.verdict or self.judge.weigh(self, self.clock, false) end

return timeline
