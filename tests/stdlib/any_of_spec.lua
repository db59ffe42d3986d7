-- Risks are checked by tests/support/operator.lua, at shapes that are no points of the design's grid.
local lt = require "lifetest"
local operator = require "support.operator"
local support = require "support"
local near, refuses = support.near, support.refuses

local function b10_of(time, changes)
  return lt.any_of(
    support.with({ distribution = lt.weibull, reliability = 0.9, time = time, shape = { 1.5, 3 } }, changes)
  )
end

local function design(h0, h1, changes)
  return lt.sequential(support.with({ h0 = h0, h1 = h1, producer_risk = 0.05, consumer_risk = 0.1 }, changes))
end

local function holds_risks(test, good, bad, runs)
  local accepted, good_units = operator.one_at_a_time(test, good, runs)
  local passed, bad_units = operator.one_at_a_time(test, bad, runs)
  assert.is_true(1 - accepted <= operator.allowed(0.05, runs))
  assert.is_true(passed <= operator.allowed(0.1, runs))
  return good_units, bad_units
end

describe("a life given by what an engineer knows", function()
  it("has that reliability or mean, in every family", function()
    for family, spread in pairs {
      weibull = "shape",
      inverse_weibull = "shape",
      loglogistic = "shape",
      gamma = "shape",
      lognormal = "sigma",
      normal = "sd",
    } do
      near(0.9, lt[family]({ [spread] = 2, reliability = 0.9, time = 80 }):reliability(80))
      near(900, lt[family]({ [spread] = 2, mean = 900 }).mean)
    end
    near(1000 / math.sqrt(-math.log(0.9)), lt.weibull({ shape = 2, reliability = 0.9, time = 1000 }).scale)
    refuses(function() lt.weibull { shape = 2, mean = 9, scale = 3 } end, "together")
  end)
end)

describe("a sequential test of two sets #once", function()
  local test
  setup(function() test = design(b10_of(2), b10_of(1)) end)

  it("holds both risks at every shape, with the units that it states", function()
    math.randomseed(1)
    for _, shape in ipairs { 1.5, 1.77, 2.23, 2.83, 3 } do
      local good, bad = holds_risks(test, operator.weibull(shape, 2), operator.weibull(shape, 1), 3000)
      assert.is_true(good < 1.06 * test.expected_units.h0 and bad < 1.06 * test.expected_units.h1)
      near(good, test:performance(lt.weibull { shape = shape, reliability = 0.9, time = 2 }).expected_units, 0.06)
    end
  end)

  it("spends nearly all of each risk, where its worst lives are", function()
    math.randomseed(2)
    support.within(
      1 - test.risks.producer,
      operator.one_at_a_time(test, operator.weibull(test.worst.h0.shape, 2), 6000),
      0.01
    )
    support.within(
      test.risks.consumer,
      operator.one_at_a_time(test, operator.weibull(test.worst.h1.shape, 1), 6000),
      0.014
    )
    support.within({ 0.049, 0.098 }, { test.risks.producer, test.risks.consumer }, 0.002)
    assert.is_true(test.mean_units.h0 + test.mean_units.h1 < 22 and test.fixed_units <= 32)
  end)

  it("holds them for lives beyond the sets too", function()
    math.randomseed(3)
    holds_risks(test, operator.weibull(2.2, 3), operator.weibull(1.6, 0.7), 2000)
  end)

  it("judges units side by side within the risks", function()
    math.randomseed(4)
    local accepted, rig = 0, { kind = "batches", stands = 4, check_every = 1 }
    for _ = 1, 400 do
      local decision = operator.on_stands(
        rig,
        operator.weibull(1.55, 1),
        function(failures, ages)
          return test:status(lt.life_data { failures = failures, suspensions = ages }).decision
        end
      )
      accepted = accepted + (decision == "accept" and 1 or 0)
    end
    assert.is_true(accepted / 400 <= 0.1)
  end)

  it("ends by its last unit", function()
    math.randomseed(5)
    local capped = design(b10_of(2), b10_of(1), { max_units = 45 })
    holds_risks(capped, operator.weibull(2.3, 2), operator.weibull(1.52, 1), 3000)
    assert.is_true(capped:performance(lt.weibull { shape = 2, reliability = 0.9, time = 1.5 }).units_99 <= 45)
  end)

  it("holds them for the lognormal, and over a range of the acceleration factor", function()
    math.randomseed(6)
    local function side(mean)
      return lt.any_of {
        distribution = lt.lognormal,
        mean = mean,
        sigma = { 0.3, 0.8 },
        acceleration_factor = { 9, 11 },
      }
    end
    local function lives(mean, sigma)
      return function() return mean * math.exp(sigma * operator.normal() - sigma ^ 2 / 2) end
    end
    local logs = design(side(1200), side(500))
    for _, sigma in ipairs { 0.37, 0.8 } do
      holds_risks(logs, lives(1200 / 11, sigma), lives(500 / 9, sigma), 3000)
    end
  end)

  it("is the same on any number of threads", function()
    local script = "local function s(t) return any_of { distribution = gamma, mean = t, shape = { 2, 3 } } end "
      .. "print(sequential { h0 = s(3), h1 = s(1), producer_risk = 0.05, consumer_risk = 0.1 }:json())"
    assert.equal(
      support.succeeds("lifetest --threads 1 -e " .. support.quote(script)),
      support.succeeds("lifetest --threads 3 -e " .. support.quote(script))
    )
  end)
end)

describe("any_of", function()
  it("refuses what cannot be tested, naming the cause", function()
    refuses(function() b10_of(1, { shape = { 3, 2 } }) end, "reversed", "{ 2, 3 }")
    refuses(function() b10_of(1, { shape = support.none }) end, "'shape' is needed")
    refuses(function() b10_of(1, { sigma = 2 }) end, "has no sigma")
    refuses(function() design(b10_of(2), b10_of(1), { bounds = "wald" }) end, "known exactly")
    local wide = { acceleration_factor = { 10, 30 }, shape = 2 }
    refuses(function() design(b10_of(2, wide), b10_of(1, wide)) end, "overlap", "Weibull, shape 2")
  end)

  it("names the least cap #once", function()
    refuses(function() design(b10_of(2), b10_of(1), { max_units = 10 }) end, "The least that can is 3")
  end)

  it("opens a log of format 2 whole, with the bounds that it began with", function()
    local path = support.folder { ["run.csv"] = support.read("tests/fixtures/log_format_2.csv") } .. "/run.csv"
    local test <close> = design(b10_of(2), b10_of(1), { log_file = path, seed = 7 })
    assert.same({ 3, 5.5 }, lt.read_data(path).failures)
    local recorded = test:undo()
    local again = test:observe(5.5)
    near(
      { recorded.log_ratio, recorded.accept_bound, recorded.reject_bound },
      { again.log_ratio, again.accept_bound, again.reject_bound }
    )
    test:close()
    refuses(function() design(b10_of(3), b10_of(1), { log_file = path }) end, "another design")
  end)
end)
