-- The plain test in loads. Expected values come from binomial sums and a simulation that are written out here, and
-- share no code with the product.
local lt = require "lifetest"
local operator = require "support.operator"
local support = require "support"
local near, refuses = support.near, support.refuses

local function at_most(allowed, units, failing)
  if failing >= 1 then return allowed >= units and 1 or 0 end
  local sum, log_term = 0, units * math.log(1 - failing)
  for count = 0, allowed do
    sum = sum + math.exp(log_term)
    log_term = log_term + math.log((units - count) / (count + 1) * failing / (1 - failing))
  end
  return sum
end

local function failed_by(time, reliability, at, shape) return 1 - reliability ^ ((time / at) ^ shape) end

-- The worst risks of a plain test over 21 shapes of the range.
local function risks_of(case, units, allowed, time)
  local producer, consumer = 0, 0
  for step = 0, 20 do
    local shape = case.shape[1] + (case.shape[2] - case.shape[1]) * step / 20
    local good = failed_by(time, case.reliability, case.design_time, shape)
    producer = math.max(producer, 1 - at_most(allowed, units, good))
    consumer = math.max(consumer, at_most(allowed, units, failed_by(time, case.reliability, case.time, shape)))
  end
  return producer, consumer
end

-- The shortest time that holds the consumer's risk, by bisection on the share that fails.
local function shortest_time(case, units, allowed)
  local low, high = 0, 1
  for _ = 1, 40 do
    local middle = (low + high) / 2
    if at_most(allowed, units, middle) > 1 - case.confidence then
      low = middle
    else
      high = middle
    end
  end
  local ratio = math.log(1 - high) / math.log(case.reliability)
  local time = case.time * math.max(ratio ^ (1 / case.shape[1]), ratio ^ (1 / case.shape[2]))
  return case.inspect_every and case.inspect_every * math.ceil(time / case.inspect_every) or time
end

local function full_cost(case, units, time)
  local duration = time * math.ceil(units / case.stands)
  return duration <= (case.deadline or math.huge) and case.costs.unit * units + case.costs.time * duration or math.huge
end

-- Tries every test of up to 120 units and 10 allowed failures.
local function cheapest_by_brute_force(case)
  local least = math.huge
  for units = 1, 120 do
    for allowed = 0, case.costs.unit * units < least and math.min(10, units - 1) or -1 do
      local time = shortest_time(case, units, allowed)
      if full_cost(case, units, time) >= least then break end
      if risks_of(case, units, allowed, time) <= case.producer_risk then least = full_cost(case, units, time) end
    end
  end
  return least
end

local function random_case()
  local function pick(list) return list[math.random(#list)] end
  local low = 1 + 2 * math.random()
  return {
    reliability = pick { 0.8, 0.9, 0.95, 0.99 },
    time = 700,
    confidence = pick { 0.8, 0.9, 0.95 },
    design_time = 700 * (2 + 2 * math.random()),
    producer_risk = pick { 0.05, 0.1, 0.2 },
    shape = { low, low * (1 + math.random()) },
    costs = { unit = pick { 20, 100, 900 }, time = pick { 0, 0.3, 4 } },
    stands = pick { 3, 8, 25, 60 },
    deadline = pick { 4000, 9000, 1e6 },
    inspect_every = math.random() < 0.3 and 168 or nil,
    kinds = { "demonstration" },
  }
end

local CASE = {
  reliability = 0.95,
  time = 400,
  confidence = 0.9,
  design_time = 900,
  producer_risk = 0.1,
  shape = { 1.8, 3.2 },
  costs = { unit = 30, time = 1 },
  stands = 12,
  kinds = { "demonstration" },
}

describe("the plain test in loads", function()
  it("holds both risks, and no test of its kind is cheaper, for random requirements #once", function()
    math.randomseed(25)
    local compared = 0
    for _ = 1, 40 do
      local case = random_case()
      local least, is_found, comparison = cheapest_by_brute_force(case), pcall(lt.qualify, case)
      assert.is_true(is_found or least == math.huge, comparison)
      if is_found then
        local row, test = comparison.best, comparison.best.test
        local producer, consumer = risks_of(case, test.units, test.allowed_failures, test.test_time)
        assert.is_true(producer <= case.producer_risk and consumer <= 1 - case.confidence)
        support.within({ producer, consumer }, { row.risks.producer, row.risks.consumer }, 1e-9)
        -- The product rounds the time up to four digits.
        assert.is_true(full_cost(case, test.units, test.test_time) <= 1.001 * least)
        assert.is_true(row.cost <= 1.001 * least and row.stands <= case.stands)
        compared = compared + (least < math.huge and 1 or 0)
      end
    end
    assert.is_true(compared >= 20)
  end)

  it("never beats the best of all the kinds #once", function()
    math.randomseed(26)
    for _ = 1, 2 do
      local case = support.with(random_case(), { kinds = support.none, deadline = 1e6, stands = 8 })
      assert.is_true(lt.qualify(case).best.cost <= cheapest_by_brute_force(case))
    end
  end)

  for rig, every in pairs { watched = support.none, visited = 100 } do
    it("has the mean units and duration of a simulation of its loads, on a rig that is " .. rig, function()
      math.randomseed(3)
      local row = lt.qualify(support.with(CASE, { shape = 2, stands = 3, inspect_every = every })).best
      local test, runs, units, duration = row.test, 4000, 0, 0
      assert.is_true(test.units > test.stands)
      local function draw()
        local life = 400 * (math.log(1 - math.random()) / math.log(0.95)) ^ (1 / 2)
        return test.inspect_every and 100 * math.ceil(life / 100) or life
      end
      for _ = 1, runs do
        local left, bearable = test.units, test.allowed_failures
        while bearable >= 0 and left > bearable do
          local lives = {}
          for i = 1, math.min(left, test.stands) do
            lives[i] = draw()
          end
          table.sort(lives)
          left, units = left - #lives, units + #lives
          duration = duration + math.min(test.test_time, lives[bearable + 1] or lives[#lives])
          for _, life in ipairs(lives) do
            bearable = bearable - (life <= test.test_time and 1 or 0)
          end
        end
      end
      near({ units / runs, duration / runs }, { row.under.h1.units, row.under.h1.duration }, 0.025)
    end)
  end

  it("runs in its loads under test_run, and passes as often as the binomial says", function()
    math.randomseed(4)
    local test, runs, accepted = lt.qualify(CASE).best.test, 150, 0
    local first = lt.test_run { test = test }
    assert.equal(test.stands, first.next.start)
    for unit = 1, test.stands do
      first:start(unit)
    end
    assert.equal(0, first:advance(1):failed(1).next.start)
    for _ = 1, runs do
      local decision = operator.follow(lt.test_run { test = test }, operator.weibull(2.5, 800))
      accepted = accepted + (decision == "accept" and 1 or 0)
    end
    local exact = at_most(test.allowed_failures, test.units, failed_by(test.test_time, 0.9, 800, 2.5))
    support.within(exact, accepted / runs, 3.5 * math.sqrt(exact * (1 - exact) / runs))
  end)

  -- Around a fixed mean, the share that fails by a time beyond it is least at a shape inside the range.
  it("holds its risk inside a range of shapes around a mean", function()
    local function lives(mean) return lt.any_of { distribution = lt.weibull, mean = mean, shape = { 0.5, 4 } } end
    local row = lt.compare_plans({
      h0 = lives(5000),
      h1 = lives(500),
      producer_risk = 0.1,
      consumer_risk = 0.1,
      costs = { unit = 1, time = 1 },
      inspect_every = 650,
      kinds = { "demonstration" },
    }).best
    local worst = 0
    for shape = 0.5, 4, 0.01 do
      local failing = lt.weibull({ mean = 500, shape = shape }):cdf(row.test.test_time)
      worst = math.max(worst, at_most(row.test.allowed_failures, row.test.units, failing))
    end
    support.within(worst, row.risks.consumer, 1e-5)
    assert.is_true(worst <= 0.1 and row.worst.h1.shape > 0.51 and row.worst.h1.shape < 3.99)
  end)

  it("is offered when the hypotheses are too close to simulate", function()
    local fields = { reliability = 0.9999, design_time = 560, shape = { 1.5, 3 }, stands = support.none }
    local comparison = lt.qualify(support.with(support.with(CASE, fields), { kinds = { "batches", "demonstration" } }))
    assert.equal("demonstration", comparison.best.kind)
    support.contains(comparison.rows[2].reason, "too close")
  end)

  -- The usual table of attribute plans has 52 units with 2 failures for these two reliabilities.
  it("covers items that only pass or fail", function()
    local items = { reliability = 0.9, confidence = 0.9, costs = { unit = 1 }, kinds = { "demonstration" } }
    local test = lt.qualify(support.with(items, { design_reliability = 0.99, producer_risk = 0.05 })).best.test
    assert.same({ 52, 2 }, { test.units, test.allowed_failures })
    assert.equal(math.ceil(math.log(0.1) / math.log(0.9)), lt.qualify(items).best.units)
    refuses(function() lt.qualify(support.with(items, { shape = 2 })) end, "'time' is needed with shape")
  end)
end)

-- With no failure allowed, n units must each run for time (ln 0.1 / (n ln reliability))^(1 / shape).
describe("a requirement without a design value", function()
  local ALONE = support.with(CASE, { design_time = support.none, producer_risk = support.none })
  local function time_for(units, shape) return 400 * (math.log(0.1) / (units * math.log(0.95))) ^ (1 / shape) end

  it("shows the test that fills the stands", function()
    local comparison = lt.qualify(support.with(ALONE, { costs = { unit = 900, time = 1 } }))
    local filled = comparison.rows[#comparison.rows]
    assert.same({ true, 12 }, { filled.fills_stands, filled.units })
    near(time_for(12, 1.8), filled.test.test_time)
    support.contains(tostring(comparison), "With one unit on each stand")
  end)

  it("keeps to max_units and to the visits", function()
    local row = lt.qualify(support.with(ALONE, { max_units = 5, inspect_every = 168 })).best
    assert.same({ 5, 168 * math.ceil(time_for(5, 1.8) / 168) }, { row.units, row.test.test_time })
    near(1 - failed_by(row.test.test_time, 0.95 ^ 5, 400, 1.8), row.risks.consumer)
  end)

  it("holds for the worse of two families", function()
    local fields = { distribution = { lt.weibull, lt.lognormal }, sigma = { 0.5, 1.4 }, max_units = 4 }
    local test = lt.qualify(support.with(ALONE, fields)).best.test
    near(0.1, lt.lognormal({ sigma = 1.4, reliability = 0.95, time = 400 }):reliability(test.test_time) ^ test.units)
    assert.is_true(test.test_time > time_for(test.units, 1.8))
  end)

  it("shortens a normal life's sd on the stands too", function()
    local fields = support.with(ALONE, { distribution = lt.normal, shape = support.none, sd = 90, max_units = 3 })
    local accelerated = lt.qualify(support.with(fields, { acceleration_factor = 10 })).best.test
    local life = lt.normal { sd = 9, reliability = 0.95, time = 40 }
    near(0.1, life:reliability(accelerated.test_time) ^ accelerated.units)
  end)
end)
