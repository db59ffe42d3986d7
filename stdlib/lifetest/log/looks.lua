-- When a test is judged. A "look" is one moment at which the judge weighs all the units, and the first look that
-- reaches a decision fixes the verdict.
local core = require "lifetest.core"
local journal = require "lifetest.log.journal"
local tables = require "lifetest.base.tables"
local visits = require "lifetest.log.visits"

local looks = {}

--- Times that differ by no more than this share are the same time.
looks.TOLERANCE = 1e-9
local TOLERANCE = looks.TOLERANCE

--- Whether looks must wait. They do while a later reading shows that a unit is younger than the clock makes it, and
--- while a failure shows that time has passed which has not been entered for all units.
--- The "horizon" is the time on the clock that such a failure implies.
---@param rig Timeline
---@return boolean
function looks.are_held(rig)
  if rig.open_holds > 0 then return true end
  if rig.clock >= rig.horizon * (1 - TOLERANCE) then return false end
  if rig.judge.procedure.inspect_every and rig.horizon_step == math.huge then return true end
  for unit in pairs(rig.running) do
    if unit.read_at < rig.horizon_step then return true end
  end
  return false
end

--- A procedure as the core's rules take it, in two forms: one for a batch that is still being loaded, and one for any
--- other time.
---@param procedure RunProcedure
---@return { loading: Procedure, running: Procedure }
function looks.rules_of(procedure)
  local running = tables.merge(procedure, { stands = procedure.stands or procedure.least_running or 1 })
  return { running = running, loading = tables.merge(running, { in_batches = false }) }
end

-- The units that count towards the procedure's limit.
local function units_used(rig)
  local replaced = rig.judge.procedure.replaces_withdrawn and rig.count.cut_short or 0
  return #rig.units - replaced
end

--- How many units the procedure wants started now.
---@param rig Timeline
---@return integer
function looks.vacancies(rig)
  if rig.judge.vacancies then return rig.judge.vacancies(rig) end
  local is_loading = rig.count.running > 0 and rig.clock <= rig.units[#rig.units].since
  return core.vacancies(is_loading and rig.rules.loading or rig.rules.running, rig.count.running, units_used(rig))
end

local function has_ended(rig)
  local count, clock = rig.count, rig.clock + visits.slack(rig.judge.procedure)
  return core.has_ended(rig.rules.running, count.running, units_used(rig), count.failed, clock)
end

local function look(rig, clock, is_last)
  if rig.skips_looks or rig.open_holds > 0 then return end
  local standing = rig.judge.weigh(rig, clock, is_last)
  if standing.decision ~= "accept" and standing.decision ~= "reject" then return end
  standing.clock = clock
  journal.set(rig, rig, "verdict", standing)
end

--- Takes a look if one is wanted, is overdue, or the test has ended. While looks are held, it is put off.
---@param rig Timeline
---@param is_wanted boolean?
function looks.take_now(rig, is_wanted)
  local is_last = has_ended(rig)
  if rig.verdict or not (is_wanted or is_last or rig.is_look_due) then return end
  local is_held = looks.are_held(rig)
  if is_held ~= (rig.is_look_due or false) then journal.set(rig, rig, "is_look_due", is_held) end
  if not is_held then look(rig, math.min(rig.clock, rig.judge.procedure.stop_time or math.huge), is_last) end
end

--- The time of the first scheduled look after `from`, and not after `to`, that would decide if no unit failed. It is
--- infinite if there is none.
---@param rig Timeline
---@param from number
---@param to number
---@return number
function looks.first_deciding(rig, from, to)
  local every = rig.judge.procedure.check_every --[[@as number]]
  local first = (math.floor(from / every * (1 + TOLERANCE)) + 1) * every
  return first <= to * (1 + TOLERANCE) and rig.judge.deciding_look(rig, first, every, to * (1 + TOLERANCE)) or math.huge
end

--- Whether the schedule has a look after `from`, and not after `to`.
---@param procedure Procedure
---@param from number
---@param to number
---@return boolean
function looks.is_scheduled(procedure, from, to)
  local every = procedure.check_every
  return every ~= nil and to / every * (1 + TOLERANCE) // 1 > from / every * (1 + TOLERANCE) // 1
end

local function take_scheduled(rig, from, to)
  if rig.verdict or rig.skips_looks or not rig.judge.procedure.check_every then return end
  local deciding = looks.first_deciding(rig, from, to)
  if deciding < math.huge then look(rig, deciding, false) end
end

-- A rig that is inspected is judged at the visit that ends the advance, and at any earlier visits that it passes.
local function pass_visits(rig, to)
  local procedure, from = rig.judge.procedure, math.max(rig.clock, math.min(rig.horizon, to))
  local slack, number = visits.slack(procedure), visits.number_at(procedure, to)
  local was_at = rig.clock
  take_scheduled(rig, from + slack, number and to - 2 * slack or to)
  if procedure.is_continuous and not rig.verdict and rig.count.running > 0 then
    local accepts_at = from + rig.judge.wait_to_accept(rig, from)
    local visit = -(-accepts_at * (1 - TOLERANCE) // procedure.inspect_every) * procedure.inspect_every
    if visit > from + slack and visit < to - slack then look(rig, visit, false) end
  end
  journal.set(rig, rig, "clock", to)
  if number then journal.set(rig, rig.visit_times, number, to) end
  local is_due = procedure.is_continuous or looks.is_scheduled(procedure, math.max(was_at, to - 2 * slack), to + slack)
  looks.take_now(rig, number and is_due)
end

--- Moves the clock on to a time, and takes each look on the way.
---@param rig Timeline
---@param to number
function looks.pass_time(rig, to)
  local procedure, from = rig.judge.procedure, rig.clock
  if procedure.inspect_every then return pass_visits(rig, to) end
  take_scheduled(rig, looks.are_held(rig) and rig.horizon * (1 - 2 * TOLERANCE) or from, to)
  local was_decided = rig.verdict
  journal.set(rig, rig, "clock", to)
  looks.take_now(rig, procedure.is_continuous)
  -- A test that is watched all the time accepted at the moment when it reached its bound.
  if procedure.is_continuous and not was_decided and rig.verdict and rig.verdict.decision == "accept" then
    local start = math.max(from, math.min(rig.horizon, to))
    look(rig, math.min(to, start + rig.judge.wait_to_accept(rig, start)), false)
  end
end

return looks
