-- Runs a test on a rig, event by event.
local declared = require "lifetest.run.fields"
local entries = require "lifetest.log.entries"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local judge_demonstration = require "lifetest.run.demonstration"
local judges = require "lifetest.run.judges"
local lazy = require "lifetest.base.lazy"
local log = require "lifetest.log"
local outlook = require "lifetest.run.outlook"
local overall = require "lifetest.design.rig.overall"
local paths = require "lifetest.base.paths"
local recording = require "lifetest.run.recording"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local timeline = require "lifetest.log.timeline"
local types = require "lifetest.base.types"
local words = require "lifetest.run.words"

---@class TestRun: lifetest.test_run
---@field _timeline Timeline
---@field _changes Change[] one for each event
---@field _revisions { n: integer, text: string }[] the late entries that changed a verdict
---@field _standing_warnings string[] those that do not depend on the events
---@field _maker JudgeMaker
---@field _log OpenLog?
---@field _torn string?

local judge_versus = lazy.module "lifetest.run.versus"

local runs, methods, computed = {}, {}, {}

function computed:next() return outlook.orders(self._timeline) end

function computed:data() return entries.life_data(self._timeline) end

function computed:time_to_accept() return outlook.time_to_accept(self._timeline) end

function computed:expected() return outlook.expected(self._timeline, self.test.seed or 1) end

function computed:path() return outlook.path(self._timeline) end

function computed:units()
  local by_name = {}
  local list = tables.map(self._timeline.units, function(unit)
    local ended = unit.ended
    by_name[unit.key] = {
      name = unit.name,
      stand = unit.stand,
      group = unit.group,
      age = timeline.age_of(self._timeline, unit),
      state = not ended and "running" or ended.to < math.huge and "failed" or "withdrawn",
      to = ended and ended.to > ended.time and ended.to < math.huge and ended.to or nil,
      mode = ended and ended.mode,
    }
    return by_name[unit.key]
  end)
  return setmetatable(list, { __index = by_name })
end

for field, name in pairs { log_ratio = "log_ratio", accept_bound = "accept", reject_bound = "reject" } do
  computed[field] = function(self) return timeline.standing(self._timeline)[name] end
end

local function refresh(self)
  local rig = self._timeline
  for name in pairs(computed) do
    self[name] = nil
  end
  self.decision, self.decided_at = rig.verdict and rig.verdict.decision or "continue", rig.verdict and rig.verdict.clock
  self.time, self.failures = rig.clock, rig.count.failed
  self.warnings = tables.extend(recording.warnings(self), self._standing_warnings)
end

local function check_group(self, event)
  local groups = self._timeline.judge.groups
  if groups and not event.group and not groups[2] then event.group = groups[1] end
  if groups and not tables.index_of(groups, event.group) then
    errors.raise(
      "start: in this test each unit needs its group, %s, not %s",
      format.list(groups, "or"),
      errors.show(event.group)
    )
  end
end

-- Checks an event's values against the declaration of its method.
local function check_event(self, event)
  local declaration = declared["test_run:" .. event.event]
  if event.event == "undo" then return event end
  if event.event == "advance" then return { event = "advance", time = schema.argument(declaration, event.time) } end
  schema.argument(declaration, event.unit)
  if event.event == "start" then check_group(self, event) end
  if event.time ~= nil or event.event == "running" then
    schema.argument(declaration, event.to and { event.time, event.to } or event.time, 2)
  end
  if declaration.fields then schema.check(declaration, { group = event.group, mode = event.mode }) end
  if event.to == event.time then event.to = nil end
  return event
end

--- Records all the events or none.
---@param self TestRun
---@param events Event[]
---@return TestRun
function runs.record(self, events)
  recording.record(self, tables.map(events, function(event) return check_event(self, event) end), refresh)
  return self
end

function methods:start(unit, given)
  return runs.record(self, {
    {
      event = "start",
      unit = unit,
      group = given ~= nil and schema.check(declared["test_run:start"], given).group or nil,
    },
  })
end

function methods:advance(time) return runs.record(self, { { event = "advance", time = time } }) end

function methods:running(unit, age) return runs.record(self, { { event = "running", unit = unit, time = age } }) end

function methods:failed(unit, age, given)
  local declaration, event = declared["test_run:failed"], { event = "failed", unit = unit, time = age }
  if types.is_plain_table(age) and age.mode and given == nil then
    event.time, given = nil, age
  elseif types.is_plain_table(age) then
    event.time, event.to =
      table.unpack(schema.argument(declaration, (age.from or age.to) and { age.from, age.to } or age, 2))
  elseif age ~= nil then
    schema.value(declaration.name, "age", types.non_negative, age)
  end
  event.mode = given ~= nil and schema.check(declaration, given).mode or nil
  return runs.record(self, { event })
end

function methods:withdraw(unit, age) return runs.record(self, { { event = "withdraw", unit = unit, time = age } }) end

function methods:undo() return runs.record(self, { { event = "undo" } }) end

function methods:record(lines)
  lines = schema.argument(declared["test_run:record"], lines)
  local events = {}
  for _, line in ipairs(type(lines) == "string" and { lines } or lines) do
    tables.extend(events, words.parse(line))
  end
  return runs.record(self, events)
end

function methods:close()
  if self._log then log.close(self._log) end
end

local TestRun = result.class(declared.classes.test_run, methods, computed)
TestRun.__close = methods.close

-- The overall risks are those of the bounds in use, and not of the test as it was designed.
local function add_overall_risks(run, judge)
  local test = run.test
  if test.overall_confidence then
    run.overall_risks = { consumer = 1 - test.overall_confidence }
  elseif test._doubt then
    test._overall = test._overall or {}
    local key = judge.bounds .. (run.stands or 0)
    test._overall[key] = test._overall[key] or overall.risks(test._doubt, judge.study, judge.simulated)
    run.overall_risks = test._overall[key]
    overall.warn(run, test._doubt, run.overall_risks, judge.study)
  end
end

---@param given lifetest.test_run.fields
---@param script (string|false)? that which a log's path is relative to
---@return TestRun
function runs.new(given, script)
  local fields = schema.check(declared.test_run, given)
  local test, kind = fields.test, types.class_of(fields.test)
  local run = result.new(TestRun, {
    test = test,
    log_file = fields.log_file and paths.resolve(fields.log_file, script),
    assumption = test.assumption or test._doubt and test._doubt.assumption,
  })
  run._maker = (kind == "demonstration" and judge_demonstration or kind == "versus" and judge_versus or judges[kind])(
    test,
    fields.stands
  )
  recording.begin(run, run._maker)
  local _ <close> = log.closing_on_error(run._log or {})
  local judge = run._timeline.judge
  run.stands, run.bounds, run.risks, run.check_every =
    judge.procedure.stands, judge.bounds, judge.risks, judge.procedure.check_every
  add_overall_risks(run, judge)
  if test.max_units and not judge.procedure.max_units then
    result.warn(run, "max_units = %s forces no decision here. It does with stands, and exact bounds.", test.max_units)
  end
  run._standing_warnings = run.warnings
  refresh(run)
  return run
end

--- Opens the log of a run that was closed.
---@param run TestRun
function runs.resume(run)
  recording.begin(run, run._maker)
  refresh(run)
end

---@param given lifetest.test_run.fields
---@return TestRun
function runs.test_run(given) return runs.new(given) end

return runs
