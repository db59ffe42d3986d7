-- The form of any analysis, which is made from its declaration alone.
local controls = require "lifetest.cli.page.controls"
local core = require "lifetest.core"
local example_values = require "lifetest.cli.page.examples"
local help = require "lifetest.render.help"
local label_of = require "lifetest.cli.page.labels"
local registry = require "lifetest.base.registry"
local reports = require "lifetest.cli.page.reports"
local subjects = require "lifetest.base.subjects"
local writing = require "lifetest.cli.page.writing"

local analyses = {}

-- These results are only ingredients of an analysis, or have a place of their own in the page. Nor is there a
-- form for typing in data that a file can hold.
local HAS_NO_FORM = { law = true, life_set = true, plan = true, plot = true, protocol = true, test_run = true }
local OWN_FORM = "qualify"

local function is_analysis(declaration)
  local gives_result = declaration.returns and not declaration.returns:find("^table")
  return subjects.home[declaration.name]
    and declaration.name ~= OWN_FORM
    and declaration.fields
    and not declaration.arguments
    and gives_result
    and not HAS_NO_FORM[declaration.returns]
    and not controls.reader_of("lifetest." .. declaration.returns)
end

local function entry_of(declaration, chapter)
  local entry = { name = declaration.name, label = label_of(declaration.name), chapter = chapter.title }
  if declaration.subject:find("^life%.") then entry.label = entry.label .. ": percentiles and plots" end
  for _, control in ipairs(controls.of_fields(declaration.fields)) do
    local reads_file = controls.reads_file(control)
    entry.reads_lives = entry.reads_lives or reads_file and (control.reader or "read_data") == "read_data"
    entry.takes_data = entry.takes_data or reads_file
    entry.needs_data = entry.needs_data or reads_file and control.required
  end
  return entry
end

--- Every analysis that has a form, in the manual's order.
---@return { version: string, analyses: Fields[] }
function analyses.list()
  local list = {}
  for _, chapter in ipairs(subjects.chapters) do
    for _, declaration in ipairs(help.declarations(chapter)) do
      list[#list + 1] = is_analysis(declaration) and entry_of(declaration, chapter) or nil
    end
  end
  return { version = core.version, analyses = list }
end

--- The form of one analysis, filled in from its example. The fields that the example leaves out are folded away.
---@param request { name: string }
---@return Fields
function analyses.form(request)
  local declaration = controls.declaration(request.name)
  local list = controls.of_fields(declaration.fields)
  local values, is_used = example_values(declaration, list), {}
  for path in pairs(values) do
    is_used[path:match("^[^.]+")] = true
  end
  local main, more = { title = "", controls = {} }, { title = "More options", controls = {}, is_folded = true }
  for _, control in ipairs(list) do
    table.insert(
      (control.required or control.kind == "file" or is_used[control.name] or not next(values)) and main.controls
        or more.controls,
      control
    )
  end
  return {
    summary = declaration.summary,
    groups = { main, more.controls[1] and more or nil },
    values = next(values) and values,
  }
end

local function call_of(request)
  local list = controls.of_fields(controls.declaration(request.name).fields)
  return request.name .. " " .. writing.block(writing.assignments(list, request), "")
end

--- The script that a filled form stands for.
---@param request FilledForm|{ name: string }
---@return string
function analyses.script(request) return ("local result = %s\nprint(result)\n"):format(call_of(request)) end

---@param request FilledForm|{ name: string }
---@return PageReport
function analyses.run(request)
  local value = assert(load("return (" .. call_of(request) .. ")", "=lifetest/plan", "t", registry.globals))()
  return reports.of_results({ value }, label_of(request.name))
end

return analyses
