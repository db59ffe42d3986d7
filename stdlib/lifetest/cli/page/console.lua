-- The place "Script": the program's own REPL, starters and completion, with the page in place of a terminal.
local complete = require "lifetest.cli.complete"
local core = require "lifetest.core"
local format = require "lifetest.base.format"
local loose_report = require "lifetest.cli.loose_report"
local output = require "lifetest.cli.output"
local registry = require "lifetest.base.registry"
local repls = require "lifetest.cli.repl"
local reports = require "lifetest.cli.page.reports"
local starters = require "lifetest.cli.starters"
local tables = require "lifetest.base.tables"

local console = {}

-- These are taken before any script has run, since a script may replace them.
local write = registry.globals.io.write
registry.globals.arg = {}

-- What the present request has produced beside its text: its errors, and the plot that it drew.
local complaints, drawn = {}, nil
local is_quiet = false
-- The entry that is unfinished. It is kept here, since its next line may be sent before the page has had the answer.
local pending ---@type string?

---@type Terminal
local terminal = {
  columns = function() return nil end,
  getenv = function(name) return name == "PWD" and "." or nil end,
  draw = function(plot) drawn = plot end,
  write = function(descriptor, text)
    if descriptor == 1 then return is_quiet or write(text) end
    complaints[#complaints + 1] = text
  end,
  guard = function(_, action, ...)
    local is_done, failure = pcall(action, ...)
    core.checkpoint()
    return is_done, failure
  end,
}

local repl = repls.new(terminal)

---@return { kind: string, purpose: string, script: string }[]
function console.starters()
  return tables.map(starters.ALL, function(starter)
    local purpose = format.capital(starter[2])
    return { kind = starter[1], purpose = purpose, script = ("-- %s.\n%s\n"):format(purpose, starter[3]) }
  end)
end

local function answer(report)
  return { complaints = complaints, report = report, pending = pending, steps = repl.plan and repl.plan.steps }
end

-- The report that `make` gives. If that fails, the error is one more complaint.
local function attempt(make)
  local is_done, outcome = terminal.guard(false, make)
  if is_done then return outcome end
  output.complain(terminal, "error:", outcome)
  return nil
end

local function whole_report()
  if registry.plans[1] then return reports.of_plans(registry.plans) end
  local results = loose_report.results()
  return results[1] and reports.of_results(results)
end

--- Takes one entry. The answer has a report if the entry drew a plot or showed another result.
---@param request { text: string }
---@return Fields
function console.enter(request)
  local shown = repl.shown
  complaints, drawn = {}, nil
  pending = repls.take(repl, request.text, pending)
  local picture = drawn or repl.shown ~= shown and repl.shown
  repl.is_over = nil
  return answer(picture and attempt(function() return reports.of_results { picture } end) or nil)
end

--- Loads a script, runs all its plans, and reports them. If it has no plan, its results are reported.
---@param request { file: string }
---@return Fields
function console.run(request)
  complaints = {}
  -- The list of steps that :load prints would be out of date at once.
  is_quiet = true
  local _ <close> = setmetatable({}, { __close = function() is_quiet = false end })
  repls.take(repl, ":load " .. request.file)
  return answer(repl.script and attempt(whole_report))
end

--- What could stand for the word before the cursor.
---@param request { before: string, word: string }
---@return string[]
function console.complete(request) return complete(repl, request.before, request.word) or {} end

return console
