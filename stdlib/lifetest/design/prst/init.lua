-- Sequential tests in total time on test. The core counts that time in units of h0's mean.
local assurance = require "lifetest.design.assurance"
local core = require "lifetest.core"
local data = require "lifetest.data"
local declared = require "lifetest.design.prst.fields"
local distribution = require "lifetest.life.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local problem = require "lifetest.design.problem"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local tables = require "lifetest.base.tables"
local types = require "lifetest.base.types"

---@class PrstTest: lifetest.prst
---@field h0 Distribution
---@field h1 Distribution
---@field _unit number the total time that the core counts as 1
---@field _ratio number the rate of failures under h1, over that under h0
---@field _study Study? made when the plan is first run on stands

-- By default an exact plan may last this many times as long as the handbook's.
local DEFAULT_TIME_LIMIT = 1.5
-- Wald's lines have no end, so only this many rows of them are listed.
local LISTED_WALD_ROWS = 40

local methods, computed = {}, {}
local Performance, Status = result.class(declared.classes.time_performance), result.class(declared.classes.time_status)

local function solved(value, cause)
  if cause == "too_large" and not value then
    errors.fail(
      "too_large",
      'prst: h0 and h1 are so close that this plan has too many failures to compute. Try bounds = "handbook"'
    )
  end
  return problem.solved("prst", value, cause)
end

local function performance_at(test, plan, rate)
  local found = errors.solved("prst", core.time_plan_performance(plan, rate))
  return {
    accept = found.accept,
    reject = found.reject,
    expected_time = found.time * test._unit,
    expected_failures = found.failures,
  }
end

local function evaluate(test, plan)
  local under_h0, under_h1 = performance_at(test, plan, 1), performance_at(test, plan, test._ratio)
  return { producer = under_h0.reject, consumer = under_h1.accept }, {
    h0 = under_h0.expected_time,
    h1 = under_h1.expected_time,
  }
end

function methods:performance(life)
  local shape, scale = distribution.as_weibull(schema.argument(declared["prst:performance"], life))
  if shape ~= self._shape then
    errors.raise(
      "performance: life must be %s, for only then are failures a Poisson process in this test's time",
      self._shape == 1 and "exponential" or format.fill("a Weibull of shape %s without a minimum life", self._shape)
    )
  end
  return result.new(
    Performance,
    performance_at(self, self._plan, math.max(1e-290, math.min(1e290, (self._scale / scale) ^ shape)))
  )
end

-- The times that accept and reject with a number of failures, in the user's units. Past the last failure none accepts.
local function boundaries(test, failures)
  if test._rows then
    local row = test._rows[failures + 1] or {}
    return row.accept, row.reject or 0
  end
  local accept, reject = test._plan.accept, test._plan.reject
  local beyond = test.bounds == "wald" and math.max(0, failures + 1 - #accept) or 0
  local index, more = failures + 1 - beyond, beyond * math.log(test._ratio) / (test._ratio - 1)
  if not accept[index] then return nil, 0 end
  return (accept[index] + more) * test._unit, (reject[index] + more) * test._unit
end

local function decide(test, failures, time)
  local accept, reject = boundaries(test, failures)
  if not accept or failures > 0 and reject > 0 and time <= reject then return "reject" end
  return time >= accept and "accept" or "continue", math.max(0, accept - time)
end

-- Lists the total time on test at each failure, as it would have been if the units had all started together.
local function totals_at_failures(test, sample)
  local rows, order, totals = core.data_rows(sample._handle), {}, {}
  for row = 1, #rows.time do
    order[row] = row
  end
  table.sort(order, function(one, other) return rows.time[one] < rows.time[other] end)
  local ended, running, failures = 0, sample.units, 0
  for _, row in ipairs(order) do
    local power, count = rows.time[row] ^ test._shape, math.tointeger(rows.count[row])
    if row <= rows.exact then
      failures = failures + count
      totals[#totals + 1] = { time = ended + running * power, failures = failures, count = count }
    end
    ended, running = ended + count * power, running - count
  end
  return totals
end

-- The decision that such units would have reached at an earlier failure, if there is one.
local function earlier_decision(test, totals)
  for _, total in ipairs(totals) do
    local before = total.failures - total.count
    if decide(test, before, total.time) == "accept" then return "accept", before end
    if decide(test, total.failures, total.time) == "reject" then return "reject", total.failures end
  end
  return nil
end

function methods:status(given)
  local sample = types.class_of(given) == "life_data" and given
  local fields
  if sample then
    data.check_from_new("status", sample)
    if sample.in_intervals > 0 then
      errors.raise("status: the data have intervals, so their total time on test is unknown")
    end
    fields = { failures = sample.failed, time = core.total_time(sample._handle, self._shape, 1) }
  else
    if self._shape ~= 1 then
      errors.raise("status: for Weibulls the time is the sum of t^shape over the units, so give life data")
    end
    fields = schema.check(declared["prst:status"], given)
  end
  local verdict = result.new(Status, { failures = fields.failures, time = fields.time, _test = self })
  verdict.decision, verdict.time_to_accept = decide(self, fields.failures, fields.time)
  if fields.time > self.max_time and verdict.decision == "reject" then
    result.warn(
      verdict,
      "past_time_limit",
      "The time is past the plan's limit of %s. If the last failure came after that, the test had already accepted.",
      self.max_time
    )
  end
  if sample then
    data.inherit_warnings(verdict, sample)
    verdict._totals = totals_at_failures(self, sample)
    local earlier, failures = earlier_decision(self, verdict._totals)
    if earlier and earlier ~= verdict.decision then
      verdict.earlier_decision = earlier
      result.warn(
        verdict,
        "earlier_decision",
        "If these units all started together, the test had already reached the decision to %s, at %s. "
          .. "That decision then counts, and not the one on the totals.",
        earlier,
        format.count(failures or 0, "failure")
      )
    end
  end
  return verdict
end

function computed:table()
  local rows = {}
  for failures = 0, self.bounds == "wald" and LISTED_WALD_ROWS or self.max_failures do
    local accept, reject = boundaries(self, failures)
    rows[failures + 1] =
      { failures = failures, accept = accept, reject = not accept and self.max_time or reject > 0 and reject or nil }
  end
  return rows
end

function computed:exact()
  local risks = self.risks
  if
    self.bounds == "wald"
    or self.bounds == "exact"
    or math.min(risks.producer, risks.consumer, 1 - risks.producer - risks.consumer) < 1e-9
  then
    return nil
  end
  local plan = core.design_time_plan(risks, "exact", self._ratio, self.max_time / self._unit)
  return plan and { expected_time = select(2, evaluate(self, plan)) }
end

methods.assurance = assurance.method

local Prst = result.class(declared.classes.prst, methods, computed)

local function plan_from_table(test, rows)
  tables.sort_by(rows, function(row) return row.failures end)
  local plan, last, longest = { accept = {}, reject = {} }, rows[#rows], 0
  for i, row in ipairs(rows) do
    if row.failures ~= i - 1 then
      errors.raise(
        "prst: table needs one row for each number of failures from 0 up, and has %s for %s",
        row.failures < i - 1 and "two" or "none",
        math.min(row.failures, i - 1)
      )
    end
    if row ~= last and not row.accept then
      errors.raise("prst: the row of table for %s needs an accept time", format.count(i - 1, "failure"))
    end
    if row.reject and (i == 1 or row.reject > (row.accept or math.huge)) then
      errors.raise(
        "prst: the row of table for %s %s",
        format.count(i - 1, "failure"),
        i == 1 and "cannot reject" or "rejects after it accepts"
      )
    end
    if row ~= last then
      plan.accept[i], plan.reject[i], longest =
        row.accept / test._unit, (row.reject or 0) / test._unit, math.max(longest, row.accept)
    end
  end
  if #rows < 2 or (last.reject or 0) < longest then
    errors.raise(
      "prst: table must end with a row that always rejects, such as { failures = %s, reject = %s }",
      last and last.accept and #rows or math.max(1, #rows - 1),
      math.max(longest, last and last.accept or 0)
    )
  end
  rows[#rows] = nil
  test.bounds, test._rows, test.max_time = "table", rows, longest
  return plan
end

local function designed_plan(test, hypotheses, fields)
  schema.need("prst", fields, { "producer_risk", "consumer_risk" }, "unless a table is given")
  if fields.bounds ~= "exact" then schema.forbid("prst", fields, { "max_time" }, 'without bounds = "exact"') end
  local plan = solved(core.design_time_plan(hypotheses, fields.bounds == "wald" and "wald" or "handbook", test._ratio))
  if fields.bounds == "exact" then
    local enough = plan.max_time
    local cause
    plan, cause = core.design_time_plan(
      hypotheses,
      "exact",
      test._ratio,
      fields.max_time and fields.max_time / test._unit or DEFAULT_TIME_LIMIT * enough
    )
    if not plan and fields.max_time and fields.max_time < enough * test._unit then
      errors.fail(
        "infeasible",
        "prst: max_time = %s cannot hold both risks. A limit of %s can",
        fields.max_time,
        enough * test._unit * (1 + 1e-4)
      )
    end
    solved(plan, cause)
  end
  test.max_time = fields.bounds == "wald" and math.huge or plan.accept[#plan.accept] * test._unit
  return plan
end

---@param given lifetest.prst.fields
---@return lifetest.prst
local function prst(given)
  local fields = schema.check(declared.prst, given)
  local hypotheses = problem.new("prst", fields)
  local shape, scale = distribution.as_weibull(fields.h0)
  local other_shape, other_scale = distribution.as_weibull(fields.h1)
  if not shape or shape ~= other_shape then
    errors.raise(
      "prst: h0 and h1 must be two exponentials, or two Weibulls of one shape without a minimum life. "
        .. "For any others use sequential"
    )
  end
  if other_scale > scale then
    errors.raise("prst: h1 must be the shorter life, but its scale %s is above h0's %s", other_scale, scale)
  end
  local test = result.new(Prst, {
    h0 = fields.h0,
    h1 = fields.h1,
    producer_risk = hypotheses.producer,
    consumer_risk = hypotheses.consumer,
    bounds = fields.bounds,
    _shape = shape,
    _scale = scale,
    _unit = scale ^ shape,
    _ratio = (scale / other_scale) ^ shape,
  })
  if not (test._unit > 1e-290 and test._unit < 1e290 and test._ratio < 1e12) then
    errors.raise(
      "prst: scale^shape is outside the range of numbers. Use a time unit nearer the scale, or use sequential"
    )
  end
  if fields.table then schema.forbid("prst", fields, { "bounds", "max_time" }, "with a table") end
  test._plan = fields.table and plan_from_table(test, fields.table) or designed_plan(test, hypotheses, fields)
  test.max_failures = test.bounds == "wald" and math.huge or #test._plan.accept
  test.risks, test.expected_time = evaluate(test, test._plan)
  if distribution.is_estimate(fields.h0) or distribution.is_estimate(fields.h1) then
    test.assumption = "the fitted lives were exactly right"
    result.warn(
      test,
      "overall_risks_unknown",
      "The risks are those if %s. sequential and compare_plans give the overall risks of a fitted h0.",
      test.assumption
    )
  end
  problem.warn_of_risks(test, 1e-6, 'Use bounds = "exact".')
  return test
end

return { prst = prst, boundaries = boundaries }
