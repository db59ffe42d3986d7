-- The place "Analyse data": how a file is read, the settings of its analysis, and its report. The settings are the
-- program's --set flags, so the page and the program give the same report for a file.
local code = require "lifetest.base.code"
local controls = require "lifetest.cli.page.controls"
local data_plan = require "lifetest.cli.data_plan"
local flags = require "lifetest.cli.data_flags"
local label_of = require "lifetest.cli.page.labels"
local parameters = require "lifetest.plan.parameters"
local registry = require "lifetest.base.registry"
local reports = require "lifetest.cli.page.reports"
local routes = require "lifetest.cli.data_routes"
local subjects = require "lifetest.base.subjects"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"
local warnings = require "lifetest.base.warnings"
local writing = require "lifetest.cli.page.writing"

local data = {}

-- Each group has its title and its flags. A flag that is in no group is shown under the last title.
local GROUPS = {
  { "Analysis", "distribution confidence percentiles reliability_at" },
  { "Judge against a requirement", "required_life required_reliability required_mtbf" },
  { "Accelerated test", "use stress unit law" },
  { "Measurements of wear, drift or fading", "threshold value model path time_scale value_scale" },
  { "Forecast", "horizon warranty" },
  { "Model and method", "analysis method side shape sigma sd minimum_life components limited" },
  { "Heading of the report", "part author date time_unit signature" },
  { "More settings", "" },
}
-- These are other names for flags that the form has.
local SYNONYMS = { family = true, location = true, estimate_location = true }

local HELP = {
  percentiles = "The shares failed, such as 1, 10 for the B1 and B10 lives.",
  reliability_at = "Such as 1000, 5000.",
  required_life = "The time at which the reliability is required.",
  use = "Give this to estimate the life in service from tests at higher stress.",
  stress = "The title of the column that holds the stress.",
  unit = "If the stress is a temperature.",
  threshold = "If the file holds readings over time and not lives: the value at which a unit has failed.",
  value = "The title of the column of readings, if there are several.",
  horizon = "Predict the failures in this much more time.",
  warranty = "Count only failures before this age.",
  shape = "If the Weibull shape is known.",
  sigma = "If the lognormal's sigma is known.",
  sd = "If the normal's is known.",
  minimum_life = 'A time before which no unit fails, or "estimate".',
  time_unit = "Such as hours. Times are never converted.",
}
local PLACEHOLDERS = {
  analysis = "Detect",
  method = "Automatic",
  side = "Both",
  distribution = "Weibull",
  confidence = "95",
  required_reliability = "90",
}
local CHOICES = {
  analysis = routes.NAMES,
  model = { "paths", "wiener", "gamma", "destructive" },
  path = { "linear", "saturating" },
  time_scale = { "linear", "sqrt", "log" },
  value_scale = { "linear", "log" },
}
local PERCENTAGES = { confidence = true, required_reliability = true }

local function functions_of(home) return controls.names_accepted(types.name_in(home, "")) end

local function choices_of(name)
  local homes = { distribution = "life.distribution", unit = "life.temperature", law = "life.law" }
  return homes[name] and functions_of(homes[name])
    or name == "method" and { "likelihood", "fisher", "bootstrap", "calibrated", "rank_x", "rank_y", "kaplan_meier" }
    or CHOICES[name]
    or name == "side" and { "both", "lower", "upper" }
    or (name == "limited" or name == "signature") and { "yes", "no" }
    or nil
end

local function control_of(name)
  local choices = choices_of(name)
  return {
    kind = choices and "choice" or "text",
    name = name,
    path = name,
    label = label_of(name),
    help = HELP[name],
    placeholder = PLACEHOLDERS[name],
    suffix = PERCENTAGES[name] and "%" or nil,
    options = choices and controls.options(choices),
  }
end

--- The form of the settings.
---@return Fields
function data.form()
  local is_placed = tables.merge(SYNONYMS)
  local groups = tables.map(GROUPS, function(group, i)
    local list = {}
    for name in group[2]:gmatch("%S+") do
      list[#list + 1], is_placed[name] = control_of(name), true
    end
    return { title = group[1], controls = list, is_folded = i > 1 }
  end)
  local rest = tables.map(flags.names(), function(name) return not is_placed[name] and control_of(name) or nil end)
  groups[#groups] = rest[1] and tables.merge(groups[#groups], { controls = rest }) or nil
  return { groups = groups }
end

--- What examine_data finds. An `answer` is a typed value for one more option.
---@param request { file: string, reading: Fields, answer: { option: string, text: string }? }
---@return lifetest.examination
function data.examine(request)
  registry.has_no_script = true
  local options, answer = tables.merge(request.reading), request.answer
  if answer then options[answer.option] = flags.value(answer.option, answer.text) end
  return subjects.entry("examine_data")(request.file, options)
end

local function flag_text(value)
  local items = type(value) == "table" and value or { value }
  return table.concat(
    tables.map(items, function(item) return type(item) == "string" and item or code.lua(item) end),
    ","
  )
end

-- The plot beside the file, as SVG. It is that of the model which the report leads with, or else the plan's own.
local function main_plot(plan)
  local source = plan.results.accelerate or plan.results.fit or plan
  local is_drawn, plot = pcall(source.plot, source, { time_unit = plan._sections.time_unit })
  return is_drawn and plot:svg() or nil
end

-- A plan may use more columns than the reader takes by itself, such as a group. This gives the roles as it uses them.
local function roles_in(script)
  local found
  local environment = setmetatable({
    plan = function()
      return function() end
    end,
    read_data = function(path, options) found = subjects.entry("examine_data")(path, options) end,
  }, { __index = registry.globals })
  assert(load(script, "=lifetest/plan", "t", environment))()
  local function role_of(column) return { role = column.role, label = column.label } end
  return found and { reading = found.reading, columns = tables.map(found.columns, role_of) }
end

--- The plan that a file and its settings stand for, and its report.
---@param request FilledForm|{ file: string }
---@return { script: string, report: PageReport, plot: string?, roles: Fields? }
function data.analyse(request)
  for name, value in pairs(request.reading or {}) do
    parameters.settings[name] = flag_text(value)
  end
  for name, typed in pairs(request.values) do
    local text = typed:match("^%s*(.*%S)")
    if text and PERCENTAGES[name] then writing.check_percentage(label_of(name), text) end
    parameters.settings[name] = text and (PERCENTAGES[name] and text:gsub("%%$", "") .. "%" or text)
      or parameters.settings[name]
  end
  local script, advice = data_plan(request.file)
  local declared = reports.run_written(script)
  declared[1]._notes = warnings.copy(advice, declared[1]._notes or {})
  local report, plan = reports.of_plans(declared), declared[1]
  return { script = script, report = report, plot = main_plot(plan), roles = roles_in(script) }
end

return data
