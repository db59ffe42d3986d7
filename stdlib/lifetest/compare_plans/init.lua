-- Designs each kind of test for the same two risks, and ranks them by cost.
local declared = require "lifetest.compare_plans.fields"
local distribution = require "lifetest.distribution"
local errors = require "lifetest.base.errors"
local format = require "lifetest.base.format"
local planned_test = require "lifetest.compare_plans.planned_test"
local problem = require "lifetest.sequential.problem"
local result = require "lifetest.base.result"
local schema = require "lifetest.base.schema"
local sequential = require "lifetest.sequential"
local tables = require "lifetest.base.tables"
local trials = require "lifetest.compare_plans.trials"
local types = require "lifetest.base.types"

local WHO, GROWTH, FINAL_TRIES = "compare_plans", 1.4, 6

local Comparison, Option = result.class(declared.classes.plan_comparison), result.class(declared.classes.plan_option)

---@class Study
---@field fields lifetest.compare_plans.fields with the hypotheses on the stands
---@field problem Problem
---@field fixed { units: integer, threshold: number } the best fixed test
---@field stands integer
---@field deadline number

local function design(study, trial, effort)
  local size = study.fixed.units + (trial.kind == "side_by_side" and trial.stands or 0)
  local found = trials.design(study.problem, trial, size, study.fields.seed, effort)
  if not found then return nil end
  local costs = study.fields.costs
  for _, needs in ipairs { found.h0, found.h1 } do
    needs.cost = costs.setup + costs.unit * needs.units + costs.time * needs.duration
  end
  found.cost, found.slowest = (found.h0.cost + found.h1.cost) / 2, math.max(found.h0.duration_95, found.h1.duration_95)
  return found
end

-- Meeting the deadline comes first, then cost. Among those that miss it, the faster is better.
local function is_better(study, one, other)
  if not (one and other) then return one ~= nil end
  local is_late, other_is_late = one.slowest > study.deadline, other.slowest > study.deadline
  if is_late or other_is_late then return one.slowest < other.slowest end
  return one.cost < other.cost
end

-- Tries sizes that grow until their units alone cost too much, then closes in on the best.
local function search(study, kind, field, least)
  local costs, tried, best = study.fields.costs, {}, nil
  local function try(size)
    if size < least or size > study.stands or tried[size] then return end
    tried[size] = true
    local guess = best or {}
    local found = design(
      study,
      { kind = kind, [field] = size, failures = guess.failures, accept = guess.accept, reject = guess.reject },
      "search"
    )
    if is_better(study, found, best) then best = found end
  end
  local size = least
  repeat
    try(size)
    local is_last = size == study.stands
    size = math.min(study.stands, math.max(size + 1, math.floor(size * GROWTH)))
  until is_last
    or best
      and best.slowest <= study.deadline
      and costs.setup + costs.unit * size > best.cost
      and best[field] * GROWTH < size
  local step = best and math.ceil(best[field] * (GROWTH - 1) / 2) or 0
  while step >= 1 do
    local centre = best[field]
    try(centre - step)
    try(centre + step)
    step = step > 1 and (step + 1) // 2 or 0
  end
  return best
end

-- The margin of the final design can cost a little, so a few larger sizes are tried if the best fails.
local function best_of_kind(study, kind, field, least)
  local rough, best = search(study, kind, field, least), nil
  local size = rough and rough[field] or study.stands
  for try = 1, FINAL_TRIES do
    local found = design(study, tables.merge(rough, { kind = kind, [field] = size }), "final")
    if is_better(study, found, best) then best = found end
    if best and best.slowest <= study.deadline or size == study.stands then break end
    size = math.min(study.stands, size + math.max(1, size * try // 25))
  end
  return best
end

local PROCEDURES = {
  fixed = function(trial)
    return format.fill(
      "Run %s to failure, %s at a time, and judge them with test:status.",
      format.count(trial.units, "unit"),
      trial.stands
    )
  end,
  failure_terminated = function(trial)
    return format.fill(
      "Start %s together, stop at failure %s, and judge them with test:status.",
      format.count(trial.units, "unit"),
      trial.failures
    )
  end,
  time_terminated = function(trial)
    return format.fill(
      "Start %s together, stop at time %s, and judge them with test:status.",
      format.count(trial.units, "unit"),
      format.exact(trial.time)
    )
  end,
  sequential = function() return "Run one unit at a time to failure, and give each life to test:observe." end,
  side_by_side = function(trial)
    return format.fill(
      "Keep %s running, replacing each failure at once. Every %s, and only then, judge all units with test:status.",
      format.count(trial.stands, "unit"),
      trial.time
    )
  end,
}

local function infeasible(kind, template, ...)
  return result.new(Option, { kind = kind, feasible = false, reason = format.fill(template, ...) })
end

local function option(study, trial, test, exact_risks)
  if trial.slowest > study.deadline then
    local late = infeasible(
      trial.kind,
      "It misses the deadline: at best, 95%% of tests end by %s.",
      format.number(trial.slowest, 4)
    )
    late._slowest = trial.slowest
    return late
  end
  return result.new(Option, {
    kind = trial.kind,
    feasible = true,
    procedure = PROCEDURES[trial.kind](trial),
    cost = trial.cost,
    stands = trial.stands or trial.units,
    units = trial.units or (trial.h0.units + trial.h1.units) / 2,
    duration = (trial.h0.duration + trial.h1.duration) / 2,
    duration_95 = trial.slowest,
    risks = exact_risks or trial.risks,
    risk_errors = not exact_risks and trial.errors or nil,
    under = { h0 = trial.h0, h1 = trial.h1 },
    test = test or planned_test(study.fields, study.problem, trial),
  })
end

local function fixed_option(study)
  local fixed = study.fixed
  local trial = {
    kind = "fixed",
    units = fixed.units,
    stands = math.min(study.stands, fixed.units),
    accept = fixed.threshold,
    reject = fixed.threshold,
  }
  return option(study, design(study, trial, "final"), nil, { producer = fixed.producer, consumer = fixed.consumer })
end

local function stopped_option(study, kind)
  if study.stands < study.fixed.units then
    return infeasible(
      kind,
      "Its units start together, and it takes at least %s of them, but there are %s.",
      study.fixed.units,
      format.count(study.stands, "stand")
    )
  end
  local trial = best_of_kind(study, kind, "units", study.fixed.units)
  return trial and option(study, trial)
    or infeasible(
      kind,
      "With %s, the risks hold only if all units run to failure.",
      format.count(study.stands, "stand")
    )
end

local function sequential_option(study)
  local fields = study.fields
  local test = sequential.new {
    h0 = fields.h0,
    h1 = fields.h1,
    producer_risk = fields.producer_risk,
    consumer_risk = fields.consumer_risk,
    bounds = "exact",
  }
  return option(study, design(study, { kind = "sequential", stands = 1, rule = test._rule }, "final"), test, test.risks)
end

---@param given lifetest.compare_plans.fields
---@return lifetest.plan_comparison
local function compare_plans(given)
  local fields = schema.check(declared.compare_plans, given)
  if fields.costs.unit == 0 and not fields.stands then
    errors.raise("%s: costs.unit is 0, so more units are never dearer and there is no finite optimum. Give stands", WHO)
  end
  for _, name in ipairs { "h0", "h1" } do
    if fields[name].mean == math.huge then
      errors.raise("%s: %s has no finite mean, so tests run to failure have no expected cost", WHO, name)
    end
    if fields[name]:cdf(0) > 1e-4 then
      errors.raise(
        "%s: %s gives some units a negative life, so a test has no duration. Use a family of positive lives",
        WHO,
        name
      )
    end
    fields[name] = fields.acceleration_factor == 1 and fields[name]
      or distribution.scaled(fields[name], 1 / fields.acceleration_factor)
  end
  local hypotheses = problem.new(WHO, fields)
  local study = {
    fields = fields,
    problem = hypotheses,
    fixed = trials.fixed_size(WHO, hypotheses),
    deadline = fields.deadline or math.huge,
  }
  study.stands = fields.stands or math.min(types.limits.stands, 100 * study.fixed.units)
  local rows = {
    fixed_option(study),
    stopped_option(study, "failure_terminated"),
    stopped_option(study, "time_terminated"),
    sequential_option(study),
    option(study, best_of_kind(study, "side_by_side", "stands", 1)),
  }
  tables.sort_by(rows, function(row) return row.cost or math.huge end)
  if not rows[1].feasible then
    local fastest = tables.sort_by(rows, function(row) return row._slowest or math.huge end)[1]
    errors.raise(
      "%s: no test meets deadline = %s with %s. The fastest (%s) needs %s. Allow more time or stands, or accelerate",
      WHO,
      fields.deadline,
      format.count(study.stands, "stand"),
      fastest.kind,
      format.number(fastest._slowest, 4)
    )
  end
  return tables.extend(result.new(Comparison, { rows = rows, best = rows[1] }), rows)
end

return { compare_plans = compare_plans }
