-- Gives a run its test and its log. A log in which an event stands holds the test, and the run takes it from there.
-- Otherwise the test is the one that was given, and it is written at the head of the log.
local design = require "lifetest.run.design"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local header = require "lifetest.run.header"
local log = require "lifetest.log"
local log_events = require "lifetest.log.events"
local makers = require "lifetest.run.makers"
local overall = require "lifetest.design.rig.overall"
local recording = require "lifetest.run.recording"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local warnings = require "lifetest.base.warnings"

---@class RunTerms: StatedAims what a plan states when it has not designed its test
---@field undesigned any a test that has no bounds yet, and that stands for the other fields
---@field resolved Hypotheses?
---@field settings table<string, any>?

---@class RunRequest what a run is opened with. It may have a test, or only what is stated, or neither.
---@field test any
---@field stands integer?
---@field inspect_every number?
---@field stated RunTerms?
---@field time_unit string?
---@field kind string? the kind of test that a plan would choose if none had begun
---@field settings table<string, any>? how a plan chose the test, by the names of the log's rows
---@field assumption (fun(): string?)? what the risks take for granted, for a log that does not say

local opening = {}

local WORDS_FOR = {
  test = "the kind of test",
  unit_cost = "the cost of a unit",
  time_cost = "the cost of time",
  setup_cost = "the cost of setting up",
  most_stands = "the stands on offer",
  most_units = "max_units",
  procedure = "the procedure",
}

local function terms_of(request) return request.stated or request.test and request.test._stated end

-- The rows for all that the request states.
local function stated_rows(request, maker)
  local terms = terms_of(request)
  maker = maker
    or terms and terms.undesigned and makers.of_test(terms.undesigned, request.stands, request.inspect_every)
  return header.joined(
    maker and maker.design or {},
    terms and header.of_terms(terms) or {},
    header.rows(tables.merge(request.settings, { inspect_every = request.inspect_every, stands = request.stands }))
  )
end

local function estimated_ranges(request)
  local names, terms = {}, terms_of(request) or request.test or {}
  for _, part in ipairs(terms.h1 and terms.h1._parts or {}) do
    for _, range in ipairs(part.ranges) do
      names[range.name] = range.interval and true
    end
  end
  return names
end

-- The overall risks are those of the bounds in use, and not of the test as it was designed.
local function take_doubts_from_test(run, test, judge)
  local row = test.row or {}
  run.assumption = test.assumption or test._doubt and test._doubt.assumption or row.assumption
  if test.overall_confidence then
    run.overall_risks = { consumer = 1 - test.overall_confidence }
  elseif test._doubt and judge.study then
    test._overall = test._overall or {}
    local key = ("%s %s %s"):format(judge.bounds, judge.procedure.stands, judge.procedure.inspect_every)
    test._overall[key] = test._overall[key] or overall.risks(test._doubt, judge.study, judge.simulated)
    run.overall_risks = test._overall[key]
  elseif run.assumption then
    run.overall_risks = row.overall_risks
  end
end

local function take_given_test(run, request, maker)
  local judge = maker.make()
  take_doubts_from_test(run, request.test, judge)
  run._header_rows = function()
    local doubts = header.rows { assumption = run.assumption, overall_risks = run.overall_risks }
    return header.joined(stated_rows(request, maker), doubts, maker.calibration(judge))
  end
  run.kind, judge.takes_repaired_units = header.text(maker.design, "test"), design.is_of_mtbf(request.test)
  if request.test.max_units and not judge.procedure.max_units then
    local text = "max_units = %s forces no decision here. It does with stands, and exact bounds."
    result.warn(run, "max_units_unused", text, request.test.max_units)
  end
  return judge
end

local function refuse_changed_terms(run, logged, stated, request)
  local changed = (request.test or request.stated) and header.changed_term(logged, stated, estimated_ranges(request))
  if not changed then return end
  errors.fail(
    "log_mismatch",
    "log_file %s: it belongs to another design: its test began with %s %s, and this one has %s. The hypotheses and "
      .. "risks cannot change once a test has begun. To go on, restore them. For a new test, choose another name",
    run.log_file,
    changed.name,
    changed.logged,
    changed.stated
  )
end

local function note_differences(run, differences)
  run.differences = differences
  warnings.remove(run._standing_warnings, "test_kept")
  if not differences[1] then return end
  local clauses = tables.map(
    differences,
    function(each)
      return format.fill("%s was %s, and is now %s", WORDS_FOR[each.name] or each.name, each.logged, each.stated)
    end
  )
  local text = "The run keeps the test that it began with, although what is stated has changed: %s."
  warnings.add(run._standing_warnings, "test_kept", format.fill(text, table.concat(clauses, "; ")))
end

-- A row of a comparison has its procedure already, so that can be compared with the log's at no cost.
local function rows_to_compare(request, maker)
  local is_planned = types.class_of(request.test) == "planned_test"
  local procedure = is_planned and maker.calibration(maker.make()) or {}
  return header.joined(header.rows { test = request.kind }, stated_rows(request, maker), procedure)
end

local function take_logged_test(run, request, maker, contents)
  local rows, stated = contents.header, rows_to_compare(request, maker)
  refuse_changed_terms(run, rows, stated, request)
  note_differences(run, (request.test or request.stated) and header.differences(rows, stated) or {})
  local is_given = maker
    and not header.differences(rows, stated_rows({ inspect_every = request.inspect_every }, maker))[1]
  local judge = is_given and maker.make(contents.calibration, run.log_file)
    or makers.restored_judge(contents, run.log_file, request.test)
  run._header_rows = function() return rows end
  local is_whole, logged = pcall(design.of_rows, rows, judge.procedure)
  if not is_whole then design.refuse_damaged(run.log_file) end
  run.kind, run.design, judge.takes_repaired_units = logged.kind, logged, design.is_of_mtbf(logged)
  logged.requirement = logged.requirement or (terms_of(request) or {}).requirement
  if contents.format > 3 then
    run.assumption, run.overall_risks = header.text(rows, "assumption"), header.numbers(rows, "overall_risks")
  elseif is_given then
    take_doubts_from_test(run, request.test, judge)
  else
    run.assumption = request.assumption and request.assumption() or ((request.test or {})._doubt or {}).assumption
  end
  return judge
end

local function warn_of_overall_risks(run, judge)
  local stated = run.overall_risks and run.overall_risks.producer and run.design
  if stated and stated.producer_risk then
    local risks = { producer = stated.producer_risk, consumer = stated.consumer_risk }
    overall.warn(run, { assumption = run.assumption }, run.overall_risks, risks)
  elseif judge.study and not run.overall_risks and (rawget(run, "test") or {})._doubt then
    overall.warn(run, { assumption = run.assumption }, nil, judge.study)
  end
end

local function maker_for(request)
  return request.test and makers.of_test(request.test, request.stands, request.inspect_every)
end

--- Sets up the run's judge and timeline, and plays the events of its log. It does nothing, and returns false, if the
--- request has no test and no event stands in the log.
---@param run TestRun
---@param request RunRequest
---@return boolean
function opening.open(run, request)
  if not (request.test or run.log_file and log.exists(run.log_file)) then return false end
  local maker, opened, contents, stored = maker_for(request), nil, nil, nil
  if run.log_file then
    opened, contents, stored = log.load(run.log_file, log_events.LAYOUT)
  end
  local _ <close> = log.closing_on_error(opened)
  local has_begun = contents and contents.records[1] ~= nil
  if not (has_begun or maker) then
    log.close(opened)
    return false
  end
  run.warnings = {}
  run._standing_warnings, run.differences, run.has_new_log = run.warnings, {}, opened and not has_begun
  local judge = has_begun and take_logged_test(run, request, maker, contents) or take_given_test(run, request, maker)
  recording.begin(run, judge, contents)
  if opened and contents and stored and not has_begun then
    log.begin(opened, log_events.LAYOUT, run._header_rows(), contents, stored)
  end
  warn_of_overall_risks(run, judge)
  run._log = opened
  return true
end

--- Notes how a test that was designed after the run had resumed differs from the one that the run keeps.
---@param run TestRun
---@param request RunRequest
function opening.compare(run, request)
  note_differences(run, header.differences(run._header_rows(), rows_to_compare(request, maker_for(request))))
  local judge = run._timeline.judge
  if run.assumption and not run.overall_risks and run._log.version == 3 and request.test._doubt and judge.simulated then
    run.overall_risks = overall.risks(
      request.test._doubt,
      tables.merge(judge.study, { size = request.test._study.size }),
      judge.simulated
    )
  end
end

return opening
