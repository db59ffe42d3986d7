-- Expected values come from tests/support/paper_card.lua, which is a separate chain and a separate simulation.
local lt = require "lifetest"
local paper = require "support.paper_card"
local support = require "support"
local near, within, refuses, with = support.near, support.within, support.refuses, support.with

local SEAL = {
  reliability = 0.9,
  time = 1000,
  confidence = 0.9,
  design_time = 2000,
  producer_risk = 0.05,
  shape = { 1.5, 3 },
  costs = { unit = 800, time = 0.1 },
  stands = 4,
  max_units = 64,
  kinds = { "scorecard" },
}
local IGNITER = {
  reliability = 0.9,
  design_reliability = 0.99,
  confidence = 0.9,
  producer_risk = 0.05,
  costs = { unit = 250 },
  stands = 1,
  kinds = { "scorecard" },
}

local function weibull(b10, shape) return lt.weibull { shape = shape, reliability = 0.9, time = b10 } end

local function cdf_of(life)
  return function(time) return life:cdf(time) end
end

local function lot(reliability)
  return function() return 1 - reliability end
end

local function compared(fields)
  local common = { producer_risk = 0.05, consumer_risk = 0.1, costs = { unit = 10, time = 0.01 }, stands = 3 }
  return lt.compare_plans(with(with(common, { kinds = { "scorecard" } }), fields)).best
end

-- The greatest chance of a verdict among the lives that `cdf_at` gives for positions from 0 to 1.
local function greatest(card, verdict, cdf_at, count)
  local worst = 0
  for i = 0, count do
    local accept = paper.chain(card, (cdf_at(i / count)))
    worst = math.max(worst, verdict == "accept" and accept or 1 - accept)
  end
  return worst
end

local function shapes_at(b10, low, high)
  return function(position) return paper.weibull(b10, low * (high / low) ^ position) end
end

describe("a scorecard for a range of shapes", function()
  local row, test, card
  setup(function()
    row = lt.qualify(SEAL).best
    test, card = row.test, row.test.card
  end)

  it("is short, in round ages and small whole numbers", function()
    assert.is_true(#card.points <= 8 and #card.ages == #card.points - 1)
    for line, points in ipairs(card.points) do
      assert.is_true(math.type(points) == "integer" and math.abs(points) < 50)
      assert.is_true(line == 1 or points > card.points[line - 1])
    end
    for _, age in ipairs(card.ages) do
      assert.equal(0, age % 50)
    end
    assert.is_true(card.units_per_round <= 4 and card.rounds * card.units_per_round <= 64)
    assert.equal(card.rounds * card.units_per_round, row.max_units)
  end)

  it("states the risks of the worst shape, and they hold #once", function()
    near(greatest(card, "reject", shapes_at(2000, 1.5, 3), 20), row.risks.producer, 1e-3)
    near(greatest(card, "accept", shapes_at(1000, 1.5, 3), 20), row.risks.consumer, 1e-3)
    assert.is_true(row.risks.producer <= 0.05 and row.risks.consumer <= 0.1)
  end)

  it("needs no more than the 16.4 units of a plain search's card #once", function()
    local units = 0
    for i = 0.5, 10 do
      for _, b10 in ipairs { 1000, 2000 } do
        units = units + select(2, paper.chain(card, (paper.weibull(b10, 1.5 * 2 ^ (i / 10))))) / 20
      end
    end
    assert.is_true(units <= 16.4)
    near(units, row.units, 0.02)
  end)

  it("has the exact performance under any life", function()
    local weak_lot = lt.mixture { { life = weibull(2000, 2), share = 0.9 }, { life = weibull(100, 1), share = 0.1 } }
    for _, life in ipairs { weibull(1400, 2), lt.lognormal { mu = 8, sigma = 0.7 }, weak_lot } do
      local accept, units = paper.chain(card, cdf_of(life))
      local performance = test:performance(life)
      near({ accept, 1 - accept, units }, { performance.accept, performance.reject, performance.expected_units })
      near(accept, test:pass_probability(life))
    end
  end)

  it("holds the risks for lives of other families that are worse than a bad one or better than a good one", function()
    local bad, good = weibull(1000, 1.5), weibull(2000, 1.5)
    -- A second way to fail, or a weak share of the lot, can only make failure by any age more likely.
    for _, worse in ipairs {
      lt.series { bad, lt.lognormal { mu = 9.5, sigma = 1 } },
      lt.mixture { { life = bad, share = 0.98 }, { life = weibull(500, 1.5), share = 0.02 } },
    } do
      assert.is_true(paper.chain(card, cdf_of(worse)) < test:pass_probability(bad))
    end
    local function partly_immortal(time) return 0.97 * good:cdf(time) end
    local function capped(time) return math.min(good:cdf(time), 0.1) end
    for _, better in ipairs { partly_immortal, capped } do
      assert.is_true(1 - paper.chain(card, better) < row.risks.producer)
    end
  end)

  it("accepts about 30% of bad lots whose shape is 1.2, below the range, and says so", function()
    local accept = paper.chain(card, (paper.weibull(1000, 1.2)))
    within(0.3, accept, 0.03)
    local listed
    for _, case in ipairs(row.if_wrong) do
      listed = case.life.shape and math.abs(case.life.shape - 1.2) < 1e-9 and case.accept or listed
    end
    near(accept, listed, 1e-6)
  end)

  it("is the same card if rounding moves its inputs #once", function()
    for _, factor in ipairs { 1 - 1e-13, 1 + 1e-13 } do
      local moved = with(SEAL, { time = 1000 * factor, shape = { 1.5 / factor, 3 }, producer_risk = 0.05 * factor })
      assert.same(card, lt.qualify(moved).best.test.card)
    end
  end)

  it("judges life data by the total", function()
    local last, size = card.ages[#card.ages], card.units_per_round
    local function status(failures, survivors, age)
      local ages = {}
      for i = 1, survivors do
        ages[i] = age or last
      end
      return test:status(lt.life_data { failures = failures, suspensions = ages })
    end
    local rounds = math.ceil(card.accept / (size * card.points[#card.points]))
    assert.equal("accept", status({}, rounds * size).decision)
    assert.equal("continue", status({}, (rounds - 1) * size).decision)
    local running = status({ card.ages[1] }, size - 1, 1)
    assert.equal(card.points[2] + (size - 1) * card.points[1], running.total)
    assert.equal(card.points[2] + (size - 1) * card.points[#card.points], running.possible)
    assert.equal("reject", status({ 1, 1, 1, 1 }, 0).decision)
    refuses(function() status({}, 65) end, "at most 64 units")
    refuses(function() status({}, 2 * size, 10) end, "more than the latest round can hold")
    refuses(function() test:status { passed = 3 } end, "needs life data")
    refuses(function() test:performance(0.9) end, "needs a life")
  end)

  it("prints its card, and has JSON and plots", function()
    support.contains(tostring(test), "Points for each unit", ("+%d or more"):format(card.accept), "Stop early")
    support.contains(test:json(), '"last_accept": ' .. card.last_accept, '"kind": "scorecard"')
    support.contains(tostring(test:plot "operating"), "Chance of passing")
    support.contains(tostring(test:plot "size"), "Expected number of units")
    support.contains(tostring(test:plot "points"), "age reached")
  end)
end)

describe("a scorecard's duration #once", function()
  for name, changes in pairs {
    ["on a watched rig"] = { costs = { unit = 800, time = 1 } },
    ["on one stand"] = { stands = 1 },
    ["with weekly visits"] = { inspect_every = 168 },
    ["in large rounds"] = { stands = 40, max_units = 200, costs = { unit = 1, time = 1 } },
  } do
    it("agrees with a simulation of the printed rule " .. name, function()
      math.randomseed(#name)
      local test, runs = lt.qualify(with(SEAL, changes)).best.test, 3000
      for _, b10 in ipairs { 1000, 1900 } do
        local stated, draw = test:performance(weibull(b10, 2)), select(2, paper.weibull(b10, 2))
        local accepted, sum, squares, late, at_least = 0, 0, 0, 0, 0
        for _ = 1, runs do
          local verdict, _, duration = paper.run(test.card, draw, changes.inspect_every)
          accepted, sum, squares = accepted + (verdict == "accept" and 1 or 0), sum + duration, squares + duration ^ 2
          late = late + (duration > stated.duration_95 * (1 + 1e-9) and 1 or 0)
          at_least = at_least + (duration >= stated.duration_95 * (1 - 1e-9) and 1 or 0)
          assert.is_true(duration <= test.max_duration * (1 + 1e-9))
        end
        -- Each tolerance is about four standard errors.
        within(stated.accept, accepted / runs, 4 * math.sqrt(stated.accept * stated.reject / runs) + 1e-3)
        within(stated.duration, sum / runs, 4 * math.sqrt((squares / runs - (sum / runs) ^ 2) / runs))
        assert.is_true(late / runs < 0.075 and at_least / runs > 0.025)
      end
    end)
  end
end)

describe("a scorecard's limits #once", function()
  it("make each age a visit", function()
    local test = lt.qualify(with(SEAL, { inspect_every = 168 })).best.test
    for _, age in ipairs(test.card.ages) do
      assert.equal(0, age % 168)
    end
    support.contains(tostring(test), "is found failed at or before", "Look at the rig every 168")
  end)

  it("meet a deadline that the cheapest card misses", function()
    local roomy = with(SEAL, { stands = 8 })
    local free, hurried = lt.qualify(roomy).best, lt.qualify(with(roomy, { deadline = 15000 })).best
    assert.is_true(free.duration_95 > 15000 and hurried.duration_95 <= 15000 and hurried.cost > free.cost)
  end)

  it("shorten the ages on accelerated stands, and hold the risks over a range of factors", function()
    local row = lt.qualify(with(SEAL, { acceleration_factor = { 9, 10 }, max_units = support.none })).best
    -- A good lot looks worst at the greatest factor, and a bad lot looks best at the least.
    near(greatest(row.test.card, "reject", shapes_at(2000 / 10, 1.5, 3), 10), row.risks.producer, 1e-3)
    near(greatest(row.test.card, "accept", shapes_at(1000 / 9, 1.5, 3), 10), row.risks.consumer, 1e-3)
    assert.is_true(row.risks.producer <= 0.05 and row.risks.consumer <= 0.1)
  end)

  it("use more stands when time is dear", function()
    local function stands(cost)
      return lt.qualify(with(SEAL, { stands = 30, costs = { unit = 800, time = cost } })).best.stands
    end
    assert.is_true(stands(0) == 1 and stands(100) > 15)
  end)

  it("say why there is no card", function()
    refuses(function() lt.qualify(with(SEAL, { max_units = 8 })) end, "max_units = 8")
    refuses(function() compared { h0 = weibull(100, 2), h1 = weibull(200, 2) } end, "must outlast")
  end)
end)

describe("a scorecard's hypotheses #once", function()
  it("may have their worst life inside a range", function()
    local bad = lt.any_of { distribution = lt.weibull, shape = { 0.7, 6 }, reliability = 0.5, time = 100 }
    local row = compared { h0 = lt.weibull { shape = 2.5, reliability = 0.5, time = 135 }, h1 = bad }
    local function cdf_at(position)
      return function(time) return 1 - 0.5 ^ ((time / 100) ^ (0.7 + 5.3 * position)) end
    end
    local densest = greatest(row.test.card, "accept", cdf_at, 150)
    assert.is_true(densest <= row.risks.consumer * (1 + 1e-6) and row.risks.consumer <= 0.1)
    near(densest, row.risks.consumer, 1e-3)
    assert.is_true(greatest(row.test.card, "accept", cdf_at, 1) < 0.99 * densest)
  end)

  it("may be of several families", function()
    local families = { distribution = { lt.weibull, lt.lognormal }, sigma = { 0.3, 0.5 }, max_units = support.none }
    local row = lt.qualify(with(SEAL, families)).best
    local function lognormals(b10)
      return function(position)
        return cdf_of(lt.lognormal { sigma = 0.3 + 0.2 * position, reliability = 0.9, time = b10 })
      end
    end
    for verdict, case in pairs { reject = { 2000, row.risks.producer }, accept = { 1000, row.risks.consumer } } do
      local of_weibulls = greatest(row.test.card, verdict, shapes_at(case[1], 1.5, 3), 10)
      near(math.max(of_weibulls, greatest(row.test.card, verdict, lognormals(case[1]), 10)), case[2], 1e-3)
    end
  end)

  it("may be two mean times between failures, for many stands", function()
    local fields = { mtbf = 4e5, design_mtbf = 1e6, confidence = 0.8, producer_risk = 0.2, kinds = { "scorecard" } }
    local row = lt.qualify(with(fields, { costs = { unit = 2, time = 1 }, stands = 300 })).best
    local function accept(mean)
      return (paper.chain(row.test.card, function(time) return 1 - math.exp(-time / mean) end))
    end
    near({ 1 - accept(1e6), accept(4e5) }, { row.risks.producer, row.risks.consumer }, 1e-8)
    assert.is_true(row.risks.producer <= 0.2 and row.risks.consumer <= 0.2)
  end)

  it("may come from a fit, whose error raises the overall risks", function()
    local fitted = lt.fit {
      data = lt.life_data { failures = weibull(300, 2):sample { count = 15, seed = 3 } },
      distribution = lt.weibull,
    }
    local row = compared { h0 = fitted, h1 = function(life) return life:scaled(0.5) end }
    near(1 - paper.chain(row.test.card, cdf_of(fitted.life)), row.risks.producer)
    assert.is_true(row.overall_risks.producer > row.risks.producer)
    support.contains(tostring(row.test), "those hold if")
  end)
end)

describe("a scorecard for items that only pass or fail", function()
  it("needs at most 23.2 units where a fixed test needs 52", function()
    local row = lt.qualify(IGNITER).best
    local good, good_units = paper.chain(row.test.card, lot(0.99))
    local bad, bad_units = paper.chain(row.test.card, lot(0.9))
    assert.same({ 1 }, row.test.card.ages)
    near({ 1 - good, bad, (good_units + bad_units) / 2 }, { row.risks.producer, row.risks.consumer, row.units })
    assert.is_true(1 - good <= 0.05 and bad <= 0.1 and row.units <= 23.2)
    near(paper.chain(row.test.card, lot(0.95)), row.test:pass_probability(0.95))
  end)

  -- With no failure, a bad lot passes n units with the chance 0.9^n, which is above 10% up to n = 21.
  it("judges counts, and cannot accept before the success-run formula would", function()
    local test = lt.qualify(IGNITER).best.test
    assert.equal("continue", test:status { passed = 21 }.decision)
    assert.equal("accept", test:status { passed = test.card.accept // test.card.points[2] }.decision)
    assert.equal("reject", test:status { passed = 1, failed = 2 }.decision)
  end)

  for _, case in ipairs { { 0.999, 0.9999 }, { 0.002, 0.02 }, { 0.5, 0.75 } } do
    it(("holds the risks for a reliability of %s against %s #once"):format(case[1], case[2]), function()
      local card = lt.qualify(with(IGNITER, { reliability = case[1], design_reliability = case[2] })).best.test.card
      within(0.049, 1 - paper.chain(card, lot(case[2])), 0.001)
      within(0.098, paper.chain(card, lot(case[1])), 0.002)
    end)
  end
end)
