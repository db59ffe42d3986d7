-- Records a run's events, in its timeline and its log together, and resumes it from the log.
local core = require "lifetest.core"
local entries = require "lifetest.log.entries"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local log = require "lifetest.log"
local log_events = require "lifetest.log.events"
local tables = require "lifetest.base.tables"
local timeline = require "lifetest.log.timeline"

local recording = {}

local function decision_of(rig) return rig.verdict and rig.verdict.decision or "continue" end

local function enter(run, event)
  local rig, n = run._timeline, #run.events + 1
  local before = rig.verdict
  local change = entries.apply(rig, event)
  run.events[n], run._changes[n] = event, change
  if before and decision_of(rig) ~= before.decision then
    run._revisions[#run._revisions + 1] = {
      n = n,
      decision = decision_of(rig),
      text = format.fill(
        "The late entry for %s at age %s changed the verdict from %s, reached at time %s, to %s.",
        errors.show(event.unit),
        event.time,
        before.decision,
        before.clock,
        decision_of(rig)
      ),
    }
  end
end

local function take_back(run)
  local n, revisions = #run.events, run._revisions
  entries.revert(run._timeline, table.remove(run._changes))
  if revisions[1] and revisions[#revisions].n == n then table.remove(revisions) end
  return table.remove(run.events)
end

local function record_all(run, events, done)
  local rig, lines = run._timeline, {}
  for _, event in ipairs(events) do
    local n = #run.events + 1
    if event.event == "undo" then
      if n == 1 then errors.raise("undo: there is no event to take back") end
      n, done[#done + 1] = n - 1, take_back(run)
    else
      enter(run, event)
      done[#done + 1] = true
    end
    lines[#lines + 1] = run._log and log_events.line(n, event, timeline.standing(rig), decision_of(rig))
  end
  if run._log then log.append(run._log, table.concat(lines)) end
end

--- Records all the events or none. No stop can come between the timeline and the log.
---@param run TestRun
---@param events Event[]
---@param refresh fun(run: TestRun) brings the public fields up to date
function recording.record(run, events, refresh)
  core.uninterrupted(function()
    local done = {}
    local is_recorded, failure = pcall(record_all, run, events, done)
    if is_recorded then return refresh(run) end
    for i = #done, 1, -1 do
      if done[i] == true then
        take_back(run)
      else
        enter(run, done[i])
      end
    end
    error(failure, 0)
  end)
end

local function agrees(stored, rig)
  local found, kept = timeline.standing(rig).log_ratio, stored.log_ratio
  return stored.decision == decision_of(rig)
    and (found == kept or found and kept and math.abs(found - kept) <= 1e-4 * (1 + math.abs(kept)))
end

--- Gives the run its timeline: a new one, or that of its log, with the bounds that the log began with.
---@param run TestRun
---@param maker JudgeMaker
function recording.begin(run, maker)
  run.events, run._changes, run._revisions = {}, {}, {}
  if not run.log_file then
    run._timeline = timeline.new(maker.make())
    return
  end
  local judge
  local opened, contents = log.open(run.log_file, log_events.LAYOUT, maker.design, function()
    judge = maker.make()
    return maker.calibration(judge)
  end)
  local _ <close> = log.closing_on_error(opened)
  run._timeline = timeline.new(judge or maker.make(contents.calibration, run.log_file))
  for _, stored in ipairs(contents.records) do
    if not (core.uninterrupted(pcall, enter, run, stored.event) and agrees(stored, run._timeline)) then
      errors.raise(
        "log_file %s: line %s does not agree with the lines before it, so the file was edited. Restore it, and "
          .. "correct an entry with undo",
        run.log_file,
        stored.line
      )
    end
  end
  run._log, run._torn = opened, contents.torn and log_events.torn_warning(run.log_file, contents.torn)
end

--- What the run's entries call for a warning of.
---@param run TestRun
---@return string[]
function recording.warnings(run)
  local rig, list = run._timeline, tables.map(run._revisions, function(revision) return revision.text end)
  local procedure, count = rig.judge.procedure, rig.count
  local is_fixed = not (procedure.is_continuous or procedure.check_every or procedure.checks_events)
  if list[1] and run._revisions[#list].decision ~= decision_of(rig) then
    list[#list] = format.fill("%s Entries since then have made it %s.", list[#list], decision_of(rig))
  end
  list[#list + 1] = run._torn
  if not rig.verdict and timeline.is_held(rig) then
    list[#list + 1] = format.fill(
      "A failure shows that the rig has run %s longer than was entered for the other units. The test is not judged "
        .. "until their time is in: use advance, or running for each.",
      rig.horizon - rig.clock
    )
  end
  if count.intervals > 0 and rig.judge.study and rig.judge.bounds ~= "ville" and not run.test._must_be_wald then
    list[#list + 1] = "Some failures are known only to lie between inspections. The risks are those for exact times, "
      .. "and hold only "
      .. "as far as the inspections are close."
  end
  if rig.has_overrun and rig.judge.study then
    list[#list + 1] = format.fill(
      "A unit ran past the age of withdrawal, %s. The stated risks are those of the test as planned, and may differ.",
      procedure.withdraw_age
    )
  end
  if is_fixed and (count.cut_short > 0 or rig.has_idled and not procedure.stop_failures and procedure.stop_time) then
    list[#list + 1] = "A unit was withdrawn or a stand stood empty, so this test of fixed size has less evidence "
      .. "than planned, and "
      .. "its risks are higher than stated."
  end
  return list
end

return recording
