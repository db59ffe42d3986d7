local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

local SAMPLE = lt.life_data { failures = { 310, 620, 840 }, suspensions = { { 900, count = 9 } } }
local SURVIVORS = lt.life_data { suspensions = { { 900, count = 9 } } }
local B10 = { p = 0.1, life = { 100, 2000 } }
local LEVELS = {
  {
    temperature = lt.celsius(100),
    data = lt.life_data { failures = { 1900, 2700, 3600 }, units = 7, stopped_at = 4000 },
  },
  { temperature = lt.celsius(140), data = lt.life_data { failures = { 380, 560, 610, 905 } } },
}

local function ends(fitted, request)
  local found = fitted:interval(request)
  return { found.lower, found.estimate, found.upper }
end

local function weibull_fit(prior, data)
  return lt.fit { distribution = lt.weibull, data = data or SAMPLE, prior = prior }
end

local function accelerated(changes)
  return lt.accelerate(support.with({
    distribution = lt.weibull,
    laws = { temperature = lt.arrhenius },
    use = { temperature = lt.celsius(50) },
    levels = LEVELS,
    prior = { shape = { 1.5, 5 }, activation_energy = { 0.5, 0.9 } },
  }, changes or {}))
end

describe("a fit with a prior", function()
  -- The 2.5%, 50% and 97.5% points of the B10 life and of the spread, from tests/oracles/priors.py.
  for _, case in ipairs {
    { "weibull", { shape = { 1.2, 4 } }, { 321.032, 593.173, 1193.243 }, { 1.35518, 2.07735, 3.15570 } },
    { "lognormal", { sigma = { 0.3, 1.5 } }, { 281.490, 563.124, 1038.194 }, { 0.48678, 0.78265, 1.31605 } },
    { "inverse_weibull", { shape = { 0.8, 3 } }, { 293.455, 517.053, 827.835 }, { 0.82134, 1.24268, 1.81055 } },
    {
      "loglogistic",
      { shape = { 1.2, 4 }, quantile = B10 },
      { 293.234, 532.662, 948.893 },
      { 1.38228, 2.10136, 3.17546 },
    },
    { "gamma", { shape = { 1, 8 }, quantile = B10 }, { 302.127, 542.093, 942.090 }, { 1.28017, 2.55788, 5.05780 } },
  } do
    it("agrees with a dense grid for the " .. case[1] .. " #once", function()
      local fitted = lt.fit { distribution = lt[case[1]], data = SAMPLE, prior = case[2] }
      near(case[3], ends(fitted, { quantile = 0.1 }), 1e-3)
      near(case[4], ends(fitted, { of = case[2].sigma and "sigma" or "shape" }), 1e-3)
    end)
  end

  it("needs no failure if the life has a prior", function()
    local fitted = weibull_fit({ shape = { 1.2, 4 }, quantile = B10 }, SURVIVORS)
    near({ 474.507, 946.390, 2165.309 }, ends(fitted, { quantile = 0.1 }), 1e-3)
    assert.is_nil(fitted.without_prior)
  end)

  it("gives the closed form for a normal mean of known deviation", function()
    -- The precisions add: 1/100 from the prior and 4/400 from the data. So the mean is (100 + 130) / 2.
    local data, prior = lt.life_data { failures = { 110, 120, 140, 150 } }, { mean = lt.normal { mean = 100, sd = 10 } }
    local fitted = lt.fit { distribution = lt.normal, data = data, fixed = { sd = 20 }, prior = prior }
    near({ 115 - 1.959964 * 50 ^ 0.5, 115, 115 + 1.959964 * 50 ^ 0.5 }, ends(fitted, { of = "mean" }), 1e-4)
    near(50, fitted.covariance.mean.mean, 1e-4)
    -- The data's mean is 30 from the prior's, where its predictive variance is 200.
    near(2 * lt.normal({ mean = 0, sd = 1 }):cdf(-30 / 200 ^ 0.5), fitted.prior[1].p_value, 0.01)
  end)

  it("gives the closed form for an exponential mean", function()
    -- A prior of inverse Weibull shape 1 makes the rate exponential, so its posterior is a gamma of shape 1 + 3.
    local prior = { mean = lt.inverse_weibull { shape = 1, scale = 2000 } }
    local rate = lt.gamma { shape = 4, scale = 1 / (2000 + 1770 + 8100) }
    local expected = { 1 / rate:quantile(0.975), 1 / rate.median, 1 / rate:quantile(0.025) }
    near(expected, ends(lt.fit { distribution = lt.exponential, data = SAMPLE, prior = prior }, { of = "mean" }), 5e-4)
  end)

  it("calls its bounds credible, and shows the answer without the prior #once", function()
    local fitted = weibull_fit { shape = { 1.2, 4 } }
    local text = tostring(fitted)
    assert.equal("credible", fitted.b10.method)
    near(lt.fit({ distribution = lt.weibull, data = SAMPLE }).life.shape, fitted.without_prior.life.shape)
    support.contains(text, "95% probability", "Without the prior")
    support.lacks(text .. tostring(lt.forecast { fit = fitted, horizon = 100 }), "confidence")
    support.lacks(tostring(lt.assess { fit = fitted, reliability = 0.9, time = 100, confidence = 0.9 }), "confidence")
  end)

  it("plots densities that each hold nearly all the probability #once", function()
    for _, line in ipairs(weibull_fit({ shape = { 1.2, 4 } }):plot("prior").series) do
      local area = 0
      for i = 2, #line.x do
        area = area + (line.x[i] - line.x[i - 1]) * (line.y[i] + line.y[i - 1]) / 2
      end
      support.within(0.995, area, 0.01)
    end
  end)

  it("warns only when the data contradict the prior", function()
    local tight = lt.life_data { failures = { 880, 930, 960, 990, 1010, 1030, 1060, 1100, 1120, 900, 1005, 975 } }
    assert.same({ "prior_conflict" }, weibull_fit({ shape = { 0.8, 2 } }, tight).warning_codes)
    assert.same({}, weibull_fit({ shape = { 8, 25 } }, tight).warning_codes)
  end)

  it("refuses an improper posterior, and names what is missing", function()
    refuses(function() weibull_fit({ shape = { 1.2, 4 } }, SURVIVORS) end, "no failure", "prior for the life")
    refuses(function() weibull_fit({ quantile = B10 }, SURVIVORS) end, "nothing limits the shape")
    refuses(
      function() accelerated { levels = { LEVELS[2] }, prior = { shape = { 1, 3 } } } end,
      "coefficient of temperature"
    )
  end)

  it("refuses a prior that it cannot use", function()
    refuses(function() weibull_fit { shape = 2 } end, "prior.shape", "known exactly")
    refuses(function() weibull_fit { shape = { -1, 3 } } end, "must be positive")
    refuses(function() weibull_fit { sigma = { 1, 3 } } end, "no prior.sigma", "shape")
    refuses(function() weibull_fit { scale = { 10, 9000 }, quantile = B10 } end, "Give one")
    refuses(function() weibull_fit {} end, "empty")
    local fields = { distribution = lt.weibull, data = SAMPLE, prior = { shape = { 1, 3 } } }
    refuses(function() lt.fit(support.with(fields, { fixed = { shape = 2 } })) end, "fixed holds it")
    refuses(function() lt.fit(support.with(fields, { method = "rank_x" })) end, "with a prior")
    refuses(function() lt.fit(support.with(fields, { components = 2 })) end, "takes no prior")
  end)
end)

describe("an acceleration model with a prior #once", function()
  it("agrees with a dense grid", function()
    local model = accelerated()
    near({ 24618.8, 54332.4, 132881.1 }, ends(model, { quantile = 0.1 }), 5e-3)
    near({ 0.55663, 0.66507, 0.79404 }, ends(model, { of = "activation_energy" }), 2e-3)
  end)

  it(
    "needs only one level",
    function()
      near({ 17435.8, 58324.6, 236604.2 }, ends(accelerated { levels = { LEVELS[2] } }, { quantile = 0.1 }), 5e-3)
    end
  )

  it("takes a range in a law as its prior", function()
    local laws = { temperature = lt.arrhenius { activation_energy = { 0.5, 0.9 } } }
    near(accelerated().b10.lower, accelerated({ laws = laws, prior = { shape = { 1.5, 5 } } }).b10.lower, 1e-4)
    refuses(function() accelerated { laws = laws } end, "two priors")
  end)

  it("gives the same life at other stresses as a model whose use is there", function()
    local hot = { temperature = lt.celsius(90) }
    near(ends(accelerated { use = hot }, { quantile = 0.1 }), ends(accelerated(), { quantile = 0.1, at = hot }), 3e-3)
  end)
end)
