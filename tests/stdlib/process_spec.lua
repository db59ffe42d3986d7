local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

local LIFE = lt.weibull { shape = 3, scale = 100 }

describe("capability", function()
  it("gives the fraction out of specification, and works with one limit", function()
    local both, one =
      lt.capability { life = LIFE, units = 10, lower = 20, upper = 200 },
      lt.capability { life = LIFE, units = 10, lower = 20 }
    near(
      { 1 - math.exp(-0.008) + math.exp(-8), 1 - math.exp(-0.008) },
      { both.out_of_specification, one.out_of_specification }
    )
    near({ math.log(10) / (6 * both.log_sd), (one.log_mean - math.log(20)) / (3 * one.log_sd) }, { both.cp, one.cpk })
    assert.is_nil(one.cp)
    refuses(function() lt.capability { life = LIFE, units = 10, lower = 5, upper = 4 } end, "lower must be below")
  end)
end)

describe("control_chart", function()
  local function signal_rate(chart, life, samples, kind)
    local signals = 0
    for _ = 1, samples do
      local times = {}
      for i = 1, chart.units do
        times[i] = life.scale * (-math.log(1 - math.random())) ^ (1 / life.shape)
      end
      signals = signals + (chart:observe(times)[kind or "signal"] and 1 or 0)
    end
    return signals / samples
  end

  for _, role in ipairs { "life", "stress" } do
    it("has its false-alarm rate in a simulation with Lua's own generator: " .. role, function()
      math.randomseed(11)
      support.within(
        0.02,
        signal_rate(lt.control_chart { life = LIFE, units = 4, role = role, false_alarm = 0.02 }, LIFE, 20000),
        4 * 0.001
      )
    end)
  end

  it("signals the change that matters to its role, and a falling shape", function()
    math.randomseed(12)
    local function rate(role, changes, kind)
      return signal_rate(
        lt.control_chart { life = LIFE, units = 20, role = role, false_alarm = 0.01 },
        LIFE:with(changes),
        50,
        kind
      )
    end
    assert.same({ 1, 0, 1, 0 }, {
      rate("life", { scale = 40 }),
      rate("life", { scale = 250 }, "scale_signal"),
      rate("stress", { scale = 250 }),
      rate("stress", { scale = 40 }, "scale_signal"),
    })
    assert.is_true(rate("life", { shape = 0.8 }, "shape_signal") > 0.95)
    refuses(function() lt.control_chart { life = LIFE, units = 3, false_alarm = 0.1 }:observe { 1, 2 } end, "units = 3")
  end)
end)

describe("weibull_from_stress", function()
  it("takes a matrix of any size: this one has the eigenvalues 2 + sqrt 2, 2 and 2 - sqrt 2", function()
    local model = lt.weibull_from_stress { matrix = { { 2, -1, 0 }, { -1, 2, -1 }, { 0, -1, 2 } }, units = 21 }
    near({ 2 + math.sqrt(2), 2, 2 - math.sqrt(2) }, model.principal)
    near(math.log(math.sqrt(2)), model.log_mean)
  end)

  it("refuses a matrix that it cannot use", function()
    for word, matrix in pairs {
      square = { { 1, 2 }, { 2 } },
      symmetric = { { 5, 2 }, { 1, 5 } },
      ["positive definite"] = { { 1, 2 }, { 2, 1 } },
      ["all equal"] = { { 3, 0 }, { 0, 3 } },
    } do
      refuses(function() lt.weibull_from_stress { matrix = matrix, units = 10 } end, "matrix", word)
    end
  end)
end)

describe("stress_strength", function()
  local function failure(stress, strength)
    return lt.stress_strength { stress = stress, strength = strength }.failure_probability
  end

  it("has the closed form of two Weibulls of one shape", function()
    for _, scale in ipairs { 1e-20, 50, 1e3, 1e40 } do
      near(1 / (1 + (scale / 100) ^ 3), failure(LIFE, LIFE:with { scale = scale }))
    end
    near(1e-66, lt.stress_strength { stress = LIFE, strength = LIFE:with { scale = 1e-20 } }.reliability)
  end)

  it("has that of two lognormals, however unlike their widths", function()
    for _, sigmas in ipairs { { 8, 1e-4 }, { 1e-4, 8 }, { 0.1, 0.1 } } do
      near(
        lt.normal { mean = 0, sd = math.sqrt(sigmas[1] ^ 2 + sigmas[2] ^ 2) }:cdf(-3),
        failure(lt.lognormal { mu = 1, sigma = sigmas[1] }, lt.lognormal { mu = 4, sigma = sigmas[2] })
      )
    end
  end)

  it("handles a minimum strength, and unlike families (mpmath)", function()
    near(math.exp(-30) / 3, failure(lt.exponential { mean = 1 }, lt.weibull { shape = 1, scale = 2, location = 30 }))
    near(6.087771631192648e-15, failure(lt.normal { mean = 50, sd = 10 }, lt.weibull { shape = 12, scale = 900 }))
  end)
end)

describe("robust_design", function()
  -- Each run is exp(mean - d) and exp(mean + d), whose logarithms have the deviation d sqrt 2.
  local function run(a, b, mean, d) return { a = a, b = b, lives = { math.exp(mean - d), math.exp(mean + d) } } end
  local runs = { run(1, "x", 3, 0.1), run(1, "y", 4, 0.2), run(2, "x", 5, 0.3), run(2, "y", 6, 0.6) }

  it("averages by level, and recovers a run of an additive design", function()
    local design = lt.robust_design { data = runs, factors = { "a", "b" } }
    near(
      { 3.5, 0.15 * math.sqrt(2), 5 },
      { design.effects.a[1].log_mean, design.effects.a[1].log_sd, design.effects.b[2].log_mean }
    )
    assert.same({ a = 1, b = "x" }, design.setting)
    local indices = lt.capability { life = design.life, units = 2 }
    near({ 3, 0.1 * math.sqrt(2) }, { indices.log_mean, indices.log_sd })
    assert.same({ a = 2, b = "y" }, lt.robust_design { data = runs, goal = "life" }.setting)
  end)

  it("reads its factors from a file, and warns of an unbalanced design", function()
    local path = support.folder { ["runs.csv"] = "alloy,time\n1,10\n1,11\n2,10\n2,30\n" } .. "/runs.csv"
    assert.same(
      { alloy = 1 },
      lt.robust_design { data = lt.read_data(path, { stresses = { alloy = "alloy" } }) }.setting
    )
    support.contains(support.warnings(lt.robust_design { data = { runs[1], runs[2], runs[3] } }), "not balanced")
  end)
end)

it("robust_design refuses a factor that is listed twice", function()
  local runs = { { a = 1, lives = { 3, 4 } }, { a = 2, lives = { 5, 9 } } }
  support.refuses(function() lt.robust_design { data = runs, factors = { "a", "a" } } end, '"a" twice')
end)
