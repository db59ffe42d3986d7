-- Gives each role to the column with the strongest claim. An equal claim, or a claim that is left over, is a doubt.
local candidates = require "lifetest.read.candidates"
local chosen = require "lifetest.read.chosen"
local doubts = require "lifetest.read.doubts"
local problems = require "lifetest.read.problems"
local vocabulary = require "lifetest.read.vocabulary"

local columns = {}

local WORDED, LIKELY, POSSIBLE, ANY = candidates.WORDED, candidates.LIKELY, candidates.POSSIBLE, 0
local NOUNS =
  { started = "start", ended = "end", entry = "entry age", last_seen = "date last seen", inspected = "last inspection" }
local OPTIONS = { inspected = "lower" }

local function best(file, role, least)
  local found = candidates.ranked(role, file.survey, least)[1]
  return found and found.column, found and found.strength
end

local function decide(file, role, least)
  local option = OPTIONS[role] or role
  if file.layout[option] or file.options[option] ~= nil then return end
  local first, second = table.unpack(candidates.ranked(role, file.survey, least))
  if not first then return end
  chosen.assign(file, file.layout, first.column, option)
  local changes, name = { [option] = first.column }, problems.column(file, first.column.index)
  if second and second.strength == first.strength then
    doubts.ask(
      file,
      { [option] = doubts.UNKNOWN },
      "both %s and %s could be the %s",
      name,
      problems.column(file, second.column.index),
      NOUNS[role] or role
    )
    second.column.is_doubted = true
  elseif first.strength < POSSIBLE and file.titles then
    doubts.mention(file, changes, "%s was taken as the %s, since no other column could be", name, NOUNS[role] or role)
  end
  file.strengths[role] = first.strength
end

-- "Start" and "End" might be when a unit went on test and came off. Only an interval has an open end.
local function decide_interval(file)
  local layout, survey = file.layout, file.survey
  local lower, strength = best(file, "lower", LIKELY)
  local upper, other_strength = best(file, "upper", LIKELY)
  if not (layout.lower or layout.upper) and (not lower or strength ~= other_strength) then return end
  local time = best(file, "time", WORDED + 1)
  if not (layout.lower or layout.upper) then
    local is_closed = strength == LIKELY and lower.numbers + upper.numbers == 2 * survey.rows
    -- A survivor has no upper end, so with a status these are most likely R's start and stop.
    local ends = best(file, "status", LIKELY) and { entry = lower, time = upper } or { lower = lower, upper = upper }
    if time then
      doubts.ask(
        file,
        { time = time },
        "there are columns for both a time and an interval. Name time, or lower and upper"
      )
      return
    elseif is_closed then
      doubts.ask(
        file,
        ends,
        "if %s and %s enclose each failure, say so with lower and upper. If each unit was watched from the one to the "
          .. "other, give them as entry and time",
        problems.column(file, lower.index),
        problems.column(file, upper.index)
      )
    end
  end
  if
    strength == LIKELY
    and candidates.holds_day_numbers(lower)
    and upper
    and candidates.holds_day_numbers(upper)
    and not layout.lower
  then
    doubts.mention(
      file,
      { lower = lower, upper = upper },
      "the starts and ends were read as ages. If they are a spreadsheet's day numbers, give them as started and ended"
    )
  end
  decide(file, "lower", LIKELY)
  decide(file, "upper", LIKELY)
end

-- Failures beside suspensions: as times, or as numbers of units if there is a time too.
local function decide_pair(file)
  local function is_there(role)
    local column = best(file, role, LIKELY)
    if file.layout[role] or not column then return file.layout[role] end
    if file.layout.time then return column.whole == column.filled end
    return not candidates.holds_statuses(column)
  end
  if not (is_there("failures") and is_there("suspensions")) then return end
  decide(file, "failures", LIKELY)
  decide(file, "suspensions", LIKELY)
end

local function decide_dates(file)
  local started, ended = best(file, "started", ANY), best(file, "ended", ANY)
  local is_asked = file.layout.started or file.layout.ended or file.options.started or file.options.as_of
  if not is_asked and (not (started and ended) or best(file, "time", POSSIBLE)) then return end
  decide(file, "started", ANY)
  decide(file, "ended", ANY)
  decide(file, "last_seen", LIKELY)
  if not file.layout.ended then doubts.ask(file, { ended = doubts.UNKNOWN }, "no column holds the dates of failure") end
  if not (file.layout.started or file.options.started) then
    doubts.ask(
      file,
      { started = doubts.UNKNOWN },
      "no column holds the dates of start. Name it, or give one date for all units"
    )
  end
  return true
end

local function decide_times(file)
  local layout = file.layout
  if not (layout.time or layout.failures or layout.suspensions or file.options.started) then decide_interval(file) end
  if layout.upper or not (layout.time or layout.failures or layout.suspensions) and decide_dates(file) then return end
  local time = best(file, "time", WORDED + 0.1)
  if not (layout.time or time and not vocabulary.names.failures[time.name]) then decide_pair(file) end
  if layout.time or layout.count or not (layout.failures or layout.suspensions) then
    decide(file, "inspected", LIKELY)
    decide(file, "time", ANY)
    if layout.time and not (layout.status or layout.count or layout.lower) then decide_pair(file) end
  end
  if layout.time or layout.failures or layout.suspensions then return end
  local dated = best(file, "ended", ANY) or best(file, "started", ANY)
  doubts.ask(
    file,
    dated and { ended = dated, started = doubts.UNKNOWN } or { time = doubts.UNKNOWN },
    dated and "there are dates, but no ages. Give the start, as a column or as one date for all units. %s"
      or "it is not clear which column holds the times. %s",
    chosen.listing(file, file.survey)
  )
end

-- "Failed" beside a count can be whether all those units failed, or how many of them did.
local function doubt_numbers_failed(file)
  local layout, survey = file.layout, file.survey
  local status, count = survey[layout.status], survey[layout.count]
  if not (status and count and layout.time) or file.options.status or file.options.failed then return end
  if not vocabulary.names.failures[status.name] or status.whole < status.filled then return end
  local words, as_numbers =
    "%s could say whether all the units of %s failed, or how many of them did", { failures = status, count = count }
  local names = { problems.column(file, status.index), problems.column(file, count.index) }
  if not candidates.holds_statuses(status) then
    layout.status, layout.failures = nil, layout.status
    doubts.ask(
      file,
      as_numbers,
      "%s may be how many units of %s failed at that time, with the rest taken off then. "
        .. 'If they were only found failed then, add layout = "inspected"',
      table.unpack(names)
    )
  elseif not candidates.holds_statuses(count) then
    doubts.mention(
      file,
      { status = status },
      words .. ". It was read as the first; for the second, give failures = %s, count = %s",
      names[1],
      names[2],
      problems.option(file, status.index),
      problems.option(file, count.index)
    )
  end
end

--- Fills file.layout.
---@param file DataFile
function columns.assign(file)
  local layout = file.layout
  chosen.name_columns(file)
  file.strengths = {}
  chosen.assign_all(file)
  decide(file, "entry", LIKELY)
  decide_times(file)
  chosen.check_together(file)
  if layout.failures or layout.suspensions then return end
  decide(file, "status", LIKELY)
  decide(file, "count", LIKELY)
  doubt_numbers_failed(file)
  if layout.time and not (layout.status or layout.failures or layout.mode or file.options.status == false) then
    decide(file, "mode", LIKELY)
    if layout.mode then
      doubts.mention(
        file,
        { mode = file.survey[layout.mode] },
        "a unit with no mode in %s was taken as a survivor",
        problems.column(file, layout.mode)
      )
    end
  end
end

return columns
