-- The observations of a sequential test: adding, undoing and resuming them.
local calibration = require "lifetest.log.calibration"
local core = require "lifetest.core"
local declared = require "lifetest.design.sequential.fields"
local errors = require "lifetest.base.errors"
local log = require "lifetest.log"
local log_format = require "lifetest.log.observations"
local result = require "lifetest.base.result"
local tables = require "lifetest.base.tables"
local warnings = require "lifetest.base.warnings"

local progress = {}

local Step = result.class(declared.classes.step)

local TREND_LEVEL, MOST_TREND_TIMES = 0.01, 200
local TREND = "The times trend upward, as sorted ones do. "
  .. "This test needs complete lives in the order in which the units were "
  .. "started: failures of units that ran side by side make it reject far too often. Judge those with :status, or with "
  .. "observations = { data = ... }."

local function make_step(test, fields)
  local centre = fields.n * test._chart_constant
  fields.chart = {
    statistic = centre - fields.log_ratio,
    lower = centre - fields.reject_bound,
    upper = centre - fields.accept_bound,
  }
  return result.new(Step, fields)
end

local function step_after(test, previous, time)
  if previous and previous.decision ~= "continue" then
    errors.raise(
      "observe: the test has already reached its decision (%s, at unit %s). "
        .. "The test's :undo(), or :back in the REPL, takes an observation back",
      previous.decision,
      previous.n
    )
  end
  local standing = test._kind.standing_after(test, previous, time)
  if standing.decision == "impossible" then
    errors.raise("observe: the time %s is impossible under both hypotheses. Check it, and its unit", time)
  end
  return make_step(test, {
    n = previous and previous.n + 1 or 1,
    time = time,
    log_ratio = standing.log_ratio,
    accept_bound = standing.accept,
    reject_bound = standing.reject,
    decision = standing.decision,
    _evidence = standing.evidence,
  })
end

--- Sets or clears the warning of sorted times, from those seen and any that were given with them.
---@param test SequentialTest
---@param coming number[]?
function progress.check_trend(test, coming)
  if #test.steps > MOST_TREND_TIMES then return end
  local times = tables.extend(tables.map(test.steps, function(step) return step.time end), coming or {})
  if core.trend_p_value(times) < TREND_LEVEL then
    result.warn(test, "sorted_times", TREND)
  else
    warnings.remove(test.warnings, "sorted_times")
  end
end

-- The step is written to the log first. The caller makes sure that no interrupt comes before the test has it too.
local function record(test, step, event)
  if test._log then log.append(test._log, log_format.line(step, event)) end
  test.steps[step.n] = event == "failed" and step or nil
  test.decision = event == "failed" and step.decision or "continue"
end

--- Observes until a decision. Nothing is recorded unless all the times needed are possible.
---@param test SequentialTest
---@param times number[]
---@return lifetest.step? # the last step
function progress.observe(test, times)
  local steps = { [0] = test.steps[#test.steps] }
  for i, time in ipairs(times) do
    steps[i] = step_after(test, steps[i - 1], time)
    if steps[i].decision ~= "continue" then break end
  end
  for _, step in ipairs(steps) do
    core.uninterrupted(record, test, step, "failed")
  end
  progress.check_trend(test, table.move(times, #steps + 1, math.min(#times, #steps + MOST_TREND_TIMES), 1, {}))
  if steps[1] and warnings.find(test.warnings, "sorted_times") then
    result.warn(steps[#steps], "sorted_times", TREND)
  end
  return steps[#steps]
end

---@param test SequentialTest
---@return lifetest.step # the step taken back
function progress.undo(test)
  local step = test.steps[#test.steps] or errors.raise("undo: there is no observation to take back")
  core.uninterrupted(record, test, step, "undo")
  progress.check_trend(test)
  return step
end

--- Opens the test's log and takes over what it holds. A recorded step keeps the bounds that it was judged by.
---@param test SequentialTest
function progress.resume(test)
  local settle = test._kind.settle
  local function calibrate()
    if not test._procedure then settle(test) end
    return calibration.rows(test._study, test._procedure)
  end
  local opened, contents =
    log.open(test.log_file, log_format.layout(settle ~= nil), log_format.design(test), settle and calibrate)
  local _ <close> = log.closing_on_error(opened)
  if not test._procedure then settle(test, calibration.parse(test.log_file, contents.calibration)) end
  local previous
  for n, stored in ipairs(contents.records) do
    local standing = test._kind.standing_after(test, previous, stored.time)
    local log_ratio = standing.log_ratio or (0 / 0)
    previous, stored._evidence = { n = n, log_ratio = log_ratio, _evidence = standing.evidence }, standing.evidence
    local agrees = log_ratio == stored.log_ratio
      or math.abs(log_ratio - stored.log_ratio) <= 1e-4 * (1 + math.abs(stored.log_ratio))
    if
      not agrees
      or stored.decision
        ~= core.decide({ accept = stored.accept_bound, reject = stored.reject_bound }, stored.log_ratio)
    then
      errors.fail(
        "log_damaged",
        "log_file %s: line %s does not agree with its own time, so the file was edited. Restore it, "
          .. "and correct a time with :undo()",
        test.log_file,
        stored.line
      )
    end
    stored.line = nil
    test.steps[n], test.decision = make_step(test, stored), stored.decision
  end
  test._log = opened
  if contents.torn then
    warnings.add(test.warnings, "torn_line", log_format.torn_warning(test.log_file, contents.torn))
  end
  progress.check_trend(test)
end

return progress
