-- A test from compare_plans that is judged on life data.
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.design.compare_plans.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local status = require "lifetest.design.sequential.status"

-- A share of the interval between checks; and of a total time, whose parts people round.
local SCHEDULE_SLACK, ROUNDING = 0.05, 1e-3

local STARTS_ALL_UNITS = { fixed = true, failure_terminated = true, time_terminated = true }

local methods = {}

-- The time at which the plan ends, if the data show it; and the least time that a survivor has run.
local function end_of_test(self, sample)
  local rows, least_survival = core.data_rows(sample._handle), math.huge
  for row = rows.exact + 1, #rows.time do
    least_survival = math.min(least_survival, rows.time[row])
  end
  if not self.failures or sample.failed < self.failures then return self.test_time, least_survival end
  local times = table.move(sample.failures, 1, sample.failed, 1, {})
  table.sort(times)
  return times[self.failures], least_survival
end

local function judge(self, sample, is_last, is_early)
  local verdict =
    status.new(self._study.sets, { log_prices = self._procedure.log_prices, is_last = is_last }, sample, "planned")
  verdict.risks, verdict.assumption = self._procedure.risks, self._doubt and self._doubt.assumption
  if is_early then verdict.decision = "continue" end
  return verdict
end

-- Failed units are replaced at once, so the total time on test shows how long the test has run.
local function elapsed_time(self, sample) return core.total_time(sample._handle, 1, 1) / self.stands end

-- Whether the last unit that the test may start has failed, or has reached the age of withdrawal.
local function has_used_all_units(self, sample)
  if not self.max_units or sample.units < self.max_units then return false end
  return select(2, end_of_test(self, sample)) >= (self.withdraw_age or math.huge) * (1 - ROUNDING)
end

local function running_status(self, sample)
  local verdict, elapsed = judge(self, sample, has_used_all_units(self, sample)), elapsed_time(self, sample)
  local looks = elapsed / self.check_every
  if self.kind ~= "side_by_side" or has_used_all_units(self, sample) then
    if self.withdraw_age and sample._summary.last > self.withdraw_age * (1 + SCHEDULE_SLACK) then
      result.warn(
        verdict,
        "A unit ran to %s, but the risks hold for units withdrawn at %s.",
        sample._summary.last,
        self.withdraw_age
      )
    end
  elseif sample.suspended > self.stands then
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

local function fixed_duration_status(self, sample)
  local elapsed = elapsed_time(self, sample)
  local is_early = elapsed < self.test_time * (1 - ROUNDING)
  local verdict = judge(self, sample, true, is_early)
  if is_early or elapsed > self.test_time * (1 + ROUNDING) then
    result.warn(
      verdict,
      "The data amount to %s on each stand, but the risks hold only for a verdict at %s.",
      elapsed,
      self.test_time
    )
  end
  return verdict
end

function methods:status(sample)
  sample = schema.argument(declared["planned_test:status"], sample)
  data.check_from_new("status", sample)
  if sample.in_intervals > 0 then
    errors.raise("status: this test was designed for exact failure times, but the data have intervals")
  end
  if self.check_every then return running_status(self, sample) end
  if not self.units then return fixed_duration_status(self, sample) end
  if sample.units > self.units or sample.units < self.units and self.kind ~= "fixed" then
    errors.raise(
      "status: this test has %s units, but the data have %s. Give the survivors too",
      self.units,
      sample.units
    )
  end
  local stop, least_survival = end_of_test(self, sample)
  local is_early = not stop or least_survival < stop * (1 - 1e-9)
  -- What happened after the planned end is not part of the test.
  local verdict = judge(self, is_early and sample or data.censored_at(sample, stop), true, is_early)
  if is_early then
    result.warn(
      verdict,
      "The test has not reached its end: %s. A unit withdrawn early leaves it without a verdict at the planned risks.",
      stop and format.say("every survivor must run to %s, and one is at %s", stop, least_survival)
        or format.say("it takes %s, and has %s", format.count(self.failures, "failure"), sample.failed)
    )
  end
  return verdict
end

local PlannedTest = result.class(declared.classes.planned_test, methods)

---@param kind string
---@param request Request
---@param design Design
---@return lifetest.planned_test
return function(kind, request, design)
  local study = request.study
  local bounds = study.problem and core.weigh(study.sets, design.log_prices, nil, not design.check_every) or {}
  return result.new(PlannedTest, {
    kind = kind,
    h0 = study.h0,
    h1 = study.h1,
    units = STARTS_ALL_UNITS[kind] and design.max_units or nil,
    max_units = design.max_units,
    stands = design.stands,
    failures = kind == "fixed" and design.max_units or design.stop_failures,
    test_time = design.stop_time,
    check_every = design.check_every,
    withdraw_age = design.withdraw_age,
    accept_bound = bounds.accept,
    reject_bound = bounds.reject,
    _study = study,
    _procedure = design,
    _doubt = request.doubt,
    _request = {
      unit_cost = request.costs.unit,
      time_cost = request.costs.time,
      most_stands = request.stands,
      deadline = request.deadline,
    },
  })
end
