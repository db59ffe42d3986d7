-- The place "Plan a test": from the form to a plan, to its ranked tests, and to the protocol of the one that is chosen.
local blocks = require "lifetest.render.blocks"
local code = require "lifetest.base.code"
local comparison_views = require "lifetest.design.compare_plans.view"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local plan_report = require "lifetest.plan.report"
local reports = require "lifetest.cli.page.reports"
local tables = require "lifetest.base.tables"
local test_form = require "lifetest.cli.page.test_form"
local writing = require "lifetest.cli.page.writing"

local planning = {}

-- The plan whose tests were ranked last. It is kept so that choosing another row designs nothing again.
local ranked ---@type { script: string, plan: Plan }?

---@return Fields
function planning.form()
  return { groups = test_form.build().groups, goals = test_form.GOALS, values = test_form.EXAMPLE }
end

local function name_of(values) return (values.name or ""):match("^%s*(.*%S)") or "Life test" end

-- A name for the log that every system accepts.
local function log_name(values)
  local stem = format.lower(name_of(values)):gsub("[^a-z0-9]+", "_"):sub(1, 60):match("^_?(.-)_?$")
  return (stem == "" and "test" or stem) .. "_log.csv"
end

-- A life without its time would be taken for a test of pass or fail.
local function check_goal(values)
  if values.goal == "life" and not (values.time or ""):find("%S") then
    errors.raise("Enter the life at which the reliability is required.")
  end
end

local function script_of(given, test_run)
  local form, filled = test_form.build(), { values = test_form.values_shown(given) }
  check_goal(filled.values)
  local sections, protocol = writing.assignments(form.heading, filled), writing.assignments(form.protocol, filled)
  sections[#sections + 1] = "requirement = " .. writing.block(writing.assignments(form.requirement, filled), "  ")
  sections[#sections + 1] = protocol[1] and "protocol = " .. writing.block(protocol, "  ")
  sections[#sections + 1] = test_run and "test_run = " .. code.lua(test_run)
  return ("plan %s %s\n"):format(code.lua(name_of(given)), writing.block(sections, ""))
end

--- The plan that the form stands for. With the `kind` of a test, the plan runs that test and keeps a log.
---@param request FilledForm|{ kind: string? }
---@return string
function planning.script(request)
  return script_of(request.values, request.kind and { kind = request.kind, log_file = log_name(request.values) })
end

-- The plan, when it has ranked its tests and has chosen none.
local function ranked_plan(values)
  local script = script_of(values, {})
  if not (ranked and ranked.script == script) then
    local plan = reports.run_written(script)[1]
    plan:step()
    ranked = { script = script, plan = plan }
  end
  if ranked.plan.results.test_run then ranked.plan:back() end
  return ranked.plan
end

local function row_of(row, context)
  local function text(cell) return cell and blocks.text_of(cell) end
  return {
    kind = row.kind,
    title = format.capital(row.title),
    instruction = comparison_views.instruction(row, context),
    cost = text(blocks.rounded(row.cost, 4)),
    units = text(blocks.rounded(row.units, 3)),
    most_units = text(row.max_units) or "no limit",
    duration = text(blocks.rounded(row.duration, 4)),
    duration_95 = text(blocks.rounded(row.duration_95, 4)),
    producer_risk = text(blocks.percent(row.risks.producer)),
    consumer_risk = text(blocks.percent(row.risks.consumer)),
  }
end

--- The tests that can be run, cheapest first, and the report that compares them.
---@param request FilledForm
---@return Fields
function planning.rank(request)
  local plan, is_listed = ranked_plan(request.values), {}
  -- A plan names its test by the kind, which stands for the cheapest row of that kind.
  local rows = tables.map(comparison_views.feasible(plan.results.qualify.rows), function(row)
    local is_first = not is_listed[row.kind]
    is_listed[row.kind] = true
    return is_first and row_of(row, plan._sections) or nil
  end)
  local document = plan_report.document(plan, true)
  local shown = comparison_views.requirement_words(plan.results.qualify.requirement, plan._sections)
  return {
    rows = rows,
    title = "Tests that show " .. shown,
    time_unit = plan._sections.time_unit,
    warnings = document.warnings,
    report = reports.of_documents { document },
  }
end

--- The protocol of the ranked test of one kind.
---@param request FilledForm|{ kind: string }
---@return PageReport
function planning.protocol(request)
  local plan = ranked_plan(request.values)
  plan._sections.test_run.kind = request.kind
  return { html = plan:protocol("html"), tables = {}, warning_codes = {} }
end

return planning
