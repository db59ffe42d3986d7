local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

local LIVES = {
  lt.weibull { shape = 0.4, scale = 30 },
  lt.weibull { shape = 150, scale = 1e12 },
  lt.inverse_weibull { shape = 5, scale = 2 },
  lt.loglogistic { shape = 4.5, scale = 1e-6 },
  lt.lognormal { mu = 3, sigma = 0.7 },
  lt.exponential { mean = 9 },
  lt.gamma { shape = 0.3, scale = 5 },
  lt.gamma { shape = 4000, scale = 5 },
  lt.normal { mean = -3, sd = 2 },
}

describe("distributions", function()
  it("follow their defining formulas", function()
    near(1 - math.exp(-2.25), lt.weibull { shape = 2, scale = 10, location = 5 }:cdf(20))
    near(math.exp(-8), lt.inverse_weibull { shape = 3, scale = 10, location = 1 }:cdf(6))
    near(1 / 9, lt.loglogistic { shape = 3, scale = 10 }:reliability(20))
    near(4 * math.exp(-3), lt.gamma { shape = 2, scale = 1 }:reliability(3))
    near(1 / (math.exp(1) * 0.5 * math.sqrt(2 * math.pi)), lt.lognormal { mu = 1, sigma = 0.5 }:pdf(math.exp(1)))
    near({ 0.25, 2 }, { lt.exponential { mean = 4 }:hazard(77), lt.exponential { mean = 4 }:cumulative_hazard(8) })
  end)

  it("keep their digits in far tails (mpmath, 40 digits)", function()
    near(-1985.4903422616423, lt.gamma { shape = 3, scale = 1 }:log_reliability(2000), 1e-13)
    near(0.0013381041673136, lt.gamma { shape = 1e6, scale = 1 }:cdf(997000), 1e-10)
    near(0.01005706528500385, lt.gamma { shape = 0.01, scale = 1 }:cdf(1e-200), 1e-13)
    near(
      { -1254.8313611394199, 50.01998403190564 },
      { lt.normal { mean = 0, sd = 1 }:log_reliability(50), lt.normal { mean = 0, sd = 1 }:hazard(50) },
      1e-13
    )
    near(1.6449297637827162e-12, lt.weibull { shape = 1e6, scale = 1 }.variance, 1e-12)
    near(3e40, lt.weibull { shape = 3, scale = 1 }:hazard(1e20), 1e-12)
  end)

  for _, life in ipairs(LIVES) do
    it("invert in both tails, and differentiate: " .. tostring(life), function()
      for _, p in ipairs { 1e-80, 1e-12, 0.01, 0.5, 0.9 } do
        near(p, life:cdf(life:quantile(p)), 1e-8)
      end
      near(2 ^ -40, life:reliability(life:quantile(1 - 2 ^ -40)), 1e-8)
      local t, step = life:quantile(0.3), 1e-5 * (life:quantile(0.4) - life:quantile(0.3))
      near((life:cdf(t + step) - life:cdf(t - step)) / (2 * step), life:pdf(t), 1e-4)
      near(life:pdf(t) / 0.7, life:hazard(t))
    end)

    it("agree with the moments of a sample of one: " .. tostring(life), function()
      local only = life:order_statistic { rank = 1, units = 1 }
      near({ life.mean, life.variance }, { only.mean, only.variance })
    end)

    it("sample from themselves: " .. tostring(life), function()
      local below = 0
      for _, t in ipairs(life:sample { count = 10000, seed = 5 }) do
        below = below + (t <= life:quantile(0.2) and 1 or 0)
      end
      support.within(2000, below, 4 * 40)
    end)
  end

  it("are right at and before the minimum life", function()
    local life = lt.weibull { shape = 1, scale = 4, location = 2 }
    assert.same(
      { 0, 1, 0, 0, 2, math.huge },
      { life:cdf(-1), life:reliability(2), life:pdf(1), life:hazard(1), life:quantile(0), life:quantile(1) }
    )
    near(0.25, life:pdf(2))
    assert.same({ math.huge, 0 }, { life:with { shape = 0.5 }:pdf(2), life:with { shape = 2 }:pdf(2) })
  end)

  it("have infinite moments where none exist", function()
    assert.equal(math.huge, lt.inverse_weibull { shape = 1, scale = 1 }.mean)
    assert.equal(math.huge, lt.loglogistic { shape = 2, scale = 1 }.variance)
    near(math.pi / 2, lt.loglogistic { shape = 2, scale = 1 }.mean)
  end)

  it("repeat a sample for a seed, and only for it", function()
    assert.same(LIVES[1]:sample { count = 3 }, LIVES[1]:sample { count = 3, seed = 1 })
    assert.are_not.same(LIVES[1]:sample { count = 3 }, LIVES[1]:sample { count = 3, seed = 2 })
  end)

  it("are copied by :with, and refuse to be changed in place", function()
    local life = lt.weibull { shape = 2, scale = 10 }
    assert.same({ 2, 3, 10 }, { life:with { eta = 3 }.shape, life:with { eta = 3 }.scale, life.scale })
    life.scale = 20
    refuses(function() life:cdf(1) end, ":with")
  end)
end)

describe("order statistics", function()
  local function moments(life, rank, units)
    local found = life:order_statistic { rank = rank, units = units }
    return { found.mean, found.variance }
  end

  it("of exponentials are sums of independent spacings", function()
    for _, case in ipairs { { 1, 1e6 }, { 40, 60 }, { 500000, 1e6 }, { 1e6, 1e6 } } do
      local mean, variance = 0, 0
      for left = case[2] - case[1] + 1, case[2] do
        mean, variance = mean + 1 / left, variance + 1 / left ^ 2
      end
      near({ mean, variance }, moments(lt.exponential { mean = 1 }, case[1], case[2]), 1e-10)
    end
  end)

  it("match mpmath's quadrature", function()
    near({ 1.0000006349638, 6.2832103288592e-6 }, moments(lt.lognormal { mu = 0, sigma = 2 }, 500000, 1e6))
    near({ 1.3577719245064, 0.066169519015563 }, moments(lt.inverse_weibull { shape = 3, scale = 1 }, 7, 10))
    near({ 131.5129235689, 50.460473580102 }, moments(lt.weibull { shape = 0.5, scale = 1 }, 999990, 1e6))
  end)

  it("of a heavy tail exist only for early ranks", function()
    -- The largest of n inverse Weibulls is one with its scale times n^(1 / shape).
    local heavy = lt.inverse_weibull { shape = 1.1, scale = 1 }
    near({ heavy.mean * 10 ^ (1 / 1.1), math.huge }, moments(heavy, 10, 10))
    assert.is_true(moments(heavy, 9, 10)[2] < math.huge)
    refuses(function() moments(heavy, 11, 10) end, "rank")
  end)
end)
