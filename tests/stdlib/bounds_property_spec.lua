-- For every model and every kind of row, a likelihood interval has width, and the profile at each of its ends has
-- fallen by half the chi-square quantile. The profile is that of tests/support/profile_oracle.lua.
local lt = require "lifetest"
local oracle = require "support.profile_oracle"
local support = require "support"

local FALL = 3.841459 / 2 -- the 95% point of the chi-square with one degree of freedom, halved
local TIMES = tonumber(os.getenv("LIFETEST_PROPERTY_TIMES") or 1) -- a larger number makes a longer search for faults
local exp, log = math.exp, math.log

local function draw(shape, scale) return scale * (-log(1 - math.random())) ^ (1 / shape) end

-- Each way of watching a unit turns its life into a row, or into nil if the unit is never seen.
local function censored(life, limit)
  return life < limit and { lower = life, upper = life } or { lower = limit, upper = math.huge }
end

local function inspected(life, limit)
  local step = limit / 6
  return life < limit and { lower = life // step * step, upper = (life // step + 1) * step } or censored(life, limit)
end

local function entering(life, limit, entry)
  return life > entry and support.with(censored(life, limit), { entry = entry }) or nil
end

local WAYS = {
  { "exact times under a time limit", censored },
  { "random withdrawals", function(life, limit) return censored(life, limit * (0.5 + math.random())) end },
  { "inspections", inspected },
  { "late entry", function(life, limit) return entering(life, limit, limit * math.random(3) / 12) end },
  {
    "every kind of row at once",
    function(life, limit) return ({ inspected, censored, entering })[math.random(3)](life, limit, limit / 10) end,
  },
}

-- Equal rows are merged into one with a count.
local function watch(units, new_life, way, limit)
  local rows, by_key = {}, {}
  for _ = 1, units do
    local life, mode = new_life()
    local row = way(life, limit)
    if row then
      row.mode = row.upper < math.huge and mode or nil
      local key = table.concat({ row.lower, row.upper, row.entry or 0, row.mode or "" }, " ")
      if not by_key[key] then
        by_key[key], rows[#rows + 1], row.count = row, row, 0
      end
      by_key[key].count = by_key[key].count + 1
    end
  end
  return rows
end

local function data_of(rows)
  local intervals = {}
  for i, row in ipairs(rows) do
    intervals[i] = { row.lower, row.upper, count = row.count, entry = row.entry, mode = row.mode }
  end
  return lt.life_data { intervals = intervals }
end

-- A model makes some rows and their fit. It also gives the oracle its hazards, and the starts of its search.
local function single(family, rows)
  local fitted = lt.fit { distribution = lt[family], data = data_of(rows) }
  local function model(p, scale)
    return function(time) return oracle.hazards(family, p[1], scale, time) end
  end
  return fitted, rows, model, { { log(fitted.life.shape) }, { -1 }, { -3 } }
end

local function plain(family)
  return function(way)
    return single(family, watch(30, function() return draw(1.5, 100) end, way, 90))
  end
end

local function joined(lists, changes)
  local rows = {}
  for i, list in ipairs(lists) do
    for _, row in ipairs(list) do
      rows[#rows + 1] = support.with(row, changes[i])
    end
  end
  return rows
end

-- Life falls as a power of the load, which is 1 in use. With `step_at`, the second level's load is 2 until then.
local function accelerated(step_at)
  return function(way)
    local function stepped()
      local exposure = draw(2, 400)
      return step_at and exposure < 4 * step_at and exposure / 4
        or (step_at or 0) + (exposure - 4 * (step_at or 0)) / 16
    end
    local low, high = watch(20, function() return draw(2, 100) end, way, 120), watch(20, stepped, way, 54)
    local harsh = step_at and { profile = { { duration = step_at, load = 2 }, { load = 4 } } } or { load = 4 }
    local fitted = lt.accelerate {
      distribution = lt.weibull,
      laws = { load = lt.inverse_power },
      use = { load = 1 },
      levels = { { load = 2, data = data_of(low) }, support.with(harsh, { data = data_of(high) }) },
    }
    local function model(p, scale)
      return function(time, row)
        local early = math.min(time, row.step_at or 0)
        local rate = (early == time and 2 or row.load or 1) ^ p[2]
        local cumulative, hazard = oracle.hazards("weibull", p[1], scale, early * 2 ^ p[2] + (time - early) * rate)
        return cumulative, hazard * rate
      end
    end
    local rows = joined({ low, high }, { { load = 2 }, { load = 4, step_at = step_at } })
    return fitted, rows, model, { { log(fitted.life.shape), fitted.coefficients.load }, { -1, 4 } }
  end
end

-- The parameters are the first part's log odds and ln shape, and then the second part's ln shape and relative ln scale.
local function mixed_hazards(p, scale)
  return function(time)
    local share = 1 / (1 + exp(-p[1]))
    local first, first_hazard = oracle.hazards("weibull", p[2], scale, time)
    local second, second_hazard = 0, 0
    if p[3] then
      second, second_hazard = oracle.hazards("weibull", p[3], scale + p[4], time)
    end
    local least = math.min(first, second)
    local one, other = share * exp(least - first), (1 - share) * exp(least - second)
    local hazard = (one > 0 and one * first_hazard or 0) + (other > 0 and other * second_hazard or 0)
    return least - log(one + other), hazard / (one + other)
  end
end

local function limited(way)
  local rows = watch(60, function() return math.random() < 0.4 and draw(2, 40) or math.huge end, way, 120)
  local fitted = lt.fit { distribution = lt.weibull, data = data_of(rows), limited = true }
  local life = fitted.life
  return fitted, rows, mixed_hazards, { { log(life.share / (1 - life.share)), log(life.life.shape) } }
end

local function mixture(way)
  local rows = watch(90, function() return math.random() < 0.4 and draw(2.5, 35) or draw(6, 130) end, way, 150)
  local fitted = lt.fit { distribution = lt.weibull, data = data_of(rows), components = 2 }
  local one, other = table.unpack(fitted.life.components)
  local start = { one.share / other.share, one.life.shape, other.life.shape, other.life.scale / one.life.scale }
  return fitted, rows, mixed_hazards, { { log(start[1]), log(start[2]), log(start[3]), log(start[4]) } }
end

local function modes(way)
  local function first_failure()
    local seal, wear = draw(1.3, 150), draw(3, 100)
    return math.min(seal, wear), seal < wear and "seal" or "wear"
  end
  local rows = watch(40, first_failure, way, 110)
  local fitted = lt.fit_modes { distribution = lt.weibull, data = data_of(rows) }
  local function model(p, scale)
    return function(time, row)
      local seal, seal_hazard = oracle.hazards("weibull", p[1], scale, time)
      local wear, wear_hazard = oracle.hazards("weibull", p[2], scale + p[3], time)
      return seal + wear, row.mode == "seal" and seal_hazard or wear_hazard
    end
  end
  local seal, wear = fitted.modes.seal.life, fitted.modes.wear.life
  return fitted, rows, model, { { log(seal.shape), log(wear.shape), log(wear.scale / seal.scale) } }
end

-- The profile at a bound that lies too far out for one search, by following it there from the estimate.
local function walked_to(bound, estimate, rows, model, point)
  local reached
  for step = 1, 25 do
    local b10 = estimate * (bound / estimate) ^ math.min(1, step / 22) ^ 2
    reached, point = oracle.maximum(oracle.holding_b10(model, rows, b10), point)
  end
  return reached
end

-- Gives the number of ends that were checked.
local function check(label, fitted, rows, model, starts)
  local bounds, checked = fitted:interval { quantile = 0.1 }, 0
  assert(bounds.lower < 0.99 * bounds.estimate and bounds.upper > 1.01 * bounds.estimate, label .. " has no width")
  for _, bound in ipairs { bounds.lower, bounds.upper } do
    -- Some data give no bound, or one so far out that the oracle's plain formulas would overflow.
    if bound > 1e-30 and bound < 1e30 then
      local best = -math.huge
      for _, start in ipairs(starts) do
        best = math.max(best, (oracle.maximum(oracle.holding_b10(model, rows, bound), start)))
      end
      if fitted.log_likelihood - best > FALL + 0.01 then
        best = math.max(best, walked_to(bound, bounds.estimate, rows, model, starts[1]))
      end
      local fall = fitted.log_likelihood - best
      assert(math.abs(fall - FALL) < 0.02, ("%s: at %g the fall is %g"):format(label, bound, fall))
      checked = checked + 1
    end
  end
  return checked
end

-- A sample may have no fit, but only for a reason that lies in the data. Most ends must be finite.
local function check_samples(count, make)
  local ends = 0
  for seed = 1, count * TIMES do
    math.randomseed(seed)
    local found = { pcall(make) }
    if found[1] then ends = ends + check("seed " .. seed, table.unpack(found, 2)) end
    if not found[1] and lt.error_code(found[2]) ~= "no_estimate" then error(("seed %d: %s"):format(seed, found[2])) end
  end
  assert.is_true(ends >= 1.2 * count * TIMES)
end

describe("the likelihood bounds #once", function()
  for _, model in ipairs {
    { "a Weibull", plain "weibull", 10 },
    { "a loglogistic", plain "loglogistic", 10 },
    { "constant stresses", accelerated(), 4 },
    { "steps of stress", accelerated(18), 4 },
    { "a limited population", limited, 4 },
    { "a mixture", mixture, 3 },
    { "failure modes", modes, 3 },
  } do
    for _, way in ipairs(WAYS) do
      it(("of %s, with %s"):format(model[1], way[1]), function()
        check_samples(model[3], function() return model[2](way[2]) end)
      end)
    end
  end

  for _, family in ipairs { "weibull", "loglogistic" } do
    it("of a " .. family .. " with late entry and few failures among many units", function()
      check_samples(150, function()
        local shape, entry = 0.6 + 4 * math.random() ^ 2, ({ 10, 40, 200 })[math.random(3)]
        local scale = 1500 / (0.01 + 0.04 * math.random()) ^ (1 / shape)
        local function way(life, limit) return entering(life, limit, entry) end
        return single(family, watch(350, function() return draw(shape, scale) end, way, 1500))
      end)
    end)
  end
end)
