local lt = require "lifetest"
local operator = require "support.operator"
local support = require "support"
local contains, near, warnings = support.contains, support.near, support.warnings

local TIMES = { 41, 88, 97, 140, 215 }

local function fitted(family, data, more)
  return lt.fit(support.with({ distribution = family, data = lt.life_data(data) }, more))
end

local function ends(estimate, target)
  local bounds = estimate:interval(support.with({ method = "calibrated", confidence = 0.9 }, target))
  return { bounds.lower, bounds.upper }, bounds
end

describe("calibrated bounds", function()
  it("are the exact ones of tests/oracles/bounds.py", function()
    local censored = fitted(lt.weibull, { failures = TIMES, units = 12 })
    near({ 2.966047986, 44.59534997 }, ends(fitted(lt.lognormal, { failures = TIMES }), { quantile = 0.01 }), 1e-4)
    near({ 2.956548027e-4, 14.6136459 }, ends(censored, { quantile = 0.001 }), 2e-4)
    near({ 204.0952936, 4658.754658 }, ends(censored, { of = "mean" }), 1e-4)
    near({ 1.54883996e-5, 59.72377757 }, ends(fitted(lt.weibull, { failures = { 41, 88 } }), { quantile = 0.1 }), 2e-3)
    near({ 42.51188915, 155.3249955 }, ends(fitted(lt.normal, { failures = TIMES }), { of = "sd" }), 1e-5)
    assert.same({}, select(2, ends(censored, { of = "shape" })).warnings)
  end)

  it("of an exponential are the chi-square ones", function()
    local data = { failures = TIMES, units = 8 }
    local exact = lt.mtbf { data = lt.life_data(data), confidence = 0.9, stopped = "failure" }
    near({ exact.lower, exact.upper }, ends(fitted(lt.exponential, data), { of = "mean" }), 1e-4)
  end)

  it("of a quantile and of a reliability are the same curve, in every family", function()
    for _, family in ipairs { lt.weibull, lt.lognormal, lt.loglogistic, lt.inverse_weibull, lt.normal } do
      local estimate = fitted(family, { failures = TIMES, units = 6 })
      near(0.5, ends(estimate, { reliability_at = ends(estimate, { quantile = 0.5 })[1] })[1], 1e-4)
    end
  end)

  it("of a complete accelerated fit are Student's, but for simulation error", function()
    -- ln t is 1, 2, 3 at a load of 1 and 0, 0.5, 1 at 2. The pooled variance is 0.625, and t(4) has its 95% at
    -- 2.131847.
    local e = math.exp
    local model = lt.accelerate {
      distribution = lt.lognormal,
      laws = { load = lt.log_linear },
      use = { load = 1 },
      levels = {
        { load = 1, data = lt.life_data { failures = { e(1), e(2), e(3) } } },
        { load = 2, data = lt.life_data { failures = { 1, e(0.5), e(1) } } },
      },
    }
    local half = 2.131847 * math.sqrt(0.625 / 3)
    support.within({ 2 - half, 2 + half }, ends(model, { of = "mu", resamples = 20000 }), 0.04)
    local factor = ends(model, { of = "factor", at = { load = 2 }, resamples = 20000 })
    support.within({ 1.5 - half * 2 ^ 0.5, 1.5 + half * 2 ^ 0.5 }, { math.log(factor[1]), math.log(factor[2]) }, 0.06)
  end)

  it("take 2,000 resamples unless told otherwise, in every model", function()
    local rows = {}
    for i, time in ipairs { 12, 30, 41, 55, 62, 70, 88, 93 } do
      rows[i] = { time, mode = i % 2 == 0 and "wear" or "seal" }
    end
    local data = { failures = rows, units = 12, stopped_at = 100 }
    for _, estimate in ipairs {
      fitted(lt.gamma, data),
      lt.fit_modes { distribution = lt.weibull, data = lt.life_data(data) },
    } do
      local function lower(resamples)
        return ends(estimate, { quantile = 0.1, side = "lower", resamples = resamples })[1]
      end
      assert.equal(lower(2000), lower(nil))
      assert.is_true(lower(500) ~= lower(nil))
    end
  end)

  it("give a mean no upper bound where it may not exist", function()
    for _, method in ipairs { "calibrated", "likelihood" } do
      local bounds = ends(fitted(lt.loglogistic, { failures = { 1, 3, 8, 20 } }), { of = "mean", method = method })
      assert.is_true(bounds[1] > 1 and bounds[1] < 10 and bounds[2] == math.huge)
    end
  end)

  it("cover on each side under a time limit, with inspections and for the gamma #once", function()
    -- The lives are exponential, which is both a Weibull and a gamma, and their B10 life is 1. A bound must miss
    -- neither more often than it states nor far less often, so bounds of 0 and infinity would fail.
    local draw, runs = operator.weibull(1, 1), 300
    for _, case in ipairs { { lt.weibull }, { lt.weibull, 1 }, { lt.gamma } } do
      math.randomseed(15)
      local below, above, made = 0, 0, 0
      for seed = 1, runs do
        local data = { failures = {}, intervals = {}, units = 20, stopped_at = 6 }
        for _ = 1, 20 do
          local life = draw()
          if life < 6 then
            table.insert(case[2] and data.intervals or data.failures, case[2] and { life // 1, life // 1 + 1 } or life)
          end
        end
        local exists, estimate = pcall(fitted, case[1], data)
        if exists then
          local bounds = ends(estimate, { quantile = 0.1, confidence = 0.7, resamples = 100, seed = seed })
          below, above, made = below + (bounds[1] > 1 and 1 or 0), above + (bounds[2] < 1 and 1 or 0), made + 1
        end
      end
      assert.is_true(made > 0.9 * runs)
      support.within({ 0.15, 0.15 }, { below / made, above / made }, 3 * math.sqrt(0.15 * 0.85 / made))
    end
  end)
end)

describe("a fit's report", function()
  local six = { failures = { 230, 334, 423, 990, 1009, 1510 }, units = 1700, stopped_at = 2050 }

  it("leads with the B10 life and its bound, and states nothing far beyond the data", function()
    local estimate = fitted(lt.weibull, six)
    contains(tostring(estimate), "The B10 life is estimated at", "(calibrated)", "far beyond")
    support.lacks(tostring(estimate), "Half fail", "mean life")
    contains(warnings(estimate:interval { quantile = 0.1 }), 'method = "calibrated"')
  end)

  it("shows the bounds that were asked for, and keeps .bounds as released otherwise", function()
    local asked = fitted(lt.weibull, { failures = TIMES }, { bounds = { confidence = 0.9, side = "lower" } })
    contains(tostring(asked), "90% lower bounds (calibrated)")
    contains(asked:plot().series[1].name, "90% lower bound")
    near(asked.b10.lower, asked:percentiles { 0.01, 0.1 }[2].lower)
    assert.equal("likelihood", fitted(lt.weibull, { failures = TIMES }).bounds[1].method)
  end)

  it("carries the warnings of its parts", function()
    local data = { failures = { 5, 9, 14 }, units = 9, stopped_at = 20 }
    contains(
      lt.plan "P" { distribution = lt.weibull, data = lt.life_data(data) }:report("markdown"),
      "may miss more often"
    )
  end)
end)

describe("mtbf", function()
  it("has the bounds of the chi-square table", function()
    -- With 2 degrees of freedom the quantile is -2 ln(1 - p); with 4 and 6, 0.710723 at 5% and 12.591587 at 95%.
    near(1000 / -math.log(0.1), lt.mtbf { time = 1000, failures = 0, confidence = 0.9, side = "lower" }.lower)
    local found = lt.mtbf { time = 1000, failures = 2, confidence = 0.9 }
    near({ 500, 2000 / 12.591587, 2000 / 0.710723 }, { found.estimate, found.lower, found.upper }, 1e-6)
    support.refuses(function() fitted(lt.exponential, { suspensions = { 5 } }) end, "mtbf {")
  end)
end)
