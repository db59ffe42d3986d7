local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

local K = lt.kelvin
local TIMES = {
  { 360, 100, {} },
  { 360, 200, { 2100, 3300, 4100 } },
  { 390, 100, { 1500, 2600, 3100, 4400 } },
  { 390, 200, { 380, 610, 820, 1010 } },
  { 420, 100, { 420, 560, 790, 1150 } },
  { 420, 200, { 90, 160, 210, 330 } },
}

local function two_stresses(changes)
  local levels = {}
  for i, level in ipairs(TIMES) do
    levels[i] = {
      temperature = K(level[1]),
      voltage = level[2],
      data = lt.life_data { failures = level[3], units = 4, stopped_at = 5000 },
    }
  end
  return lt.accelerate(support.with({
    distribution = lt.weibull,
    laws = { temperature = lt.arrhenius, voltage = lt.inverse_power },
    use = { temperature = K(330), voltage = 50 },
    levels = levels,
  }, changes))
end

local function one_stress(levels, changes)
  for i, level in ipairs(levels) do
    levels[i] = {
      temperature = K(level[1]),
      data = level.data or not level.life and lt.life_data { failures = level[2] } or nil,
      life = level.life,
    }
  end
  return lt.accelerate(support.with({
    distribution = lt.weibull,
    laws = { temperature = lt.arrhenius },
    use = { temperature = K(350) },
    levels = levels,
  }, changes))
end

local function late_levels()
  return {
    { 400, { 112, 121, 128, 133, 139, 146, 152, 160, 169, 178, 190, 204, 223, 251 } },
    { 440, { 41, 44, 47, 49, 52, 54, 57, 61, 65, 70, 77, 88 } },
  }
end

describe("temperatures", function()
  it("convert, and stay above absolute zero", function()
    near({ 373.15, 100, 212 }, { lt.fahrenheit(212).kelvin, lt.kelvin(373.15).celsius, lt.celsius(100).fahrenheit })
    refuses(function() lt.celsius(-300) end, "absolute zero")
    refuses(function() two_stresses { use = { temperature = 50, voltage = 50 } } end, "use.temperature", "celsius(x)")
    refuses(function() two_stresses { use = { temperature = K(330), voltage = K(50) } } end, "plain number")
  end)
end)

describe("a joint fit matches R's survreg", function()
  it("with two stresses and a level without failures", function()
    local model = two_stresses()
    near({ -2.06428087796, 7413.30390634, 1.92448445568, 2.92298468004, -139.661685385 }, {
      model.intercept,
      model.coefficients.temperature,
      model.coefficients.voltage,
      model.life.shape,
      model.log_likelihood,
    }, 1e-8)
    near(7413.30390634 * 8.617333262e-5, model.activation_energy)
  end)

  it("with an interaction, and with a square", function()
    local model = two_stresses { terms = { "temperature*voltage" } }
    near(
      { 9503.87354955, 405.176285309, -139.640874465 },
      { model.coefficients.temperature, model.coefficients["temperature*voltage"], model.log_likelihood },
      1e-7
    )
    assert.is_nil(model.activation_energy)
    near(
      2.28403578495e6,
      two_stresses { terms = { "temperature*temperature" } }.coefficients["temperature*temperature"],
      1e-7
    )
  end)

  it("with Eyring's and the log-linear law", function()
    local model =
      two_stresses { distribution = lt.lognormal, laws = { temperature = lt.eyring, voltage = lt.log_linear } }
    near(
      { -3.3187772289, 7239.98914107, -0.0136431998152, -139.273417368 },
      { model.intercept, model.coefficients.temperature, model.coefficients.voltage, model.log_likelihood },
      1e-8
    )
  end)

  it("with a known coefficient", function()
    local model =
      two_stresses { laws = { temperature = lt.arrhenius { activation_energy = 0.5 }, voltage = lt.coffin_manson } }
    near(
      { 1.67394388652, 2.55292198047, -143.629548655 },
      { model.coefficients.voltage, model.life.shape, model.log_likelihood },
      1e-8
    )
  end)

  it("in its tests of one shape and of the law", function()
    local model = two_stresses()
    near(
      { 0.385277962365, 4, 0.983664398904 },
      { model.common_shape.statistic, model.common_shape.degrees, model.common_shape.p_value },
      1e-5
    )
    -- Of the six levels, five have failures, and the law has three parameters.
    near({ 0.710672431666, 2 }, { model.lack_of_fit.statistic, model.lack_of_fit.degrees }, 1e-5)
  end)

  it("in its Fisher intervals at use", function()
    local b10, slope =
      two_stresses():interval { quantile = 0.1, method = "fisher" },
      two_stresses():interval { of = "voltage", method = "fisher" }
    near({ 180189.102502, 75673.4021662, 429055.807337 }, { b10.estimate, b10.lower, b10.upper }, 1e-6)
    near(1.959963985 * 0.236667996289, slope.upper - slope.estimate, 1e-6)
  end)
end)

describe("an acceleration model", function()
  it("bounds a coefficient where holding it there costs half of chi-square (3.841459)", function()
    local model = two_stresses()
    local held = lt.arrhenius { activation_energy = model:interval { of = "activation_energy" }.lower }
    near(
      model.log_likelihood - 3.841458821 / 2,
      two_stresses { laws = { temperature = held, voltage = lt.inverse_power } }.log_likelihood
    )
  end)

  it("gives lives, factors and intervals at other stresses", function()
    local model, at = two_stresses(), { temperature = K(400), voltage = 100 }
    near(math.exp(7413.30390634 * (1 / 330 - 1 / 400)) * 2 ^ 1.92448445568, model:factor(at), 1e-8)
    near(model.life.scale / model:factor(at), model:life_at(at).scale)
    near(two_stresses { use = at }:interval { quantile = 0.1 }.lower, model:interval { quantile = 0.1, at = at }.lower)
    refuses(function() model:factor { temperature = K(400) } end, "'voltage' is missing")
  end)

  it("scales the minimum life with the scale (SciPy, on the full likelihood)", function()
    local model = one_stress(late_levels(), { estimate_location = "likelihood" })
    near(
      { 1.26861941, 274.08643945, 540.04388731, 4439.24392, -115.84753916 },
      { model.life.shape, model.life.scale, model.life.location, model.coefficients.temperature, model.log_likelihood },
      1e-5
    )
    local hot = model:life_at { temperature = K(440) }
    near(model.life.location / model.life.scale, hot.location / hot.scale)
  end)

  it("scales a normal life as a whole (SciPy)", function()
    local model = one_stress(late_levels(), { distribution = lt.normal })
    near(
      { 837.64177498, 196.25015724, 4549.81389 },
      { model.life.mean, model.life.sd, model.coefficients.temperature },
      1e-6
    )
  end)

  it("goes through fitted levels by least squares on ln scale", function()
    local model = one_stress {
      { 400, life = lt.weibull { shape = 2, scale = 1000, location = 100 } },
      { 500, life = lt.weibull { shape = 2.2, scale = 100, location = 20 } },
    }
    local slope = math.log(10) / (1 / 400 - 1 / 500)
    near(
      { slope, 2.1, 1000 * math.exp(slope * (1 / 350 - 1 / 400)) },
      { model.coefficients.temperature, model.life.shape, model.life.scale }
    )
    near(
      { 0.15, math.log(5) / (1 / 400 - 1 / 500) },
      { model.life.location / model.life.scale, model.location_coefficients.temperature }
    )
    support.contains(tostring(model), "factor from scales", "from minimum lives")
  end)

  it("gives the strength at a time: P(strength < S) is P(life at S < time)", function()
    local model = lt.accelerate {
      life = lt.lognormal { mu = 9, sigma = 0.6 },
      laws = { load = lt.inverse_power { exponent = 3 } },
      use = { load = 20 },
    }
    near(model:life_at { load = 27 }:cdf(2500), model:strength_at(2500):cdf(27))
  end)

  it("warns of swapped levels, unlike shapes, a law that does not fit, and a long extrapolation", function()
    local function sample(shape, scale)
      return lt.weibull { shape = shape, scale = scale }:sample { count = 30, seed = scale }
    end
    assert.same({}, one_stress { { 370, sample(2, 900) }, { 400, sample(2, 200) } }.warnings)
    support.contains(
      support.warnings(one_stress { { 370, sample(2, 200) }, { 400, sample(2, 900) } }),
      "Life rises with temperature"
    )
    support.contains(support.warnings(one_stress { { 370, sample(1, 900) }, { 400, sample(5, 200) } }), "shapes differ")
    support.contains(
      support.warnings(one_stress { { 370, sample(3, 900) }, { 385, sample(3, 880) }, { 400, sample(3, 100) } }),
      "law does not fit"
    )
    support.contains(
      support.warnings(one_stress { { 480, sample(2, 900) }, { 490, sample(2, 700) } }),
      "long extrapolation"
    )
  end)

  it("names the cause where there is no estimate", function()
    refuses(function() one_stress { { 400, { 5, 8, 9 } } } end, "only one stress level", "known coefficient")
    refuses(
      function() one_stress { { 380, data = lt.life_data { units = 5, stopped_at = 50 } }, { 400, { 5, 8, 9 } } } end,
      "only one stress level has failures"
    )
    refuses(function() one_stress { { 380, { 50, 50 } }, { 400, { 5, 5 } } } end, "shape")
    refuses(function() two_stresses { terms = { "voltage*voltage" } } end, "confounded")
    refuses(
      function()
        two_stresses {
          levels = {
            { temperature = K(360), voltage = 100, data = lt.life_data { failures = { 50, 70 } } },
            { temperature = K(400), voltage = 200, data = lt.life_data { failures = { 5, 9 } } },
          },
        }
      end,
      "confounded"
    )
    refuses(function() two_stresses { laws = { units = lt.log_linear } } end, "may not be named")
    refuses(
      function() two_stresses { levels = support.none, life = lt.weibull { shape = 1, scale = 1 } } end,
      "must be known"
    )
  end)
end)

describe("an acceleration model", function()
  it("warns of an activation energy in the wrong unit", function()
    local model = lt.accelerate {
      life = lt.exponential { mean = 1 },
      laws = { heat = lt.arrhenius { activation_energy = 70 } },
      use = { heat = lt.celsius(50) },
    }
    support.contains(support.warnings(model), "kJ/mol")
  end)

  it("has bootstrap bounds near the likelihood's in a large test that was stopped at a time", function()
    local levels = {}
    for i, volts in ipairs { 20, 30, 40 } do
      local failures = {}
      for _, time in ipairs(lt.weibull { shape = 2, scale = 4e4 / volts ^ 2 }:sample { count = 300, seed = i }) do
        failures[#failures + 1] = time < 50 and time or nil
      end
      levels[i] = { volts = volts, data = lt.life_data { failures = failures, units = 300, stopped_at = 50 } }
    end
    for _, law in ipairs { lt.inverse_power, lt.inverse_power { exponent = 2 } } do
      local model =
        lt.accelerate { distribution = lt.weibull, laws = { volts = law }, use = { volts = 15 }, levels = levels }
      local exact, drawn = model:interval { quantile = 0.1 }, model:interval { quantile = 0.1, method = "bootstrap" }
      support.near({ exact.lower, exact.upper }, { drawn.lower, drawn.upper }, 0.015)
    end
  end)
end)
