local lt = require "lifetest"
local operator = require "support.operator"
local support = require "support"
local near, refuses = support.near, support.refuses

local SEAL = {
  reliability = 0.9,
  time = 1e6,
  confidence = 0.9,
  shape = { 1.5, 3 },
  costs = { unit = 800, time = 1e-4 },
  stands = 4,
}
local GOOD = support.with(SEAL, { design_time = 2e6, producer_risk = 0.05 })

describe("qualify #once", function()
  local ways
  setup(function() ways = lt.qualify(GOOD) end)

  for _, kind in ipairs { "batches", "withdrawn_at_age", "side_by_side", "fixed_duration" } do
    it("holds both risks in an independent simulation of " .. kind, function()
      math.randomseed(#kind)
      local runs, test = 500, nil
      for _, row in ipairs(ways.rows) do
        test = row.kind == kind and row.test or test
      end
      local function judge(failures, ages)
        return test:status(lt.life_data { failures = failures, suspensions = ages }).decision
      end
      for _, case in ipairs { { 2.9, 2e6, "reject", 0.05 }, { 1.52, 1e6, "accept", 0.1 } } do
        local wrong = 0
        for _ = 1, runs do
          wrong = wrong + (operator.on_stands(test, operator.weibull(case[1], case[2]), judge) == case[3] and 1 or 0)
        end
        assert.is_true(wrong / runs <= operator.allowed(case[4], runs))
      end
    end)
  end

  it("shows what the doubt about the shape costs", function()
    assert.is_true(ways.best.cost > ways.narrower[1].cost and ways.narrower[1].cost > ways.narrower[2].cost)
    near(math.sqrt(4.5), ways.narrower[2].low)
  end)
end)

describe("qualify", function()
  -- With no failure, n units must each run time (ln 0.1 / (n ln 0.9))^(1 / shape) at the worst shape.
  it("gives demonstrations for a requirement alone", function()
    local best = lt.qualify(support.with(SEAL, { costs = { unit = 800, time = 1e-3 } })).best
    local function cost(units) return 800 * units + 1e3 * (math.log(0.1) / (units * math.log(0.9))) ^ (1 / 1.5) end
    near({ 3, math.min(cost(1), cost(2), cost(3), cost(4)) }, { best.units, best.cost })
  end)

  it("refuses a request that makes no sense", function()
    refuses(function() lt.qualify(support.with(GOOD, { design_time = 1e6 })) end, "no better than the requirement")
    refuses(function() lt.qualify(support.with(GOOD, { shape = { 3, 1.5 } })) end, "reversed")
    refuses(function() lt.qualify(support.with(GOOD, { shape = support.none })) end, "'shape' is needed")
    refuses(function() lt.qualify(support.with(SEAL, { deadline = 10 })) end, "no test meets deadline")
  end)

  it("is a plan's step", function()
    local results = lt.plan "p" { requirement = SEAL }:run()
    assert.equal(lt.qualify(SEAL).best.cost, results.qualify.best.cost)
    refuses(function() lt.plan "p" { requirement = SEAL, observations = { 100 } } end, "test_run", "--record")
  end)
end)

describe("a demonstration over a range of shapes", function()
  local REQUIRED = { reliability = 0.9, time = 100, confidence = 0.9, shape = { 1.5, 3 } }

  it("is planned at the worst end, which turns with the test time", function()
    for units, shape in pairs { [4] = 1.5, [50] = 3 } do
      local test = lt.demonstration(support.with(REQUIRED, { units = units }))
      near({ shape, 100 * (math.log(0.1) / (units * math.log(0.9))) ^ (1 / shape) }, { test.shape, test.test_time })
    end
  end)

  -- The normal quantiles of 0.1 and of 1 - 0.1^(1/5) are from SciPy.
  it("takes the lognormal", function()
    local test = lt.demonstration(support.with(REQUIRED, { shape = support.none, sigma = { 0.3, 0.8 }, units = 5 }))
    near(100 * math.exp(0.8 * (1.2815515655 - 0.3343899647)), test.test_time, 1e-6)
  end)

  it("judges its own data", function()
    local test = lt.demonstration(support.with(REQUIRED, { shape = 2, units = 6 }))
    local function at(time, failures)
      return test:status(lt.life_data { failures = failures, units = 6, stopped_at = time }).decision
    end
    assert.same({ "continue", "accept", "reject", "accept" }, { at(150), at(191), at(150, { 140 }), at(300, { 250 }) })
  end)

  it("warns of an MTBF for a life that wears out", function()
    local life = lt.weibull { shape = 3, scale = 300 }
    support.contains(
      support.warnings(lt.demonstration { mtbf = 500, confidence = 0.9, test_time = 50, life = life }),
      "constant failure rate"
    )
  end)
end)

-- The whole procedure is simulated: reference data, their fit, and the test that follows from it. For complete data its
-- errors do not depend on the true life, so their mean is what one fit should report.
describe("overall figures #once", function()
  local function reference(count)
    local draw, times = operator.weibull(2, 100), {}
    for i = 1, count do
      times[i] = draw()
    end
    return lt.fit { distribution = lt.weibull, data = lt.life_data { failures = times } }
  end

  it("of a demonstration on a fitted shape are the procedure's confidence", function()
    math.randomseed(1)
    local stated, passed, runs = 0, 0, 150
    for _ = 1, runs do
      local test =
        lt.demonstration { reliability = 0.9, time = 100, confidence = 0.9, test_time = 150, shape = reference(10) }
      stated, passed = stated + test.overall_confidence / runs, passed + 0.9 ^ (test.units * 1.5 ^ 2) / runs
    end
    support.within(1 - passed, stated, 0.03)
    assert.is_true(stated < 0.89)
  end)

  it("of a sequential test on a fitted h0 are the procedure's risks", function()
    math.randomseed(2)
    local function design(h0)
      return lt.sequential {
        h0 = h0,
        h1 = function(life) return life:with { scale = 0.7 * life.scale } end,
        producer_risk = 0.05,
        consumer_risk = 0.1,
      }
    end
    local fits, stated, rejected, accepted = 600, { 0, 0 }, 0, 0
    for run = 1, fits do
      local fitted = reference(15)
      local test = design(run <= 30 and fitted or lt.weibull { shape = fitted.life.shape, scale = fitted.life.scale })
      if run <= 30 then
        stated = { stated[1] + test.overall_risks.producer / 30, stated[2] + test.overall_risks.consumer / 30 }
        local is_far = test.overall_risks.producer > 0.075 or test.overall_risks.consumer > 0.15
        assert.equal(is_far, support.warnings(test):find("far above.*versus") ~= nil)
        support.lacks(tostring(test), "true risk")
      end
      rejected = rejected + (1 - operator.one_at_a_time(test, operator.weibull(2, 100), 10)) / fits
      accepted = accepted + operator.one_at_a_time(test, operator.weibull(2, 70), 10) / fits
    end
    support.within({ rejected, accepted }, stated, 0.035)
  end)
end)

describe("a plan's stresses", function()
  local function plan(sections)
    return lt.plan "p"(support.with({
      distribution = lt.weibull { shape = 2, scale = 1e4 },
      acceleration = { laws = { voltage = lt.inverse_power { exponent = 2 } }, use = { voltage = 1 } },
    }, sections))
  end
  local STATED = {
    h0 = lt.weibull { shape = 2, scale = 1e4 },
    h1 = lt.weibull { shape = 2, scale = 5e3 },
    producer_risk = 0.05,
    consumer_risk = 0.1,
    at = { voltage = 10 },
  }

  it("take hypotheses at use to the stand", function()
    near(50, plan({ hypotheses = STATED }):run().design.h1.scale)
    near(100, plan({ costs = support.with(STATED, { time = 25, unit = 500 }) }):run().size.life.scale)
  end)
end)

describe("the length of a demonstration", function()
  -- With no failure, 60% confidence needs -log(0.4) MTBFs in all, which is 1,309.1 hours on each of 7 stands.
  it("is rounded up wherever it is shown", function()
    local text = tostring(lt.qualify { mtbf = 10001, confidence = 0.6, stands = 7, costs = { unit = 1, time = 1 } })
    support.contains(text, "1,310")
    assert.is_nil(text:find("1,309", 1, true))
  end)
end)
