-- Reports in the form in which the page shows and saves them.
local csv = require "lifetest.render.csv"
local plan_report = require "lifetest.plan.report"
local plans = require "lifetest.plan"
local registry = require "lifetest.base.registry"
local render = require "lifetest.render"
local scripts = require "lifetest.host.scripts"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local warnings = require "lifetest.base.warnings"

---@class PageReport
---@field html string the whole document, as the program would write it
---@field tables { title: string, csv: string }[] its tables in their order, with numbers at full precision
---@field warning_codes string[]

local reports = {}

local function table_of(block)
  if not block.rows then return nil end
  return { title = block.title, csv = csv.render { { warnings = {}, sections = { { blocks = { block } } } } } }
end

---@param documents Document[]
---@return PageReport
function reports.of_documents(documents)
  local report = { html = render.documents(documents, "html"), tables = {}, warning_codes = {} }
  for _, document in ipairs(documents) do
    tables.extend(report.warning_codes, warnings.codes(document.warnings))
    for _, section in ipairs(document.sections) do
      tables.extend(report.tables, tables.map(section.blocks, table_of))
    end
  end
  return report
end

--- Runs what is left of some plans, and reports them.
---@param list Plan[]
---@return PageReport
function reports.of_plans(list)
  return reports.of_documents(tables.map(list, function(plan)
    plans.run_for_report(plan, "html")
    return plan_report.document(plan, true)
  end))
end

---@param results Result[] which belong to no plan
---@param title string? for a result that has none of its own
---@return PageReport
function reports.of_results(results, title)
  return reports.of_documents(tables.map(results, function(value)
    if types.class_of(value) == "plot" then
      return { warnings = {}, sections = { { blocks = { { plot = value } } } } }
    end
    return tables.merge({ title = title }, render.document(value, {}, true))
  end))
end

--- Runs a script that a form has written, and gives its plans. Its errors name no line, since the user wrote none.
---@param script string
---@return Plan[]
function reports.run_written(script) return scripts.run(load(script, "=lifetest/plan", "t", registry.globals)) end

return reports
