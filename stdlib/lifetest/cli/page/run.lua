-- The place "Run a test". Each request opens the test from its log, as the program does for each --record.
local blocks = require "lifetest.render.blocks"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local log_text = require "lifetest.log.text"
local paths = require "lifetest.base.paths"
local plans = require "lifetest.plan"
local render = require "lifetest.render"
local reports = require "lifetest.cli.page.reports"
local run_report = require "lifetest.run.report"
local run_views = require "lifetest.run.view"
local runs = require "lifetest.run"
local scorecard_views = require "lifetest.run.scorecard_view"
local scripts = require "lifetest.host.scripts"
local tables = require "lifetest.base.tables"
local warnings = require "lifetest.base.warnings"
local words = require "lifetest.run.words"

--- The files of a test. A log that has begun holds its test, so it needs no plan.
---@class TestFiles
---@field plan_file string?
---@field log_file string

---@class PageEvent as the user typed it
---@field event string
---@field unit string?
---@field time string?
---@field to string?
---@field mode string?
---@field group string?

local page_run = {}

local function plan_in(path)
  local running = tables.map(scripts.run_file(path), function(plan) return plan._sections.test_run and plan or nil end)
  if #running == 1 and running[1]._sections.test_run.log_file then return running[1] end
  return errors.raise(
    '%s must declare one plan with a test run that keeps a log, as in test_run = { log_file = "run.csv" }',
    path
  )
end

--- Finds the plan and the log among some files. `log_given` is the log's present name, and `log_file` the name under
--- which the plan looks for it.
---@param request { names: string[] }
---@return Fields
function page_run.identify(request)
  local logs = tables.map(
    request.names,
    function(name) return log_text.is_log(paths.read(name) or "") and name or nil end
  )
  local plan_files = tables.map(request.names, function(name) return format.lower(name):find("%.lua$") and name end)
  if logs[2] or plan_files[2] then errors.raise("Open one test at a time: one log, and one plan.") end
  if not (logs[1] or plan_files[1]) then
    errors.raise("%s is neither a log that lifetest wrote nor a plan. Data go under Analyse data.", request.names[1])
  end
  local plan = plan_files[1] and plan_in(plan_files[1])
  return {
    title = plan and plan.name or logs[1],
    plan_file = plan_files[1],
    log_given = logs[1],
    log_file = plan and plan._sections.test_run.log_file or logs[1],
  }
end

local function open(request)
  local plan = request.plan_file and plan_in(request.plan_file)
  return plan and plans.test_run(plan) or runs.test_run { log_file = request.log_file }, plan
end

local function event_of(typed)
  return tables.merge(typed, { time = typed.time and words.time(typed.time), to = typed.to and words.time(typed.to) })
end

local function unit_of(unit, context)
  return {
    name = tostring(unit.name),
    stand = unit.stand,
    is_running = unit.state == "running",
    age = blocks.text_of(blocks.time(unit.age, context)),
    group = unit.group,
    points = unit.points and blocks.text_of(scorecard_views.signed(unit.points)),
  }
end

local function details_of(run, context)
  local list = run_views.test_run(run, tables.merge(context, { in_plan = true }))
  local is_drawn, plot = pcall(run.plot, run, { time_unit = context.time_unit })
  list[#list + 1] = run.time > 0 and is_drawn and { plot = plot } or nil
  return reports.of_documents { { warnings = {}, sections = { { blocks = list } } } }
end

-- The last event that stands, in the log's own words, and when it was recorded.
local function last_entry(run)
  local event = run.events[#run.events]
  if not event then return nil end
  local time = event.event == "advance" and format.number(event.time) or nil
  return { text = event.event .. " " .. (time or tostring(event.unit)), recorded = event.recorded }
end

local function status_of(run, plan)
  local context, orders = { time_unit = plan and plan._sections.time_unit }, run.next
  local wait = run.decision == "continue" and orders.wait > 0 and orders.wait < math.huge and orders.wait
  return {
    decision = run.decision,
    headline = run_views.headline(run, context),
    orders = run_views.orders(run, context),
    risks = run_views.risks_sentence(run),
    as_planned = run.as_planned,
    warnings = (plan or run).warnings,
    fingerprint = run.fingerprint,
    time_unit = context.time_unit,
    is_pass_fail = run.is_pass_fail,
    is_inspected = run.inspect_every ~= nil,
    groups = run.kind == "versus" and { "reference", "new" } or nil,
    stands = run.stands,
    units = tables.map(run.units, function(unit) return unit_of(unit, context) end),
    to_start = orders.start,
    to_start_groups = orders.groups,
    to_withdraw = tables.map(orders.withdraw, tostring),
    wait = wait and format.number(format.rounded_up(wait, 4)) or nil,
    event_count = #run.events,
    last_entry = last_entry(run),
    -- The time of a visit is entered before its failures, and they count towards the verdict that it gave.
    may_change = run.inspect_every
      and run.decision ~= "continue"
      and (run.events[#run.events] or {}).event == "advance",
    details = details_of(run, context),
  }
end

--- Records any events, either all or none, and gives the state of the test.
---@param request TestFiles|{ events: PageEvent[] }
---@return Fields
function page_run.record(request)
  local run, plan = open(request)
  if not request.events[1] then return status_of(run, plan) end
  runs.record(run, tables.map(request.events, event_of))
  local status = status_of(plan and plans.test_run(plan) or run, plan)
  status.receipt = run_views.receipt(run)
  return status
end

--- The protocol of a test that has its plan.
---@param request TestFiles
---@return PageReport
function page_run.protocol(request)
  return { html = plan_in(request.plan_file):protocol("html"), tables = {}, warning_codes = {} }
end

--- The final report, or before the verdict the report so far.
---@param request TestFiles
---@return PageReport
function page_run.report(request)
  local run, plan = open(request)
  if plan then return reports.of_plans { plan } end
  return reports.of_documents {
    {
      title = request.log_file,
      about = blocks.facts { { "date", render.today() } },
      lead = run_report.conclusions(run, {}),
      warnings = warnings.copy(warnings.copy({}, run.warnings), run_report.warnings(run)),
      sections = run_report.sections(run, {}, true),
      footer = format.fill("%s. Fingerprint %s", request.log_file, run.fingerprint),
      is_dense = true,
    },
  }
end

return page_run
