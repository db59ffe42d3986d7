local lt = require "lifetest"
local support = require "support"
local near, refuses, within = support.near, support.refuses, support.within

local SAMPLE = lt.life_data { failures = { 310, 620, 840 }, suspensions = { { 900, count = 9 } } }
local PRIOR = { shape = { 1.2, 4 } }
local function earlier_fit() return lt.fit { distribution = lt.weibull, data = SAMPLE, prior = PRIOR } end
local function twenty_units()
  return lt.demonstration { reliability = 0.9, time = 500, units = 20, test_time = 500, allowed_failures = 1 }
end

describe("assurance", function()
  it("agrees with the dense grid of tests/oracles/priors.py", function()
    local found = lt.assurance { test = twenty_units(), known = earlier_fit() }
    within({ 0.5611, 0.7180, 0.8839 }, { found.pass, found.meets, found.meets_if_passed }, 0.01)
  end)

  it("has the closed form for a constant rate, from a fit or from a prior", function()
    -- After r failures in a time T the rate is a gamma, under which no failure in t has the chance (T / (T + t))^r.
    local test, total = lt.demonstration { mtbf = 2500, confidence = 0.8 }, 1770 + 8100
    local after = total + test.total_time
    local fitted = lt.fit { distribution = lt.exponential, data = SAMPLE }
    for _, known in ipairs { fitted, { failures = 3, time = total } } do
      local found = lt.assurance { test = test, known = known }
      within((total / after) ^ 3, test:assurance(known), 1e-3)
      within(lt.gamma({ shape = 3, scale = 1 / total }):cdf(1 / 2500), found.meets, 1e-3)
      within(lt.gamma({ shape = 3, scale = 1 / after }):cdf(1 / 2500), found.meets_if_passed, 1e-3)
    end
  end)

  it("is the chance of passing for a life that is known, on accelerated stands too", function()
    local life = lt.weibull { shape = 2, scale = 9000 }
    local ways =
      lt.qualify { reliability = 0.9, time = 1000, confidence = 0.9, costs = { unit = 1 }, acceleration_factor = 8 }
    near(life:reliability(1000) ^ 22, ways.best:assurance(life))
  end)

  it("takes passes and failures only for a test that lasts the required time", function()
    -- Under a beta with one failure, n passes in a row have the chance passes / (passes + n).
    local counts, fields = { passes = 20, failures = 1 }, { reliability = 0.9, time = 300, confidence = 0.9 }
    within(20 / 42, lt.demonstration(fields):assurance(counts), 1e-3)
    refuses(
      function() lt.demonstration(support.with(fields, { shape = 2, units = 5 })):assurance(counts) end,
      "other times"
    )
    local of_items = lt.qualify { reliability = 0.9, confidence = 0.9, costs = { unit = 1 } }
    within(20 / 42, of_items.best:assurance(counts), 1e-3)
    refuses(function() of_items.best:assurance(earlier_fit()) end, "only pass or fail")
  end)

  it("takes a prior alone", function()
    -- Half of this prior lies above the required B10 life, by its symmetry.
    local known = { shape = { 1, 4 }, quantile = { p = 0.1, life = { 100, 2500 } } }
    within(0.5, lt.assurance({ test = twenty_units(), known = known }).meets, 1e-3)
    refuses(function() twenty_units():assurance { shape = { 1, 4 } } end, "prior for the life")
  end)

  it("agrees with an independent simulation of a sequential test #once", function()
    local h0, h1 = lt.exponential { mean = 2000 }, lt.exponential { mean = 1000 }
    local test = lt.sequential { h0 = h0, h1 = h1, producer_risk = 0.1, consumer_risk = 0.1 }
    local function exponential() return -math.log(1 - math.random()) end
    local bounds, runs, passed, rightly = test:status(lt.life_data { failures = { 1 } }), 30000, 0, 0
    math.randomseed(5)
    for _ = 1, runs do
      local mean, ratio = 4000 / (exponential() + exponential() + exponential()), 0
      while ratio > bounds.accept_bound and ratio < bounds.reject_bound do
        ratio = ratio + math.log(2) - mean * exponential() / 2000
      end
      if ratio <= bounds.accept_bound then
        passed, rightly = passed + 1, rightly + (mean > 1000 and 1 or 0)
      end
    end
    local found = lt.assurance { test = test, known = { failures = 3, time = 4000 } }
    within({ passed / runs, rightly / passed }, { found.pass, found.meets_if_passed }, 0.012)
  end)

  it("gives a test beside a reference its producer's risk for two equal lives #once", function()
    local test, life =
      lt.versus { ratio = 0.4, shape = 3, producer_risk = 0.2, consumer_risk = 0.1 },
      lt.weibull { shape = 3, scale = 10 }
    within(1 - lt.test_run({ test = test, stands = 2 }).risks.producer, test:assurance(life, life), 0.015)
    refuses(function() test:assurance(life) end, "reference")
  end)

  it("refuses a fit that sets no limit to the life", function()
    local survivors = lt.life_data { suspensions = { 900, 900 } }
    local fitted = lt.fit { distribution = lt.weibull, data = survivors, fixed = { shape = 2 } }
    refuses(function() twenty_units():assurance(fitted) end, "give the fit a prior")
  end)

  it("goes into the protocol of a plan that has earlier data #once", function()
    local sections = {
      distribution = lt.weibull,
      data = SAMPLE,
      fitting = { prior = { shape = { 1.2, 4 } } },
      demonstration = { reliability = 0.9, time = 500, units = 20, test_time = 500, allowed_failures = 1 },
    }
    local found = lt.assurance { test = twenty_units(), known = earlier_fit() }
    local text = lt.plan("Earlier data")(sections):protocol("markdown")
    support.contains(
      text,
      ("passing is %.0f%%"):format(100 * found.pass),
      ("requirement is %.0f%%"):format(100 * found.meets_if_passed)
    )
  end)
end)

describe("qualify with what is known #once", function()
  it("ranks the same tests by their cost for that product", function()
    local fields = {
      reliability = 0.9,
      time = 200,
      confidence = 0.9,
      shape = 2,
      design_time = 450,
      producer_risk = 0.1,
      costs = { unit = 500, time = 1 },
      stands = 4,
      kinds = { "demonstration", "scorecard", "side_by_side" },
    }
    local life = lt.weibull { shape = 2, reliability = 0.9, time = 3000 }
    local usual, ranked = lt.qualify(fields), lt.qualify(support.with(fields, { known = life }))
    local by_kind = {}
    for i, row in ipairs(ranked.rows) do
      by_kind[row.kind] = row
      assert.is_true(i == 1 or row.known.cost >= ranked.rows[i - 1].known.cost)
    end
    for _, row in ipairs(usual.rows) do
      assert.same(row.risks, by_kind[row.kind].risks)
    end
    local own = by_kind.scorecard.test:performance(life)
    near(500 * own.expected_units + own.duration, by_kind.scorecard.known.cost, 1e-3)
    near(by_kind[usual.best.kind].known.cost - ranked.best.known.cost, ranked.known.saving)
    assert.equal(ranked.best, ranked[1])
  end)
end)

describe("a Bayesian demonstration", function()
  local MTBF = { mtbf = 700, confidence = 0.9, allowed_failures = 1, prior = { median = 900, low = 400 } }
  local RATE = { reliability = 0.95, confidence = 0.9, allowed_failures = 1, prior = { passes = 30.5, failures = 0.7 } }

  it("of an MTBF agrees with SciPy in tests/oracles/priors.py", function()
    local test = lt.demonstration(MTBF)
    near(
      { 3.365491, 2734.8034, 2280.681, 0.3286703 },
      { test.prior.failures, test.prior.time, test.total_time, test.pass_chance },
      1e-6
    )
    local mean = test.total_time / 700
    near(1 - math.exp(-mean) * (1 + mean), test.confidence)
  end)

  it("of a pass rate agrees with it too", function()
    local test = lt.demonstration(RATE)
    near({ 38, 0.7897427 }, { test.units, test.pass_chance }, 1e-6)
    within(0.7897427, test:assurance(RATE.prior), 1e-3)
  end)

  it("puts 99% of the prior inside a range", function()
    for _, case in ipairs { { "mtbf", { 300, 4000 } }, { "reliability", { 0.8, 0.99 } } } do
      for i, above in ipairs { 0.995, 0.005 } do
        local size = case[1] == "mtbf" and "test_time" or "units"
        near(above, lt.demonstration({ [case[1]] = case[2][i], [size] = 10, prior = case[2] }).prior.before, 1e-5)
      end
    end
  end)

  it("says so if the prior alone is enough, or is of the wrong kind", function()
    refuses(function() lt.demonstration(support.with(MTBF, { mtbf = 100 })) end, "prior alone")
    refuses(function() lt.demonstration(support.with(MTBF, { prior = RATE.prior })) end, "failures and time")
    refuses(
      function() lt.demonstration(support.with(MTBF, { prior = { median = 400, low = 900 } })) end,
      "must be lower"
    )
  end)

  it("runs on a rig, and its log and its protocol say that it rests on the prior", function()
    for _, fields in ipairs { MTBF, RATE } do
      local test = lt.demonstration(fields)
      local text = lt.protocol({ test = test }):report("markdown")
      support.contains(text, "if the prior is right", "rests on a")
    end
    local folder = support.folder {}
    local begin = "test_run { test = demonstration { mtbf = 700, confidence = 0.9, prior = { 300, 4000 } }, log_file = "
      .. "'a.csv' }:start('A')"
    support.succeeds("lifetest -e " .. support.quote(begin), folder)
    local resume =
      "local run = test_run { log_file = 'a.csv' }; run:advance(5000); print(run.decision, run.warning_codes[1])"
    support.contains(support.succeeds("lifetest -e " .. support.quote(resume), folder), "accept", "rests_on_prior")
  end)
end)
