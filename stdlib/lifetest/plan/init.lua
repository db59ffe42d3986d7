-- Plans: sections declared at once, and run step by step.
local analyses = require "lifetest.plan.analyses"
local core = require "lifetest.core"
local declared = require "lifetest.plan.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local lazy = require "lifetest.base.lazy"
local notes = require "lifetest.base.notes"
local observations = require "lifetest.plan.observations"
local parameters = require "lifetest.plan.parameters"
local registry = require "lifetest.base.registry"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local steps = require "lifetest.plan.steps"
local tables = require "lifetest.base.tables"
local test_run = require "lifetest.plan.test_run"
local types = require "lifetest.base.types"
local warnings = require "lifetest.base.warnings"

local plan_protocol = lazy.module "lifetest.plan.protocol"
local plan_report = lazy.module "lifetest.plan.report"
local vocabulary = lazy.module "lifetest.read.vocabulary"
local plot = lazy.module "lifetest.render.plot"

--- The result of each step, by the step's name. A step that has not run has none.
---@class PlanResults
---@field fit Fit
---@field accelerate Acceleration
---@field qualify lifetest.plan_comparison
---@field design SequentialTest
---@field test_run TestRun
---@field [string] any

---@class PlanSections: lifetest.plan.fields, ViewContext

---@class Plan: lifetest.plan
---@field results PlanResults
---@field _sections PlanSections
---@field _observations Observations
---@field _steps string[] the names of the plan's steps, except observe
---@field _done integer how many of those have run
---@field _logged integer? the observations that its log held when it was opened
---@field _place string? where it was declared
---@field _script string|false
---@field _is_busy boolean? a step is running, so reading a result must not run another
---@field _reads_kind boolean? the parameter `kind` chooses the test to run
---@field _notes string[]? warnings about how it was declared
---@field _was_run boolean?
---@field _left_over number[]? times typed in the REPL that a change has put past the decision

local plan, methods = { param = parameters.param, set_param = parameters.set_param }, {}
local Plan

local RUN_SECTION = 'test_run = { stands = 4, log_file = "run.csv" }'

--- The name of the step that would run next.
---@param self Plan
---@return string?
function plan.next_step(self)
  return self._steps[self._done + 1]
    or rawget(self.results, "design") and observations.are_pending(self) and "observe"
    or nil
end

local function list_steps(self)
  local upcoming, test, seen = plan.next_step(self), rawget(self.results, "design"), self._observations
  local list = tables.map(
    self._steps,
    function(name, i)
      return { name = name, state = i <= self._done and "done" or name == upcoming and "next" or "to come" }
    end
  )
  if self._sections.hypotheses and not self._sections.test_run then
    local state = seen.data and (self.results.observe and "done" or "side by side")
      or format.fill("%s observed, %s listed", test and #test.steps or 0, #seen.times)
    list[#list + 1] = { name = "observe", state = (upcoming == "observe" and "next: " or "") .. state }
  end
  return list
end

-- Brings the fields that follow from the results up to date.
local function refresh(self)
  local test = rawget(self.results, "design")
  if not self._observations.data or not test then self.results.observe = test and test.steps[#test.steps] end
  local results = self.results
  self.decision = results.test_run and results.test_run.decision
    or results.observe and results.observe.decision
    or test and test.decision
    or results.assess and results.assess.decision
    or analyses.decision(self)
  self.steps = list_steps(self)
  self.warnings = warnings.copy({}, self._observations.listed_from and self._observations.listed_from.warnings or {})
  warnings.copy(warnings.copy(self.warnings, self._notes or {}), observations.warnings(self))
  for _, name in ipairs(tables.extend(tables.extend({}, self._steps), { "observe" })) do
    if rawget(results, name) then result.inherit_warnings(self, results[name]) end
  end
end

-- The plan that analyses a data file is named after that file, and its user has seen neither the plan nor its steps.
local function blamed_part(self, name)
  if registry.has_no_script and not self._place then return format.plain(self.name) end
  return ("%splan %s, step %s"):format(self._place and self._place .. ": " or "", errors.show(self.name), name)
end

-- Runs a step. An error in it is reported at the line that declared the plan, not at the line that ran the step.
local function blaming_declaration(self, name, action)
  self._is_busy = true
  local is_done, outcome = pcall(action, self)
  self._is_busy = nil
  if is_done then return outcome end
  local here = core.caller().place
  local prefix = here and here .. ": " or ""
  local is_unplaced = type(outcome) == "string"
    and outcome:sub(1, #prefix) == prefix
    and outcome ~= "not enough memory"
    and (here or not outcome:find("^[^\n]-:%d+: "))
  if not is_unplaced then error(outcome, 0) end
  error(blamed_part(self, name) .. ": " .. outcome:sub(#prefix + 1), 0)
end

local function run_design(self)
  local test = steps.run.design(self)
  observations.check_resumed(self, test)
  return test
end

local function advance(self, name, outcome)
  self.results[name] = outcome
  if name ~= "observe" then self._done = self._done + 1 end
  refresh(self)
end

function methods:step()
  local name = plan.next_step(self)
  self._was_run = true
  if not name then return nil end
  local outcome = blaming_declaration(
    self,
    name,
    name == "observe" and observations.next or name == "design" and run_design or steps.run[name]
  )
  core.uninterrupted(advance, self, name, outcome)
  return name, outcome
end

function methods:run()
  repeat
  until not methods.step(self)
  refresh(self)
  setmetatable(self.results, nil)
  return tables.merge(self.results, { decision = self.decision })
end

function methods:observe(time)
  time = schema.argument(declared["plan:observe"], time)
  if not self._sections.hypotheses then
    errors.raise("observe: the plan %s has no hypotheses to judge a time by", errors.show(self.name))
  end
  if self._sections.test_run then
    errors.raise(
      'observe: this plan has a test run, whose failures need their unit: record "failed UNIT AGE", or use :failed'
    )
  elseif self._observations.data then
    errors.raise(
      "observe: this plan's units run side by side. To enter their failures as they come, give it the section %s in "
        .. "place of observations.data",
      RUN_SECTION
    )
  end
  methods.run(self)
  local step = observations.observe(self, time)
  core.uninterrupted(refresh, self)
  return step
end

-- From here on, reading the result of a step that has not run makes the plan run its remaining steps.
local function run_rest_when_read(self)
  local function run_rest()
    if not self._is_busy then methods.run(self) end
  end
  setmetatable(self.results, {
    __index = function(results, name)
      if tables.index_of(self._steps, name) then run_rest() end
      return rawget(results, name)
    end,
    __pairs = function(results)
      run_rest()
      return next, results, nil
    end,
  })
end

-- A test that has begun is in its log, so only the steps before the one that would design it need to run.
local function resume_without_design(self)
  local designing = test_run.designing_step(self._sections)
  local place = steps.stated[designing] and tables.index_of(self._steps, designing)
  if not (place and self._done < place and test_run.kind_begun(self)) then return nil end
  while self._done < place - 1 do
    methods.step(self)
  end
  local run = blaming_declaration(self, "test_run", function()
    local stated = steps.stated[designing](self)
    return stated and test_run.resume(self, stated)
  end)
  if not run then return nil end
  function run._design_test() return rawget(methods.run(self).test_run, "test") end
  self.results.test_run = run
  run_rest_when_read(self)
  refresh(self)
  return run
end

--- The plan's test run. Its steps run first, as far as they are needed.
---@param self Plan
---@return TestRun
function plan.test_run(self)
  if not self._sections.test_run then
    errors.raise("the plan %s has no test run. Give it a section such as %s", errors.show(self.name), RUN_SECTION)
  end
  local run = rawget(self.results, "test_run")
  if run then refresh(self) end
  return run or resume_without_design(self) or methods.run(self).test_run
end

function methods:record(events)
  local run = plan.test_run(self):record(schema.argument(declared["plan:record"], events))
  core.uninterrupted(refresh, self)
  return run
end

function methods:back()
  local results = self.results
  if results.test_run and results.test_run.events[1] then
    methods.record(self, "undo")
    return "event"
  end
  if getmetatable(results) then methods.run(self) end
  local name = results.observe and "observe" or self._steps[self._done] or errors.raise("back: no step has run")
  if name == "observe" and not self._observations.data then results.design:undo() end
  if name == "design" or name == "test_run" then results[name]:close() end
  results[name], self._done = nil, self._done - (name == "observe" and 0 or 1)
  refresh(self)
  return name
end

--- Runs the steps that a report needs. That of a test which has begun comes from its log, and needs no new design.
---@param self Plan
---@param kind string the report's format
function plan.run_for_report(self, kind)
  local run = kind ~= "json" and self._sections.test_run and plan.test_run(self)
  if not (run and run.events[1]) then methods.run(self) end
end

function methods:report(kind)
  kind = schema.argument(declared["plan:report"], kind or "text")
  plan.run_for_report(self, kind)
  return plan_report.render({ self }, kind)
end

function methods:protocol(kind)
  kind = schema.argument(declared["plan:protocol"], kind or "text")
  methods.run(self)
  return plan_protocol.render({ self }, kind)
end

-- A plan's plots are those of its latest result that has any.
function methods:plot(given)
  local fields, latest = plot.check(given), nil
  fields.time_unit = fields.time_unit or self._sections.time_unit
  for _, name in ipairs(tables.extend(tables.extend({}, self._steps), { self._observations.data and "observe" })) do
    local outcome = self.results[name]
    if
      outcome
      and getmetatable(outcome).declaration.plots
      and (not latest or not fields.kind or tables.index_of(getmetatable(outcome).declaration.plots, fields.kind))
    then
      latest = outcome
    end
  end
  return plot.of(latest or errors.raise("plot: no step of the plan has run yet"), fields)
end

-- Units are never converted, so a file that states another than the plan's is most likely a slip.
local function warn_of_time_unit(sections)
  local source = (sections.data or sections.repairs or sections.measurements or {}).source
  local own = source and source.time_unit and sections.time_unit and vocabulary.time_unit(sections.time_unit)
  if own and own ~= source.time_unit then
    notes.add(
      "time_unit_mismatch",
      format.fill(
        "The plan's time_unit is %s, but %s has its times in %s. They are not converted.",
        sections.time_unit,
        source.path,
        source.time_unit
      )
    )
  end
end

local function declare(name, given, script)
  local who = "plan " .. errors.show(name)
  local sections = schema.check(declared.plan, given, who)
  steps.check(who, sections)
  warn_of_time_unit(sections)
  local caller = core.caller()
  local self = result.new(Plan, {
    name = name,
    results = {},
    _sections = sections,
    _observations = observations.check(who, sections.observations),
    _steps = steps.called_for(sections),
    _done = 0,
    _place = caller.place,
    _script = script or caller.script or false,
  })
  self.steps = list_steps(self)
  if registry.plans and registry.requiring == 0 then table.insert(registry.plans, self) end
  return self
end

function methods:with(given)
  local changes = schema.argument(declared["plan:with"], given)
  local sections = tables.merge(self._sections, changes)
  for section, value in pairs(sections) do
    if value == false then sections[section] = nil end
  end
  sections.name = nil
  -- A log file stays relative to the script that named it.
  return declare(
    schema.value("plan:with", "name", types.string, changes.name or self.name),
    sections,
    not (changes.hypotheses or changes.test_run) and self._script
  )
end

Plan = result.class(declared.classes.plan, methods)

---@param name string
---@return fun(sections: lifetest.plan.fields): Plan
function plan.plan(name)
  if type(name) ~= "string" then
    errors.raise('plan takes a name first, as in plan "Bracket" { ... }, not %s', errors.show(name))
  end
  return core.entry(function(given) return declare(name, given) end, "plan")
end

---@return Plan[]
function plan.plans() return tables.extend({}, registry.plans or {}) end

return plan
