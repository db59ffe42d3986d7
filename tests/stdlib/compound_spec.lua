-- Expected values are closed forms: a series of exponentials is exponential, and an exponential has no memory.
local lt = require "lifetest"
local operator = require "support.operator"
local support = require "support"
local near, refuses = support.near, support.refuses

local short, long = lt.exponential { mean = 10 }, lt.exponential { mean = 40 }
local mixed = lt.mixture { { life = short, share = 0.3 }, { life = long, share = 0.7 } }
local few = lt.limited { life = short, share = 0.02 }

describe("a life made of others", function()
  it("adds the hazards of a series, in both tails", function()
    local life = lt.series { short, long }
    near({ 8, 64, 1 / 8 }, { life.mean, life.variance, life:hazard(3) }, 1e-7)
    near({ 1e-200 / 8, -1e5 }, { life:cdf(1e-200), life:log_reliability(8e5) })
    near({ 8e-30, 8 * math.log(10) }, { life:quantile(1e-30), life:quantile(0.9) })
    near(8 / 5, life:order_statistic { rank = 1, units = 5 }.mean, 1e-7)
  end)

  it("weighs the parts of a mixture, in both tails", function()
    near({ 31, 2 * (0.3 * 100 + 0.7 * 1600) - 31 ^ 2 }, { mixed.mean, mixed.variance }, 1e-7)
    near({ 1e-200 * 0.0475, math.log(0.7) - 1e4 }, { mixed:cdf(1e-200), mixed:log_reliability(4e5) })
    near(0.999, mixed:cdf(mixed:quantile(0.999)))
    near(0.3 * 0.5 + 0.7 * 0.8, lt.stress_strength { stress = short, strength = mixed }.reliability, 1e-7)
  end)

  it("levels off if it is limited", function()
    near({ 0.02, 10 * math.log(2) }, { few:cdf(math.huge), few:quantile(0.01) })
    assert.same({ math.huge, math.huge }, { few:quantile(0.1), few.mean })
  end)

  it("gives what remains at an age", function()
    near(40, long:given(1000).mean, 1e-7)
    local aged = lt.weibull { shape = 2, scale = 100 }:given(50)
    near({ math.exp(0.25 - 1), 1e-14 }, { aged:reliability(50), aged:cdf(1e-12) }, 1e-7)
  end)

  it("is refused where it makes no sense", function()
    refuses(function() lt.mixture { { life = short, share = 0.3 } } end, "sum to 1", "limited")
    refuses(function() lt.series {} end, "empty")
    refuses(
      function() lt.sequential { h0 = long, h1 = few, producer_risk = 0.1, consumer_risk = 0.1 } end,
      "never fail"
    )
  end)

  it("holds a sequential test's risks, by a simulation in plain Lua #once", function()
    local test = lt.sequential { h0 = long, h1 = mixed, producer_risk = 0.2, consumer_risk = 0.2, bounds = "exact" }
    math.randomseed(1)
    local function draw() return -(math.random() < 0.3 and 10 or 40) * math.log(1 - math.random()) end
    support.within(0.2, operator.one_at_a_time(test, draw, 3000), operator.allowed(0.2, 3000) - 0.2)
  end)
end)
