-- Designs the eight kinds of test that are judged by a likelihood ratio, and whose needs are found by simulation.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local format = require "lifetest.base.format"
local instructions = require "lifetest.design.compare_plans.instructions"
local requests = require "lifetest.design.compare_plans.request"
local rigs = require "lifetest.design.rig"
local search = require "lifetest.design.compare_plans.search"
local sequential = require "lifetest.design.sequential"
local tables = require "lifetest.base.tables"

local CHECKS = 25 -- the number of scheduled looks in an average test

-- The ages of withdrawal that are tried, in this order, are those by which these fractions of a bad product have
-- failed.
local WITHDRAWAL_SHARES = { 0.85, 0.65, 0.45, 0.3, 0.2, 0.12, 0.07, 0.04, 0.02, 0.01 }

local NEVER_ENDS = "No size of it was found that comes to an end."

-- For two single lives whose failures are seen as they happen, the size and the risks of the fixed test are exact.
local function exact_fixed_design(request)
  local fixed = rigs.exact_fixed_test(request.study)
  local design = rigs.design(request.study, {
    stands = math.min(request.stands, fixed.units),
    max_units = fixed.units,
    log_prices = { fixed.threshold, 0 },
  }, { unknown = "nothing", effort = request.effort })
  return design and tables.merge(design, { risks = { producer = fixed.producer, consumer = fixed.consumer } })
end

-- The best fixed test. Other kinds start from its size, so it is designed only once.
local function fixed_design(request)
  if request.fixed ~= nil then return request.fixed or nil end
  local is_exact = request.study.problem and not request.inspect_every
  local design
  if is_exact then
    design, request.too_large = requests.unless_too_large(exact_fixed_design, request)
  else
    design = rigs.fixed_test(request.study, request.stands, request.effort, request.inspect_every)
  end
  if design and is_exact then design.errors = nil end
  request.fixed = search.costed(request, design) or false
  return request.fixed or nil
end

-- The cheapest design of a kind that replaces its units.
local function cheapest(request, kind)
  local rough = search.sizes(request, kind, 1)
  return search.finish(request, kind, rough), NEVER_ENDS
end

-- A test whose units start together, and that stops at a failure or a time.
local function started_together(unknown)
  local kind = { unknown = unknown }
  return function(request)
    local fixed = request.fixed -- obstacle() has designed it
    local stands = format.count(request.stands, "stand")
    if request.stands < fixed.max_units then
      return nil,
        format.fill(
          "Its units start together, and it takes at least %s of them, but there are %s.",
          fixed.max_units,
          stands
        )
    end
    function kind.procedure(size, near)
      local failures = unknown == "failures" and (near and near.stop_failures or size) or nil
      return { stands = size, max_units = size, stop_failures = failures, stop_time = near and near.stop_time }
    end
    return search.finish(request, kind, search.sizes(request, kind, fixed.max_units)),
      format.fill("With %s, the risks hold only if all units run to failure.", stands)
  end
end

-- A test that is judged as it runs, with the given fields of its procedure.
local function judged_often(habits)
  return {
    unknown = "prices",
    checks = CHECKS,
    procedure = function(size) return tables.merge(habits, { stands = size }) end,
  }
end

local FIXED_DURATION = {
  unknown = "time",
  procedure = function(size, near)
    local same_total_time = near and near.stop_time * near.stands / size
    return { stands = size, stop_time = same_total_time }
  end,
}

-- The age, to two digits, at which a share of a typical bad product has failed.
local function withdrawal_age(study, share)
  local log_age = 0
  for _, member in ipairs(study.members) do
    log_age = log_age + member.side * member.share * math.log(math.max(1e-300, member.life:quantile(share)))
  end
  return core.read_number(core.format(math.exp(log_age), "e", 1)).with_point
end

-- Whether any life has a failure rate that changes with age.
local function ages(study)
  for _, member in ipairs(study.members) do
    if distribution.as_weibull(member.life) ~= 1 then return true end
  end
  return false
end

-- The number of stands is chosen for the latest age of withdrawal. Then the age is chosen for those stands, and then
-- the number of stands again.
local function withdrawn_at_age(request)
  if not ages(request.study) then
    return nil, "At a constant failure rate, a new unit tells no more than an old one."
  end
  local function kind_for(share)
    return judged_often { checks_events = true, withdraw_age = withdrawal_age(request.study, share) }
  end
  local kind = kind_for(WITHDRAWAL_SHARES[1])
  local best = search.sizes(request, kind, 1)
  if not best then return search.finish(request, kind), NEVER_ENDS end
  local first = best
  for i = 2, #WITHDRAWAL_SHARES do
    local earlier = kind_for(WITHDRAWAL_SHARES[i])
    local design = search.design(request, earlier, best.stands, best, "search")
    if not (design and search.is_better(request, design, best)) then break end
    kind, best = earlier, design
  end
  if best ~= first and request.stands > 1 then
    best = search.sizes(request, kind, math.max(1, best.stands // 2)) or best
  end
  return search.finish(request, kind, best), NEVER_ENDS
end

local function one_at_a_time(request)
  if request.inspect_every then
    return search.finish(tables.merge(request, { stands = 1 }), judged_often { checks_events = true }), NEVER_ENDS
  end
  local study = request.study
  local test = sequential.new({
    h0 = study.h0,
    h1 = study.h1,
    producer_risk = study.producer,
    consumer_risk = study.consumer,
    seed = study.seed,
    bounds = "exact",
    max_units = request.max_units,
  }, { study = study, doubt = request.doubt })
  local design = test.worst and tables.merge(test._procedure)
    or rigs.design(study, test._procedure, { unknown = "nothing", effort = request.effort })
  if not design then return nil, NEVER_ENDS end
  if not test.worst then
    design.risks, design.errors = test.risks, nil
  end
  design.test = test
  return search.costed(request, design)
end

local DESIGNERS = {
  fixed = fixed_design,
  failure_terminated = started_together "failures",
  time_terminated = started_together "time",
  sequential = one_at_a_time,
  side_by_side = function(request) return cheapest(request, judged_often {}) end,
  fixed_duration = function(request) return cheapest(request, FIXED_DURATION) end,
  batches = function(request) return cheapest(request, judged_often { checks_events = true, in_batches = true }) end,
  withdrawn_at_age = withdrawn_at_age,
}

local STARTS_FROM_FIXED = { fixed = true, failure_terminated = true, time_terminated = true }

local TOO_RARELY = "The visits are too far apart to tell a good product from a bad one."

-- Whether a good product and a bad one both lose all but one unit in a thousand before the first visit.
local function is_seen_too_rarely(request)
  local is_lost = {}
  for _, member in ipairs(request.inspect_every and request.lives or {}) do
    is_lost[member.side] = is_lost[member.side] or member.life:reliability(request.inspect_every) < 1e-3
  end
  return is_lost[0] and is_lost[1]
end

-- Returns the reason why no test of a kind can be designed, if one is known beforehand. The fixed test runs all its
-- units to failure, so no kind can need a lower limit on the units than it does.
local function obstacle(request, name)
  if request.is_pass_fail then return "It needs times to failure, and these items only pass or fail." end
  if is_seen_too_rarely(request) then return TOO_RARELY end
  local fixed = request.study and (request.max_units or STARTS_FROM_FIXED[name]) and fixed_design(request)
  if request.too_large then return "The good and the bad product are too close for this kind to be simulated." end
  if request.fixed == false then return TOO_RARELY end
  if fixed and fixed.max_units > (request.max_units or math.huge) then
    return format.say("It needs at least %s units, but max_units is %s.", fixed.max_units, request.max_units)
  end
  return nil
end

local simulated = {}

--- One of the eight kinds, for the list of kinds.
---@param name string
---@param title string
---@return Kind
function simulated.kind(name, title)
  local function design(request)
    local reason = obstacle(request, name)
    if reason then return nil, reason end
    return DESIGNERS[name](request)
  end
  return { name = name, title = title, design = design, instruction = instructions[name] }
end

return simulated
