local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

local steel, within = support.steel, support.within

local function exponential(mean) return lt.exponential { mean = mean } end
local function weibull(shape, scale, location)
  return lt.weibull { shape = shape, scale = scale, location = location }
end
local function test_of(h0, h1, changes) return lt.sequential(support.with(steel { h0 = h0, h1 = h1 }, changes)) end
local function risks(test) return { test.risks.producer, test.risks.consumer } end

-- A simulation in Lua, through nothing but log_pdf and the published limits.
local function simulate(test, life, runs)
  local lives, used, accepted = life:sample { count = runs * 40, seed = 77 }, 0, 0
  for _ = 1, runs do
    local ratio, row = 0, 1
    for n = 1, math.huge do
      used = used + 1
      ratio = ratio + test.h1:log_pdf(lives[used]) - test.h0:log_pdf(lives[used])
      if test.limits[row + 1] and test.limits[row + 1].n == n then row = row + 1 end
      if ratio <= test.limits[row].accept then accepted = accepted + 1 end
      if ratio <= test.limits[row].accept or ratio >= test.limits[row].reject then break end
    end
  end
  return accepted / runs, used / runs
end

describe("true risks", function()
  it("obey the identities that an exponential overshoot gives", function()
    -- For means 2 and 1 the increment is ln 2 - t/2, so the overshoot of the accept bound is exponential. Then
    -- P1(accept) = P0(accept) e^a E0 e^-overshoot = P0(accept) e^a / 2.
    local test = test_of(exponential(2), exponential(1))
    near((1 - test.risks.producer) * (0.1 / 0.95) / 2, test.risks.consumer, 1e-4)
  end)

  it("are those of one unit when the test is cut at one", function()
    -- It accepts when t >= 2 ln 2.
    within({ 1 - 1 / 2, 1 / 4 }, risks(test_of(exponential(2), exponential(1), { max_units = 1 })), 1e-5)
  end)

  it("are exact when only the minimum life differs", function()
    -- Each life past 20 adds -0.2, and an earlier one rejects: acceptance takes 12 in a row.
    local test = test_of(weibull(1, 100, 20), weibull(1, 100))
    within({ 0, math.exp(-2.4) }, risks(test), 1e-9)
    local under_h0 = test:performance(test.h0)
    within({ 12, 12, 12 }, { under_h0.expected_units, under_h0.median_units, under_h0.units_99 }, 1e-9)
  end)

  it("of the steel test are those of tests/oracles/steel.py", function()
    local test = lt.sequential(steel())
    within({ 0.0271, 0.0815 }, risks(test), 1e-4)
    within(12.035, test.expected_units.h0, 0.001)
    assert.equal(18, test.fixed_units)
  end)

  for title, case in pairs {
    ["a ratio that is not monotone"] = { weibull(2, 100), weibull(3, 100), weibull(2.4, 90) },
    ["a life with the shape of h1 and another scale"] = { weibull(2, 100), weibull(3, 80), weibull(3, 95) },
    ["different families"] = {
      weibull(2, 100),
      lt.lognormal { mu = 4.1, sigma = 0.6 },
      lt.gamma { shape = 3, scale = 27 },
    },
    ["atoms at infinity"] = { weibull(2, 100, 20), weibull(2, 100), weibull(2, 100, 10) },
    ["a pole at a shared minimum life"] = { weibull(0.2, 100, 50), weibull(0.2, 3, 50), weibull(0.25, 20, 50) },
    ["a normal against a Weibull"] = {
      lt.normal { mean = 100, sd = 30 },
      weibull(2, 90),
      lt.normal { mean = 90, sd = 30 },
    },
    ["a life far wider than the hypotheses"] = { weibull(200, 100), weibull(150, 99.7), weibull(20, 101) },
    ["thousands of units"] = { exponential(105), exponential(100), exponential(102), runs = 4000 },
  } do
    it("agree with simulation, for " .. title, function()
      for _, max_units in ipairs { support.none, case.runs and 2500 or 9 } do
        local test = test_of(case[1], case[2], { max_units = max_units })
        for _, life in ipairs { case[1], case[3] } do
          local exact, simulated =
            test:performance(life), test:performance(life, { method = "simulate", runs = case.runs or 200000 })
          assert.is_true(exact.error < 1e-4)
          within(exact.accept, simulated.accept, 4.5 * simulated.error + 1e-4)
          within(1, exact.accept + exact.reject, 1e-8)
          within(exact.expected_units, simulated.expected_units, 4.5 * simulated.units_error + 1e-3)
          for _, percentile in ipairs { "median_units", "units_90", "units_99" } do
            within(exact[percentile], simulated[percentile], 1 + (case.runs and 0.1 or 0.02) * exact[percentile])
          end
        end
      end
    end)
  end

  it("approach Wald's approximation as the hypotheses close in #once", function()
    local test = test_of(exponential(102), exponential(100))
    for _, mean in ipairs { 100, 100.8, 10200 * math.log(1.02) / 2, 102 } do
      local exact, wald = test:performance(exponential(mean)), test:performance(exponential(mean), { method = "wald" })
      within(wald.accept, exact.accept, 0.005)
      near(wald.expected_units, exact.expected_units, 0.02)
    end
  end)

  it("are called unknown, not guessed, where they cannot be computed", function()
    local test = test_of(exponential(100.001), exponential(100))
    support.contains(support.warnings(test), "true risks are unknown")
    refuses(function() return test.risks end, "so close")
    assert.equal("continue", test:observe(5).decision)
    support.contains(test:json(), '"decision": "continue"')
  end)

  -- The 11.76% is from tests/oracles/steel.py.
  it("draw a warning when they exceed the stated ones", function()
    assert.same({}, lt.sequential(steel()).warnings)
    support.contains(
      support.warnings(lt.sequential(steel { max_units = 10 })),
      "true producer's risk is 11.76%",
      "true consumer's"
    )
  end)
end)

describe("Wald's approximation", function()
  it("has the textbook's closed form for exponentials", function()
    local test = test_of(exponential(2), exponential(1))
    local found = test:performance(test.h0, { method = "wald" })
    local size = (0.95 * math.log(0.1 / 0.95) + 0.05 * math.log(18)) / (math.log(2) - 1)
    near({ 0.95, size }, { found.accept, found.expected_units })
    local under_h1 = (0.1 * math.log(0.1 / 0.95) + 0.9 * math.log(18)) / (math.log(2) - 0.5)
    assert.equal(math.ceil(under_h1), test_of(test.h0, test.h1, { max_units = "expected" }).max_units)
  end)

  it("is refused where the expected size does not exist", function()
    local test = test_of(weibull(2, 100, 20), weibull(2, 100))
    refuses(function() test:performance(test.h0, { method = "wald" }) end, "forbids")
    refuses(function() test_of(test.h0, test.h1, { max_units = "expected" }) end, "forbids")
    local heavy = lt.inverse_weibull { shape = 2, scale = 100 }
    refuses(function() test_of(weibull(3, 100), heavy):performance(heavy, { method = "wald" }) end, "infinite mean")
  end)
end)

describe("exact bounds", function()
  it("for the steel test are those of tests/oracles/steel.py", function()
    local test = lt.sequential(steel { bounds = "exact" })
    within({ -2.023, 2.260 }, { test.limits[1].accept, test.limits[1].reject }, 1e-3)
    within(10.38, test.expected_units.h0, 0.006)
    local capped = lt.sequential(steel { bounds = "exact", max_units = 20 })
    within({ 11.86, 9.88 }, { capped.expected_units.h0, capped.expected_units.h1 }, 0.01)
  end)

  it("hold their risks in an independent simulation", function()
    local test = lt.sequential(steel { bounds = "exact", max_units = 20 })
    local accept, units = simulate(test, test.h0, 10000)
    within(0.95, accept, 4 * math.sqrt(0.05 * 0.95 / 10000))
    within(test.expected_units.h0, units, 0.2)
    within(0.1, simulate(test, test.h1, 10000), 4 * 0.003)
  end)

  it("never exceed the stated risks, and reach them", function()
    for _, case in ipairs {
      { exponential(10), exponential(1) },
      { weibull(2, 100, 20), weibull(2, 100) },
      { weibull(1, 101, 20), weibull(1, 100) },
      { exponential(2), exponential(1), { producer_risk = 1e-5, consumer_risk = 0.3 } },
    } do
      local open = test_of(case[1], case[2], support.with({ bounds = "exact" }, case[3]))
      for _, test in ipairs {
        open,
        test_of(case[1], case[2], support.with({ bounds = "exact", max_units = open.fixed_units }, case[3])),
      } do
        assert.is_true(test.risks.producer <= test.producer_risk and test.risks.consumer <= test.consumer_risk)
        near({ test.producer_risk, test.consumer_risk }, risks(test), 1e-3)
      end
    end
  end)

  it("stay below them where one unit does better", function()
    local test = test_of(exponential(100), exponential(1), { bounds = "exact" })
    local threshold = test:next_failure().accept[1].from
    within({ 1 - math.exp(-threshold / 100), math.exp(-threshold) }, risks(test), 1e-5)
    assert.is_true(test.risks.producer < 0.045 and test.risks.consumer < 0.09 and test.expected_units.h0 == 1)
  end)

  it("refuse a cap that is too low, naming the least: the chi-square test needs 19 for a ratio of 2", function()
    refuses(
      function() test_of(exponential(2), exponential(1), { bounds = "exact", max_units = 18 }) end,
      "The least that can is 19"
    )
  end)

  -- The figures are from tests/oracles/steel.py: the saving is (12.035 + 11.213 - 10.384 - 8.930) / 2.
  it(
    "show in every design's text, beside the stated and true risks and the fixed size",
    function()
      support.contains(
        tostring(lt.sequential(steel())),
        "stated risk",
        "2.71%",
        "12.04",
        "10.38",
        "18 units",
        "save 1.97 units"
      )
    end
  )
end)

describe("a test in progress", function()
  it("decides by the sign at max_units", function()
    assert.equal("accept", lt.sequential(steel { max_units = 2 }):run({ 2467263.2, 1574362.1, 5 }).decision)
    assert.equal("reject", lt.sequential(steel { max_units = 1 }):observe(1016274.8).decision)
  end)

  it("knows which next failure decides: ln 2 - t/2 reaches the accept bound at one time", function()
    local outlook = test_of(exponential(2), exponential(1)):next_failure()
    near({ 2 * (math.log(2) - math.log(0.1 / 0.95)), math.huge }, { outlook.accept[1].from, outlook.accept[1].to })
    assert.same({}, outlook.reject)
  end)

  it("finds ranges on both sides, and each decides as it says", function()
    local test = lt.sequential(steel())
    test:run { table.unpack(support.steel_lives, 1, 6) }
    local ranges = test:next_failure().ranges
    assert.equal(5, #ranges)
    for _, range in ipairs(ranges) do
      for _, time in ipairs { math.max(range.from * (1 + 1e-9), 1e-3), math.min(range.to * (1 - 1e-9), 1e8) } do
        assert.equal(range.decision, test:observe(time).decision)
        test:undo()
      end
    end
  end)

  it("is left as it was by bad input", function()
    local test = test_of(weibull(2, 100, 20), weibull(2, 100, 10))
    test:observe(80)
    refuses(function() test:run { 90, 5 } end, "impossible under both")
    refuses(function() test:observe(-1) end, "time must be")
    assert.equal(1, #test.steps)
    assert.same({ "reject", math.huge }, { test:observe(15).decision, test.steps[2].log_ratio })
    refuses(function() test:observe(90) end, "already reached", "undo")
    assert.same({ 15, "continue", 1 }, { test:undo().time, test.decision, #test.steps })
    refuses(function() lt.sequential(steel { producer_risk = 0.5, consumer_risk = 0.5 }) end, "less than 1")
    refuses(function() test_of(exponential(3), weibull(1, 3)) end, "h1 is the same")
  end)

  it("warns of sorted times: five in order have the chance 1/120, four 1/24", function()
    local test = test_of(exponential(105), exponential(100))
    test:run { 10, 20, 30, 40 }
    assert.same({}, test.warnings)
    support.contains(support.warnings(test:observe(50)), "trend upward")
    test:undo()
    assert.same({}, test.warnings)
  end)
end)

describe("units side by side", function()
  local data = lt.life_data { failures = { 1 }, suspensions = { { 1.5, count = 2 } } }

  it("count their survivors: the ratio is r ln 2 - T/2", function()
    local status = test_of(exponential(2), exponential(1)):status(data)
    near({ math.log(2) - 2, math.log(2) - 2 - math.log(0.1 / 0.95) }, { status.log_ratio, status.time_to_accept })
    assert.same({ "continue", "wald" }, { status.decision, status.bounds })
    local later = lt.life_data { failures = { 1 }, suspensions = { { 1.5 + status.time_to_accept, count = 2 } } }
    assert.equal("accept", test_of(exponential(2), exponential(1)):status(later).decision)
  end)

  it("are judged by Ville's bounds in an exact test, and it says so", function()
    local status = test_of(exponential(2), exponential(1), { bounds = "exact" }):status(data)
    near({ math.log(0.1), math.log(20) }, { status.accept_bound, status.reject_bound })
    support.contains(tostring(status), "however often you look")
  end)

  it("cannot always accept by waiting", function()
    -- One survivor's ratio, (t / 2.5e6)^2.5 - (t / 2e6)^1.5, never falls below -0.51.
    assert.equal(math.huge, lt.sequential(steel()):status(lt.life_data { suspensions = { 1e5 } }).time_to_accept)
  end)
end)

it("a test warns when h1 is the longer life", function()
  support.contains(support.warnings(test_of(weibull(2, 600), weibull(2, 1000))), "swapped")
  assert.same({}, test_of(weibull(2, 1000), weibull(2, 600)).warnings)
end)
