-- A test from compare_plans that is judged on life data.
local assurance = require "lifetest.design.assurance"
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.design.compare_plans.fields"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local status = require "lifetest.design.sequential.status"
local tables = require "lifetest.base.tables"

-- A look may be off its schedule by this share of the time between looks.
local SCHEDULE_SLACK = 0.05

-- People round the times that they enter, so a total of such times may be off by this share.
local ROUNDING = 1e-3

local STARTS_ALL_UNITS = { fixed = true, failure_terminated = true, time_terminated = true }

local methods = {}

-- The age at which a row's failure was found, or nil if its units are still running.
local function found_at(rows, row)
  return row <= rows.exact and rows.time[row] or rows.upper[row - rows.exact - rows.suspended]
end

-- Widens each failure time to the interval between the two visits around it. The risks of an inspected test were
-- computed for such intervals, so more exact times must not be used.
local function as_seen_at_visits(sample, every)
  local rows = core.data_rows(sample._handle)
  local add, finish = data.collector()
  for row, time in ipairs(rows.time) do
    local found = found_at(rows, row)
    local visits = found and math.ceil(found / every - ROUNDING)
    local before = visits and math.min(math.max(visits, 1) - 1, math.floor(time / every + ROUNDING))
    add(before and before * every or time, visits and math.max(visits, 1) * every or math.huge, rows.count[row])
  end
  return finish()
end

-- The least time that a survivor has run.
local function least_survival_of(sample)
  local rows, least = core.data_rows(sample._handle), math.huge
  for row = rows.exact + 1, rows.exact + rows.suspended do
    least = math.min(least, rows.time[row])
  end
  return least
end

-- The time at which a test whose units start together ends, or nil if the data have not reached its last failure.
local function end_of_test(self, sample)
  if self.test_time or sample.failed < self.failures then return self.test_time end
  local rows = core.data_rows(sample._handle)
  local failures = tables.map(rows.time, function(_, row)
    local age = found_at(rows, row)
    return age and { age = age, count = rows.count[row] }
  end)
  local failed = 0
  for _, failure in ipairs(tables.sort_by(failures, function(each) return each.age end)) do
    failed = failed + failure.count
    if failed >= self.failures then return failure.age end
  end
  return nil
end

local function judge(self, sample, is_last, is_early)
  local verdict =
    status.new(self._study.sets, { log_prices = self._procedure.log_prices, is_last = is_last }, sample, "planned")
  verdict.risks, verdict.assumption = self._procedure.risks, self._doubt and self._doubt.assumption
  if is_early then verdict.decision = "continue" end
  return verdict
end

-- A failed unit is replaced as soon as it is found, so the units' times together show how long the test has run.
local function elapsed_time(self, sample)
  local rows, total = core.data_rows(sample._handle), 0
  for row, time in ipairs(rows.time) do
    total = total + rows.count[row] * (found_at(rows, row) or time)
  end
  return total / self.stands
end

-- Whether the last unit that the test may start has failed, or has reached the age of withdrawal.
local function has_used_all_units(self, sample)
  if not self.max_units or sample.units < self.max_units then return false end
  return least_survival_of(sample) >= (self.withdraw_age or math.huge) * (1 - ROUNDING)
end

local function running_status(self, sample)
  local verdict, elapsed = judge(self, sample, has_used_all_units(self, sample)), elapsed_time(self, sample)
  local looks = elapsed / self.check_every
  -- Once the last unit has started, stands fall empty, and the units' times say nothing of the schedule.
  if self.kind ~= "side_by_side" or sample.units >= (self.max_units or math.huge) then
    if self.withdraw_age and sample._summary.last > self.withdraw_age * (1 + SCHEDULE_SLACK) then
      result.warn(
        verdict,
        "not_withdrawn",
        "A unit ran to %s, but the risks hold for units withdrawn at %s.",
        sample._summary.last,
        self.withdraw_age
      )
    end
  elseif sample.suspended > self.stands then
    result.warn(
      verdict,
      "too_many_units",
      "%s units are running, but the risks hold for %s stands.",
      sample.suspended,
      self.stands
    )
  elseif verdict.decision ~= "continue" and math.abs(looks - math.floor(looks + 0.5)) > SCHEDULE_SLACK then
    result.warn(
      verdict,
      "off_schedule",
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
  local is_early = elapsed < self.test_time * (1 - ROUNDING) and not has_used_all_units(self, sample)
  local verdict = judge(self, sample, true, is_early)
  if is_early and sample.units == self.max_units then
    result.warn(
      verdict,
      "end_unknown",
      "All %s units have been started, so these data do not show whether the time of %s is up. test_run can tell.",
      self.max_units,
      self.test_time
    )
  elseif is_early or elapsed > self.test_time * (1 + ROUNDING) then
    result.warn(
      verdict,
      "off_schedule",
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
  if self.inspect_every then
    sample = as_seen_at_visits(sample, self.inspect_every)
  elseif sample.in_intervals > 0 then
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
  local stop, least_survival = end_of_test(self, sample), least_survival_of(sample)
  local is_early = not stop or least_survival < stop * (1 - 1e-9)
  -- What happened after the planned end is not part of the test.
  local verdict = judge(self, stop and not is_early and data.censored_at(sample, stop) or sample, true, is_early)
  if is_early then
    result.warn(
      verdict,
      "not_at_end",
      "The test has not reached its end: %s. A unit withdrawn early leaves it without a verdict at the planned risks.",
      stop and format.say("every survivor must run to %s, and one is at %s", stop, least_survival)
        or format.say("it takes %s, and has %s", format.count(self.failures, "failure"), sample.failed)
    )
  end
  return verdict
end

methods.assurance = assurance.method

local PlannedTest = result.class(declared.classes.planned_test, methods)

---@param kind string
---@param request Request
---@param design Design
---@return lifetest.planned_test
return function(kind, request, design)
  local study = request.study --[[@as Study]]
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
    inspect_every = design.inspect_every,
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
