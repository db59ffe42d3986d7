-- Tests on a rig that is seen only at visits. tests/support/inspector.lua is the operator, and shares no code with the
-- design. tests/bench/inspection_risks.lua does the same with more runs and every kind of test.
local inspector = require "support.inspector"
local lt = require "lifetest"
local operator = require "support.operator"
local support = require "support"

local RUNS = 400

local function life(b10) return lt.weibull { shape = 2, reliability = 0.9, time = b10 } end

local function pair_test(more)
  local fields = { h0 = life(500), h1 = life(250), producer_risk = 0.1, consumer_risk = 0.1, bounds = "exact" }
  for name, value in pairs(more or {}) do
    fields[name] = value
  end
  return lt.sequential(fields)
end

-- The share of wrong verdicts must lie within 3.5 standard errors of the claimed risk, on either side.
local function check_risk(claimed, found)
  assert.is_true(claimed <= 0.1)
  assert.near(claimed, found, operator.allowed(claimed, RUNS) - claimed)
end

local function check_run(fields, good, bad)
  math.randomseed(1)
  local function new_run() return lt.test_run(fields) end
  local h0 = inspector.study(new_run, fields.inspect_every, good, RUNS)
  local h1 = inspector.study(new_run, fields.inspect_every, bad, RUNS)
  check_risk(new_run().risks.producer, 1 - h0.accept)
  check_risk(new_run().risks.consumer, h1.accept)
  return h0, h1
end

local function cheapest(kind, stands, inspect_every)
  return lt.compare_plans({
    h0 = life(500),
    h1 = life(250),
    producer_risk = 0.1,
    consumer_risk = 0.1,
    costs = { unit = 100, time = 1 },
    stands = stands,
    inspect_every = inspect_every,
    kinds = { kind },
  }).best
end

describe("a rig that is seen only at visits", function()
  for kind, stands in pairs { failure_terminated = 10, fixed_duration = 3, batches = 3, withdrawn_at_age = 3 } do
    it("has the risks, units and duration that the kind " .. kind .. " claims #once", function()
      local row = cheapest(kind, stands, 300)
      local found = {}
      found.h0, found.h1 =
        check_run({ test = row.test, inspect_every = 300 }, operator.weibull(2, 500), operator.weibull(2, 250))
      for side, own in pairs(found) do
        for _, name in ipairs { "units", "duration" } do
          assert.near(row.under[side][name], own[name], 3.5 * own[name .. "_error"] + 0.01 * own[name])
        end
      end
    end)
  end

  it(
    "holds the risks of a sequential test #once",
    function()
      check_run(
        { test = pair_test(), stands = 1, inspect_every = 400 },
        operator.weibull(2, 500),
        operator.weibull(2, 250)
      )
    end
  )

  it("holds the risks of a plan in total time, and says that its table is not used #once", function()
    local test = lt.prst {
      h0 = lt.exponential { mean = 300 },
      h1 = lt.exponential { mean = 100 },
      producer_risk = 0.1,
      consumer_risk = 0.1,
      bounds = "exact",
    }
    local fields, b10 = { test = test, stands = 3, inspect_every = 50 }, -math.log(0.9)
    check_run(fields, operator.weibull(1, 300 * b10), operator.weibull(1, 100 * b10))
    assert.matches("does not go by the plan's table", lt.test_run(fields).warnings[1])
  end)

  it("designs a planned test again for visits that it was not planned for #once", function()
    local fields = { test = cheapest("fixed_duration", 3).test, inspect_every = 600 }
    check_run(fields, operator.weibull(2, 500), operator.weibull(2, 250))
    assert.matches("designed again", lt.test_run(fields).warnings[1])
  end)

  it("weighs a failure by the chance of its interval", function()
    local run = lt.test_run { test = pair_test(), inspect_every = 100 }
    run:record { "start A B", "advance 100", "advance 100", "failed A" }
    -- A failed between 100 and 200, and B has survived to 200.
    local function likelihood(b10)
      local at_100, at_200 = 0.9 ^ ((100 / b10) ^ 2), 0.9 ^ ((200 / b10) ^ 2)
      return (at_100 - at_200) * at_200
    end
    assert.near(math.log(likelihood(250) / likelihood(500)), run.log_ratio, 1e-10)
    assert.is_true(run.expected.h0.time > run.expected.h1.time)
  end)

  it("refuses visits so rare that every unit has failed by the first #once", function()
    support.refuses(
      function() lt.test_run { test = pair_test(), stands = 2, inspect_every = 1e5 } end,
      "Inspect more often"
    )
  end)
end)

describe("versus", function()
  local function versus(fields)
    fields.ratio, fields.producer_risk, fields.consumer_risk = 0.5, 0.1, 0.1
    return lt.versus(fields)
  end

  -- The integral over the log scale of the likelihood, by a fine sum. Each unit is { group, from, to }.
  local function integrated(reliability, ratio, units)
    local sum = 0
    for step = -4000, 4000 do
      local product = 1
      for _, unit in ipairs(units) do
        local scale = 500 * math.exp(step / 500) * (unit[1] == "new" and ratio or 1)
        product = product * (reliability(unit[2] / scale) - reliability(unit[3] / scale))
      end
      sum = sum + product
    end
    return sum
  end

  local standard = lt.lognormal { mu = 0, sigma = 0.4 }
  for spread, reliability in pairs {
    shape = function(t) return math.exp(-t ^ 2) end,
    sigma = function(t) return t == 0 and 1 or t == math.huge and 0 or standard:reliability(t) end,
  } do
    it("integrates the scale out of inspected units, with a known " .. spread, function()
      local test = versus { [spread] = spread == "shape" and 2 or 0.4, inspect_every = 300 }
      local run = lt.test_run { test = test, stands = 4 }
      run:record { "start A B group=reference", "start C D group=new", "advance 300", "failed C" }
      run:record { "advance 300", "failed A" }
      local units =
        { { "new", 0, 300 }, { "reference", 300, 600 }, { "reference", 600, math.huge }, { "new", 600, math.huge } }
      assert.near(
        math.log(integrated(reliability, 0.5, units) / integrated(reliability, 1, units)),
        run.log_ratio,
        1e-4
      )
    end)
  end

  it("holds its risks on an inspected rig #once", function()
    math.randomseed(1)
    local test = versus { shape = 2.5, inspect_every = 400 }
    for _, ratio in ipairs { 1, 0.5 } do
      local lives = { reference = operator.weibull(2.5, 500), new = operator.weibull(2.5, 500 * ratio) }
      local function new_run() return lt.test_run { test = test, stands = 4 } end
      local accept = inspector.study(new_run, 400, function(group) return lives[group]() end, RUNS).accept
      assert.is_true((ratio == 1 and 1 - accept or accept) <= operator.allowed(0.1, RUNS))
    end
  end)

  it("holds its risks for lognormal lives in pairs #once", function()
    math.randomseed(1)
    local test = versus { distribution = lt.lognormal, sigma = { 0.4, 0.7 } }
    local function draw() return 37 * math.exp(0.7 * operator.normal()) end
    for _, ratio in ipairs { 1, 0.5 } do
      local accept = operator.one_at_a_time(
        test,
        function() return { reference = draw(), new = ratio * draw() } end,
        RUNS
      )
      check_risk(test.risks[ratio == 1 and "producer" or "consumer"], ratio == 1 and 1 - accept or accept)
    end
  end)

  it("weighs a lognormal pair as the normal difference of its log lives", function()
    local step = versus({ sigma = 0.5, inspect_every = 1e-3 }):observe { reference = 800, new = 600 }
    local difference, variance = math.log(600 / 800), 2 * 0.5 ^ 2
    assert.near((difference ^ 2 - (difference - math.log(0.5)) ^ 2) / (2 * variance), step.log_ratio, 1e-4)
  end)

  it("says that it assumes one shape, and warns when the data speak against it #once", function()
    local test = versus { shape = { 2, 4 } }
    assert.matches("same%s+shape", tostring(test))
    assert.matches("same%s+shape", tostring(lt.test_run { test = test }))
    -- Each group has twelve lives at evenly spaced quantiles of a Weibull.
    local function status(reference_shape, new_shape)
      local rows = {}
      for group, shape in pairs { reference = reference_shape, new = new_shape } do
        for i = 1, 12 do
          rows[#rows + 1] = { 100 * (-math.log(1 - (i - 0.5) / 12)) ^ (1 / shape), group = group }
        end
      end
      return test:status(lt.life_data { failures = rows })
    end
    assert.same({}, status(3, 3).warnings)
    assert.matches("same shape, but the data speak against", status(4, 1.3).warnings[1])
    assert.matches("stated shape, but the data speak against", status(1, 1).warnings[1])
  end)

  it("refuses what it cannot hold the risks of", function()
    support.refuses(function() versus { distribution = lt.gamma, shape = 2 } end, "weibull or lognormal")
    support.refuses(function() versus { distribution = lt.lognormal, shape = 2 } end, "shape has no meaning")
    support.refuses(function() versus { shape = 2, inspect_every = 10, max_units = 50 } end, "needs a last unit")
  end)
end)
