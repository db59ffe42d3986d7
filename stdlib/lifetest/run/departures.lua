-- The ways in which a run has left its plan, so that the planned risks may no longer hold.
local format = require "lifetest.base.format"

---@class Departure
---@field code string
---@field text string
---@field count integer? of the units that it concerns
---@field share number? of the stands' time that was lost

local departures = {}

-- Changing a unit takes a little time, so the stands may be empty for this share of the test.
local IDLE_ALLOWED = 0.02

local SIGNS = {
  on_a_look = "exactly at a planned look",
  together = "at the same moment as another",
  equal_steps = "after steps of equal length",
}

local function found_at_visits(seen)
  local text = format.fill(
    "%s with no age %s plainly found at a visit: unit %s was entered as failing %s. Such a unit is credited with "
      .. "time that it did not run, which favours a bad product. Enter a failure that you find as `found UNIT`, and "
      .. "give a rig that is seen only at visits `inspect_every`.",
    format.count(seen.count, "failure"),
    seen.count == 1 and "was" or "were",
    tostring(seen.first.unit),
    SIGNS[seen.first.sign]
  )
  return { code = "found_at_visit", text = text, count = seen.count }
end

-- With a constant failure rate, or any test in total time, it does not matter which units supply the time or when.
local function counts_only_total_time(judge) return judge.procedure.is_continuous end

-- Each check gives a departure, or nil.
local CHECKS = {
  function(rig)
    local procedure, count = rig.judge.procedure, rig.count
    local is_timed = procedure.check_every
      or procedure.stop_time
      or procedure.stop_failures
      or procedure.checks_events and (procedure.stands or 1) > 1
    if not is_timed or counts_only_total_time(rig.judge) or count.idle_time <= IDLE_ALLOWED * count.stand_time then
      return nil
    end
    local share = math.min(1, count.idle_time / count.stand_time)
    local text = "Stands were empty or still for %s of the time that the plan has them running."
    return { code = "empty_stands", text = format.fill(text, format.percent(share, 2)), share = share }
  end,
  function(rig)
    local count = rig.count.cut_short
    if count == 0 or counts_only_total_time(rig.judge) then return nil end
    local text = format.fill(
      "%s had to run on by the plan, but %s withdrawn.",
      format.count(count, "unit"),
      count == 1 and "was" or "were"
    )
    return { code = "unplanned_withdrawal", text = text, count = count }
  end,
  function(rig)
    if not rig.has_overrun then return nil end
    local text = format.say("A unit ran past the age of withdrawal, %s.", rig.judge.procedure.withdraw_age)
    return { code = "late_withdrawal", text = text }
  end,
  function(rig)
    local count = rig.count.intervals
    if count == 0 then return nil end
    local text = "The test was designed for exact failure times, but %s known only to lie between inspections."
    local subject = format.count(count, "failure") .. (count == 1 and " is" or " are")
    return { code = "inexact_failures", text = format.fill(text, subject), count = count }
  end,
  function(rig)
    local count = rig.count.off_schedule
    if count == 0 then return nil end
    local text = "The test was designed for a visit every %s, but %s entered between visits or after a missed one."
    local subject = format.count(count, "failure") .. (count == 1 and " was" or " were")
    return { code = "off_schedule", text = format.say(text, rig.judge.procedure.inspect_every, subject), count = count }
  end,
}

---@param rig Timeline
---@param seen Habits
---@return Departure[]
function departures.of(rig, seen)
  local list = { seen.first and found_at_visits(seen) }
  if rig.judge.departures then
    local own = rig.judge.departures(rig)
    return table.move(own, 1, #own, #list + 1, list)
  end
  for _, check in ipairs(rig.judge.holds_regardless and {} or CHECKS) do
    list[#list + 1] = check(rig)
  end
  return list
end

return departures
