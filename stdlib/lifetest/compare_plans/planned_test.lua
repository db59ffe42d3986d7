-- A test from compare_plans that is judged on life data.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.compare_plans.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local status = require "lifetest.sequential.status"

local SCHEDULE_SLACK = 0.05

local methods = {}

-- The time at which the plan ends, if the data show it; and the least time that a survivor has run.
local function end_of_test(self, sample)
  local rows, least_survival = core.data_rows(sample._handle), math.huge
  for row = rows.exact + 1, #rows.time do
    least_survival = math.min(least_survival, rows.time[row])
  end
  if self.test_time or sample.failed < self.failures then return self.test_time, least_survival end
  local times = table.move(sample.failures, 1, sample.failed, 1, {})
  table.sort(times)
  return times[self.failures], least_survival
end

-- The stands are never idle, so the total time on test shows how long the test has run.
local function side_by_side_status(self, sample, bounds)
  local verdict = status.judge(self._problem, sample, bounds)
  local elapsed = core.total_time(sample._handle, 1, 1) / self.stands
  local looks = elapsed / self.check_every
  if sample.suspended > self.stands then
    result.warn(verdict, "%s units are running, but the risks hold for %s stands.", sample.suspended, self.stands)
  elseif verdict.decision ~= "continue" and math.abs(looks - math.floor(looks + 0.5)) > SCHEDULE_SLACK then
    result.warn(
      verdict,
      "The data amount to %s on each stand, but the risks hold only for a verdict at a multiple of %s. Judge at %s.",
      elapsed,
      self.check_every,
      math.ceil(looks) * self.check_every
    )
  end
  return verdict
end

function methods:status(sample)
  sample = schema.argument(declared["planned_test:status"], sample)
  local bounds = { name = "planned", accept = self.accept_bound, reject = self.reject_bound }
  if sample.in_intervals > 0 then
    errors.raise("status: this test was designed for exact failure times, but the data have intervals")
  end
  if self.kind == "side_by_side" then return side_by_side_status(self, sample, bounds) end
  if sample.units > self.units or sample.units < self.units and self.kind ~= "fixed" then
    errors.raise(
      "status: this test has %s units, but the data have %s. Give the survivors too",
      self.units,
      sample.units
    )
  end
  local stop, least_survival = end_of_test(self, sample)
  bounds.is_early = not stop or least_survival < stop * (1 - 1e-9)
  -- What happened after the planned end is not part of the test.
  local verdict = status.judge(self._problem, bounds.is_early and sample or data.censored_at(sample, stop), bounds)
  verdict.time_to_accept = nil
  if bounds.is_early then
    result.warn(
      verdict,
      "The test has not reached its end: %s. A unit withdrawn early leaves it without a verdict at the planned risks.",
      stop and format.fill("every survivor must run to %s, and one is at %s", stop, least_survival)
        or format.fill("it takes %s, and has %s", format.count(self.failures, "failure"), sample.failed)
    )
  end
  return verdict
end

local PlannedTest = result.class(declared.classes.planned_test, methods)

---@param fields { h0: Distribution, h1: Distribution }
---@param hypotheses Problem
---@param trial Trial from trials.design
---@return lifetest.planned_test
return function(fields, hypotheses, trial)
  local kind = trial.kind
  return result.new(PlannedTest, {
    kind = kind,
    h0 = fields.h0,
    h1 = fields.h1,
    units = trial.units,
    stands = trial.stands or trial.units,
    failures = kind == "fixed" and trial.units or kind == "failure_terminated" and trial.failures or nil,
    test_time = kind == "time_terminated" and trial.time or nil,
    check_every = kind == "side_by_side" and trial.time or nil,
    accept_bound = trial.accept,
    reject_bound = trial.reject,
    _problem = hypotheses,
  })
end
