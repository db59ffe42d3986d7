-- Exposures are worked by hand, or summed here in small steps, with none of the product's code.
local lt = require "lifetest"
local support = require "support"
local near, refuses, contains, with = support.near, support.refuses, support.contains, support.with

local KNOWN = {
  life = lt.weibull { shape = 2, scale = 1000 },
  laws = { load = lt.inverse_power { exponent = 2 } },
  use = { load = 1 },
}
local CYCLE = { { duration = 1, load = 3 }, { duration = 2, load = 0 }, repeats = true }

describe("the life under a profile", function()
  local model = lt.accelerate(KNOWN)

  it("of a ramp from 0 is a Weibull of shape 6, since the exposure is t^3 / 30000", function()
    local life, same =
      model:life_under { { duration = 1e4, load = { 0, 100 } }, { load = 100 } },
      lt.weibull { shape = 6, scale = 3e7 ^ (1 / 3) }
    near(
      { same:cdf(1e-3), same:pdf(300), same:quantile(0.9), same:log_reliability(5000) },
      { life:cdf(1e-3), life:pdf(300), life:quantile(0.9), life:log_reliability(5000) }
    )
    near({ same.mean, same.sd }, { life.mean, life.sd }, 1e-6)
  end)

  it("of a duty cycle ages by 9 a cycle, and not at rest", function()
    local life = model:life_under(CYCLE)
    near(
      { math.exp(-0.9045 ^ 2), 300.5, 3 },
      { life:reliability(300.5), life:quantile(life:cdf(300.5)), model:factor(CYCLE) }
    )
    assert.equal(0, life:hazard(302))
    near(904.5, model:time_at_use(CYCLE, 300.5))
    -- On average a unit fails half-way through the hour of load, which is 1 before the middle of its cycle.
    near(model.life.mean / 3 - 1, life.mean, 1e-4)
    near(life:cdf(300.5), life:scaled(2):cdf(601))
  end)

  it("is refused with the cause", function()
    refuses(function() model:life_under { { duration = -1, load = 2 } } end, "profile[1].duration", "positive")
    refuses(function() model:life_under { { load = 2, volts = 3 } } end, "'volts', which has no law")
    refuses(function() model:life_under { { load = 2 }, { load = 3 } } end, "needs a duration")
    contains(support.warnings(model:life_under { { duration = 5, load = 2 } }), "ends at 5")
  end)

  it("can be read from a file", function()
    local path = support.folder { ["p.csv"] = "Hours;Force\n0;1\n10;2,5\n10;3\n30;3\n" } .. "/p.csv"
    assert.same(
      { { duration = 10, load = { 1, 2.5 } }, { duration = 20, load = { 3, 3 } }, { load = 3 } },
      lt.read_profile(path, { time = "Hours", ramps = true, stresses = { load = "Force" } })
    )
    refuses(
      function() lt.read_profile(path, { duration = "Hours", stresses = { load = "Force" } }) end,
      "row 2",
      "positive"
    )
  end)

  it("judges a plan's observations by their exposure", function()
    local hypotheses = { h1 = lt.weibull { shape = 2, scale = 400 }, producer_risk = 0.01, consumer_risk = 0.01 }
    local function judged(observations)
      return lt.plan "p" { acceleration = KNOWN, hypotheses = hypotheses, observations = observations }
        :run().observe.log_ratio
    end
    near(judged { 100 + 4 * 50, 80 }, judged { 150, 80, at = { { duration = 100, load = 1 }, { load = 2 } } })
    near(
      judged { data = lt.life_data { suspensions = { 904.5 } } },
      judged { data = lt.life_data { suspensions = { 300.5 } }, at = CYCLE }
    )
  end)
end)

describe("a fit to profiles", function()
  local STEPS = { { duration = 50, load = 2 }, { duration = 40, load = { 2, 5 } }, { load = 5 } }
  local stepped = {
    failures = { 30, 62, 70, { 78, entry = 20 }, 85, 93 },
    intervals = { { 0, 45 }, { 60, 80 }, { 88, 99 } },
    suspensions = { 100 },
  }
  local steady = { failures = { 140, 260, 310 }, suspensions = { 400 } }
  local function fit(changes)
    return lt.accelerate(with({
      distribution = lt.weibull,
      laws = { load = lt.inverse_power },
      use = { load = 1 },
      levels = { { profile = STEPS, data = lt.life_data(stepped) }, { load = 2, data = lt.life_data(steady) } },
    }, changes))
  end

  -- The ramp's exposure is the integral of a power.
  local function log_likelihood(life, power)
    local function load(t) return 2 + 3 * math.max(0, math.min(40, t - 50)) / 40 end
    local function exposure(t)
      return 2 ^ power * math.min(t, 50)
        + (load(t) ^ (power + 1) - 2 ^ (power + 1)) * 40 / 3 / (power + 1)
        + 5 ^ power * math.max(0, t - 90)
    end
    local sum = life:log_reliability(exposure(100))
      - life:log_reliability(exposure(20))
      + life:log_reliability(400 * 2 ^ power)
    for _, t in ipairs { 30, 62, 70, 78, 85, 93 } do
      sum = sum + life:log_pdf(exposure(t)) + power * math.log(load(t))
    end
    for _, ends in ipairs(stepped.intervals) do
      sum = sum + math.log(life:cdf(exposure(ends[2])) - (ends[1] > 0 and life:cdf(exposure(ends[1])) or 0))
    end
    for _, t in ipairs(steady.failures) do
      sum = sum + life:log_pdf(t * 2 ^ power) + power * math.log(2)
    end
    return sum
  end

  for family in ("weibull lognormal inverse_weibull loglogistic gamma exponential normal"):gmatch("%S+") do
    it("is the maximum of the likelihood, for the " .. family, function()
      local model = fit { distribution = lt[family] }
      local life, power = model.life, model.coefficients.load
      near(log_likelihood(life, power), model.log_likelihood)
      for _, step in ipairs { 0.999, 1.001 } do
        assert.is_true(log_likelihood(life, power * step) < model.log_likelihood)
        assert.is_true(log_likelihood(life:scaled(step), power) < model.log_likelihood)
      end
    end)
  end

  it("has a profile interval at which the best fit with that exponent is 1.92 lower", function()
    local model = fit {}
    local held = fit { laws = { load = lt.inverse_power { exponent = model:interval { of = "load" }.upper } } }
    near(3.841459 / 2, model.log_likelihood - held.log_likelihood, 1e-5)
    near(2 ^ model:interval { of = "load" }.lower, model:interval { of = "factor", at = { load = 2 } }.lower, 1e-4)
  end)

  it("agrees with the constant fit, in its errors too, if its steps are constant", function()
    local function at(key, low, high)
      return fit {
        levels = { { [key] = low, data = lt.life_data(steady) }, { [key] = high, data = lt.life_data(stepped) } },
      }
    end
    local plain, general =
      at("load", 2, 4), at("profile", { { load = 2 } }, { { duration = 70, load = 4 }, { load = 4 } })
    for _, method in ipairs { "fisher", "likelihood" } do
      near(
        plain:interval { quantile = 0.1, method = method }.lower,
        general:interval { quantile = 0.1, method = method }.lower,
        1e-4
      )
    end
  end)

  it("takes a duty cycle as its use", function()
    local model, plain = fit { use = CYCLE }, fit {}
    near(plain:life_under(CYCLE):quantile(0.1), model.life:quantile(0.1), 1e-6)
    near(
      plain:interval { reliability_at = 30.5, at = CYCLE }.lower,
      model:interval { reliability_at = 30.5 }.lower,
      1e-4
    )
    near((2 / 3) ^ plain.coefficients.load * 3, model:factor { load = 2 }, 1e-6)
  end)

  it("says when the shape and the law cannot be told apart", function()
    local data = lt.life_data { failures = { 30, 52, 62, 70, 78, 85 } }
    contains(
      support.warnings(fit { levels = { { profile = { { duration = 55, load = 2 }, { load = 3 } }, data = data } } }),
      "barely tell"
    )
    refuses(
      function() fit { levels = { { profile = { { duration = 99, load = { 0, 5 } } }, data = data } } } end,
      "cannot tell the shape from the law"
    )
    refuses(
      function()
        fit { levels = { { profile = { { duration = 9, load = 2 }, { duration = 9, load = 3 } }, data = data } } }
      end,
      "85",
      "after its profile ends at 18"
    )
  end)
end)

describe("the checks of a model", function()
  local fields = {
    distribution = lt.lognormal,
    laws = { load = lt.inverse_power },
    use = { load = 1 },
    levels = {
      { load = 2, data = lt.life_data { failures = { 100, 400 } } },
      { load = 4, data = lt.life_data { failures = { 10, 40 } } },
    },
  }

  it("give residuals of -1 and 1 to two lives at each level", function()
    for i, row in ipairs(lt.accelerate(fields).residuals) do
      near(i % 2 == 1 and -1 or 1, row.residual, 1e-7)
    end
  end)

  it(
    "show that two levels cannot choose the law: life at use is 2000 by a power, and 200 root(10) if log-linear",
    function()
      local found = lt.compare_fits {
        levels = fields.levels,
        laws = fields.laws,
        use = fields.use,
        distributions = { lt.lognormal },
      }
      local medians = {
        [found.alternatives[1].laws.load] = found.alternatives[1].median,
        [found.alternatives[2].laws.load] = found.alternatives[2].median,
      }
      near({ 2000, 200 * 10 ^ 0.5 }, { medians.inverse_power, medians.log_linear }, 1e-6)
      contains(support.warnings(found), "anywhere from")
    end
  )

  it("test a normal life's levels by their sd over the mean", function()
    local function level(load, lives) return { load = load, data = lt.life_data { failures = lives } } end
    local levels = { level(1, { 90, 110 }), level(2, { 45, 55 }), level(4, { 9, 11 }) }
    local model = lt.accelerate(with(fields, { distribution = lt.normal, levels = levels }))
    support.within(0, model.common_shape.statistic, 1e-5)
    -- Alone, each level has the log likelihood -ln(2 pi sd^2) - 1, with sd 10, 5 and 1.
    near(
      2 * (-3 * math.log(2 * math.pi) - 2 * math.log(50) - 3 - model.log_likelihood),
      model.lack_of_fit.statistic,
      1e-5
    )
  end)
end)
