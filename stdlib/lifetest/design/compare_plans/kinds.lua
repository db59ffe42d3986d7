-- The kinds of test: how each is designed, and how it is run.
local core = require "lifetest.core"
local distribution = require "lifetest.life.distribution"
local format = require "lifetest.base.format"
local rigs = require "lifetest.design.rig"
local search = require "lifetest.design.compare_plans.search"
local tables = require "lifetest.base.tables"

---@class Way one kind
---@field name string
---@field design fun(request: Request, fixed: CostedDesign): CostedDesign?, string? without a design, why there is none
---@field instruction fun(design: Design): string

local CHECKS = 25 -- by the clock, in an average test

-- The shares of a bad product that have failed at the ages of withdrawal that are tried, in this order.
local WITHDRAWAL_SHARES = { 0.85, 0.65, 0.45, 0.3, 0.2, 0.12, 0.07, 0.04, 0.02, 0.01 }

local NEVER_ENDS = "No size of it was found that comes to an end."

local function units(count) return format.count(count, "unit") end
local function together(count) return units(count) .. (count > 1 and " together" or "") end

local function cheapest(request, kind, least)
  return search.finish(request, kind, search.sizes(request, kind, least))
end

-- A test whose units start together, and that stops at a failure or a time.
local function started_together(unknown)
  local kind = { unknown = unknown }
  return function(request, fixed)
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
    return cheapest(request, kind, fixed.max_units),
      format.fill("With %s, the risks hold only if all units run to failure.", stands)
  end
end

-- A test that is judged as it runs, with the given habits.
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
    return { stands = size, stop_time = near and near.stop_time * near.stands / size }
  end,
}

local function withdrawal_age(study, share)
  local log_age = 0
  for _, member in ipairs(study.members) do
    log_age = log_age + member.side * member.share * math.log(math.max(1e-300, member.life:quantile(share)))
  end
  return core.read_number(core.format(math.exp(log_age), "e", 1)).with_point -- to two digits
end

local function ages(study)
  for _, member in ipairs(study.members) do
    if distribution.as_weibull(member.life) ~= 1 then return true end
  end
  return false
end

-- The stands are chosen at the latest age, then the age for those stands, and then the stands again.
local function withdrawn_at_age(request)
  if not ages(request.study) then
    return nil, "At a constant failure rate, a new unit tells no more than an old one."
  end
  local function kind_for(share)
    return judged_often { checks_events = true, withdraw_age = withdrawal_age(request.study, share) }
  end
  local kind = kind_for(WITHDRAWAL_SHARES[1])
  local best = search.sizes(request, kind, 1)
  local first = best
  for i = 2, best and #WITHDRAWAL_SHARES or 0 do
    local earlier = kind_for(WITHDRAWAL_SHARES[i])
    local design = search.design(request, earlier, best.stands, best, "search")
    if not search.is_better(request, design, best) then break end
    kind, best = earlier, design
  end
  if best ~= first and request.stands > 1 then
    best = search.sizes(request, kind, math.max(1, best.stands // 2)) or best
  end
  return search.finish(request, kind, best), NEVER_ENDS
end

local function judging(design)
  return format.fill(
    "Judge at each %s, and every %s.",
    design.withdraw_age and "failure or withdrawal" or "failure",
    format.exact(design.check_every)
  )
end

---@type Way[]
return {
  {
    name = "fixed",
    design = function(_, fixed) return fixed end,
    instruction = function(design)
      return format.fill(
        "Run %s to failure, %s at a time, and judge them at the end.",
        units(design.max_units),
        design.stands
      )
    end,
  },
  {
    name = "failure_terminated",
    design = started_together "failures",
    instruction = function(design)
      return format.fill(
        "Start %s, stop at failure %s, and judge them then.",
        together(design.stands),
        design.stop_failures
      )
    end,
  },
  {
    name = "time_terminated",
    design = started_together "time",
    instruction = function(design)
      return format.fill(
        "Start %s, stop at time %s, and judge them then.",
        together(design.stands),
        format.exact(design.stop_time)
      )
    end,
  },
  {
    name = "sequential",
    design = function(request)
      local test = request.sequential()
      if test.worst then return search.costed(request, tables.merge(test._procedure)) end
      local design = rigs.design(request.study, test._procedure, { unknown = "nothing", effort = request.effort })
      if design then
        design.risks, design.errors = test.risks, nil
      end
      return search.costed(request, design), NEVER_ENDS
    end,
    instruction = function() return "Run one unit at a time to failure, and judge after each." end,
  },
  {
    name = "side_by_side",
    design = function(request) return cheapest(request, judged_often {}, 1), NEVER_ENDS end,
    instruction = function(design)
      return format.fill(
        "Keep %s running, replacing each failure at once. Every %s, and only then, judge all units.",
        units(design.stands),
        format.exact(design.check_every)
      )
    end,
  },
  {
    name = "fixed_duration",
    design = function(request) return cheapest(request, FIXED_DURATION, 1), NEVER_ENDS end,
    instruction = function(design)
      return format.fill(
        "Keep %s running until time %s, replacing each failure at once, and judge them then.",
        units(design.stands),
        format.exact(design.stop_time)
      )
    end,
  },
  {
    name = "batches",
    design = function(request)
      return cheapest(request, judged_often { checks_events = true, in_batches = true }, 1), NEVER_ENDS
    end,
    instruction = function(design)
      return format.fill(
        "Start %s, and another such batch only when all have failed. %s",
        together(design.stands),
        judging(design)
      )
    end,
  },
  {
    name = "withdrawn_at_age",
    design = withdrawn_at_age,
    instruction = function(design)
      return format.fill(
        "Keep %s running, replacing each one when it fails or reaches the age %s. %s",
        units(design.stands),
        format.exact(design.withdraw_age),
        judging(design)
      )
    end,
  },
}
