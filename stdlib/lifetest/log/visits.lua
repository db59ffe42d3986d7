-- The schedule of a rig that is inspected at fixed intervals. Visits are due at the multiples of the procedure's
-- `inspect_every` on the rig's clock. Nobody keeps such a schedule to the minute, so a time near a multiple counts as
-- that visit.
local visits = {}

-- A visit may be early or late by this share of the interval.
local SLACK = 0.1

--- How early or late a visit may be. It is 0 for a rig that is watched all the time.
---@param procedure Procedure
---@return number
function visits.slack(procedure) return SLACK * (procedure.inspect_every or 0) end

--- The number of the visit that is due at a time, or nil if the time is between two visits.
---@param procedure Procedure
---@param clock number
---@return number?
function visits.number_at(procedure, clock)
  local number = (clock / procedure.inspect_every + 0.5) // 1
  return math.abs(clock - number * procedure.inspect_every) <= visits.slack(procedure) and number or nil
end

--- The time at which the first visit after `clock` is due.
---@param procedure Procedure
---@param clock number
---@return number
function visits.next_after(procedure, clock)
  return ((clock + visits.slack(procedure)) // procedure.inspect_every + 1) * procedure.inspect_every
end

--- The times of the two visits between which something happened, given that it happened between `from` and `to`.
--- Where a visit was entered, its time is the one entered. The later time is never past both the clock and `to`.
---@param rig Timeline
---@param from number
---@param to number
---@return number earlier
---@return number later
function visits.around(rig, from, to)
  local every = rig.judge.procedure.inspect_every --[[@as number]]
  local rounding = 1e-9 * math.max(to, every)
  local function time_of(number) return rig.visit_times[number] or number * every end
  local first, last = from // every + 1, math.max(0, to // every - 1)
  for _ = 1, 3 do
    if first > 0 and time_of(first) > math.min(from + rounding, to - rounding) then first = first - 1 end
    if time_of(last) < to - rounding then last = last + 1 end
  end
  return time_of(first), math.min(time_of(last), math.max(rig.clock, to))
end

--- Whether two times are those of a visit and of the very next one.
---@param procedure Procedure
---@param from number
---@param to number
---@return boolean
function visits.are_consecutive(procedure, from, to)
  local first = visits.number_at(procedure, from)
  return first ~= nil and visits.number_at(procedure, to) == first + 1
end

return visits
