local lt = require "lifetest"
local support = require "support"
local celsius, near, refuses = lt.celsius, support.near, support.refuses

-- Every expected value is the law's own formula, written out here.
local function arrhenius(energy, use, test)
  return math.exp(energy / 8.617333262e-5 * (1 / (use + 273.15) - 1 / (test + 273.15)))
end

local DAMP, HOUSE = { temperature = celsius(110), humidity = 85 }, { temperature = celsius(25), humidity = 55 }

describe("the laws by their names", function()
  it("give their factors with no life", function()
    local function factor(laws, use, at) return lt.accelerate({ laws = laws, use = use }):factor(at) end
    near(
      arrhenius(0.75, 25, 110) * (85 / 55) ^ 2.7,
      factor(lt.peck { activation_energy = 0.75, exponent = 2.7 }, HOUSE, DAMP)
    )
    near(
      arrhenius(0.9, 80, 200) * 6 ^ 1.5,
      factor(
        lt.black { activation_energy = 0.9, exponent = 1.5 },
        { temperature = celsius(80), current = 1 },
        { temperature = celsius(200), current = 6 }
      )
    )
    near(
      arrhenius(0.19, 60, 100) * 2.5 ^ 2.65 * (1 / 24) ^ 0.136,
      factor(
        lt.norris_landzberg { activation_energy = 0.19, exponent = 2.65, frequency_exponent = 0.136 },
        { temperature = celsius(60), range = 40, frequency = 1 },
        { temperature = celsius(100), range = 100, frequency = 24 }
      )
    )
    near(1.5 ^ 7, factor({ stress = lt.basquin { exponent = 7 } }, { stress = 200 }, { stress = 300 }))
  end)

  it("are estimated when they have no table", function()
    local levels = {}
    for i, stresses in ipairs { { 60, 70 }, { 60, 95 }, { 90, 70 } } do
      local scale = 1e6 / arrhenius(0.7, 25, stresses[1]) / (stresses[2] / 55) ^ 3
      local data = lt.life_data { failures = { 0.5 * scale, scale, 1.3 * scale } }
      levels[i] = { temperature = celsius(stresses[1]), humidity = stresses[2], data = data }
    end
    for _, laws in ipairs { lt.peck, lt.peck { exponent = 3 } } do
      local model = lt.accelerate { distribution = lt.weibull, laws = laws, use = HOUSE, levels = levels }
      near({ 0.7, 3 }, { model.activation_energy, model.coefficients.humidity }, 1e-6)
    end
  end)

  it("turn ranges of coefficients into a range of factors, which qualify takes", function()
    local model =
      lt.accelerate { laws = lt.peck { activation_energy = { 0.7, 0.9 }, exponent = { 2, 3 } }, use = HOUSE }
    local low, high = arrhenius(0.7, 25, 110) * (85 / 55) ^ 2, arrhenius(0.9, 25, 110) * (85 / 55) ^ 3
    near({ low, high }, model:factor(DAMP))
    near({ 96 * low, 96 * high }, model:time_at_use(DAMP, 96))
    local ways = lt.qualify {
      reliability = 0.9,
      time = 1e5,
      confidence = 0.9,
      costs = { unit = 1 },
      acceleration_factor = model:factor(DAMP),
    }
    near(1e5 / low, ways.best.test.test_time)
    refuses(function() model:life_at(DAMP) end, "is a range")
  end)

  it("say what is wrong with a misplaced law, or a missing life", function()
    refuses(function() lt.accelerate { laws = { temperature = lt.peck }, use = HOUSE } end, "laws = peck")
    refuses(function() lt.accelerate { laws = lt.arrhenius, use = HOUSE } end, "one stress")
    refuses(function() lt.accelerate { laws = lt.peck, use = HOUSE } end, "must be known")
    local model = lt.accelerate { laws = { load = lt.basquin { exponent = 3 } }, use = { load = 1 } }
    refuses(function() model:life_at { load = 2 } end, "only factors")
  end)

  it("refuse a humidity that is not in percent, and a model without a life where one is needed", function()
    local model = lt.accelerate { laws = lt.peck { activation_energy = 0.7, exponent = 3 }, use = HOUSE }
    refuses(function() model:factor(support.with(DAMP, { humidity = 0.85 })) end, "in percent")
    refuses(function() model:factor(support.with(DAMP, { humidity = 185 })) end, "at most 100")
    local bad = lt.exponential { mean = 1 }
    refuses(
      function() lt.sequential { h0 = model, h1 = bad, producer_risk = 0.1, consumer_risk = 0.1 } end,
      "has a life"
    )
  end)

  it("give compare_plans the whole range of factors", function()
    local laws, life = { load = lt.basquin { exponent = { 2, 3 } } }, lt.weibull { shape = 2, scale = 800 }
    local fields = {
      h1 = life:scaled(0.2),
      producer_risk = 0.1,
      consumer_risk = 0.1,
      costs = { unit = 1 },
      kinds = { "demonstration" },
    }
    local by_model =
      support.with(fields, { h0 = lt.accelerate { laws = laws, use = { load = 1 }, life = life }, at = { load = 2 } })
    local by_range = support.with(fields, { h0 = life, acceleration_factor = { 4, 8 } })
    near(lt.compare_plans(by_range).best.test.test_time, lt.compare_plans(by_model).best.test.test_time)
  end)

  it("are found by help under the words of the trade", function()
    for word, name in pairs {
      FIT = "fit_rate",
      HTOL = "fit_rate",
      Miner = "life_under",
      ["Norris-Landzberg"] = "solder",
      Peck = "damp",
    } do
      support.contains(support.succeeds("lifetest -e " .. support.quote(("help(%q)"):format(word))), name)
    end
  end)
end)

describe("failure rates in FIT", function()
  local TEST =
    { lots = 2, units = 50, time = 800, failures = 0, at = celsius(150), use = celsius(60), activation_energy = 0.6 }
  local factor = arrhenius(0.6, 60, 150)

  it("come from one call", function() near(-math.log(0.4) * 1e9 / (80000 * factor), lt.fit_rate(TEST).upper) end)

  it("add up lots at different stresses", function()
    local lots = { { failures = 1 }, { failures = 0, at = celsius(125), time = 2000 } }
    local found = lt.fit_rate(support.with(TEST, { lots = lots, failures = support.none, confidence = 0.9 }))
    local hours = 40000 * factor + 100000 * arrhenius(0.6, 60, 125)
    -- R's qchisq(0.9, 4) is 7.779440.
    near({ 7.779440 / 2 * 1e9 / hours, 1e9 / hours }, { found.upper, found.estimate }, 1e-6)
  end)

  it("give the test that shows a target", function()
    local needed = -math.log(0.4) * 1e9 / 20 / factor
    local function solved(changes) return lt.fit_rate(support.with(support.with(TEST, { target = 20 }), changes)) end
    near(needed / 100, solved({ time = support.none }).time)
    near(needed, solved({ time = support.none, units = support.none }).device_hours)
    assert.equal(math.ceil(needed / 1600), solved({ units = support.none }).units)
    assert.same({ false, true }, { solved({}).meets_target, solved({ units = 1000 }).meets_target })
  end)

  it("take the worse end of a range for each bound", function()
    local found = lt.mtbf { units = 10, time = 100, failures = 2, acceleration_factor = { 20, 50 } }
    local plain = lt.mtbf { time = 1000, failures = 2 }
    near({ 1e9 / plain.upper / 50, 1e9 / plain.lower / 20 }, { found.fit_rate.lower, found.fit_rate.upper })
  end)

  it("are refused without what converts the hours, and doubted if the temperatures are swapped", function()
    refuses(function() lt.fit_rate { units = 5, time = 9, failures = 0, at = celsius(125) } end, "at needs use")
    local swapped = lt.fit_rate(support.with(TEST, { at = TEST.use, use = TEST.at }))
    assert.same({ "test_is_milder" }, swapped.warning_codes)
  end)
end)

describe("the starters that begin with a mission profile #once", function()
  local function protocol_of(kind)
    local folder = support.folder {}
    support.succeeds(("lifetest --new %s > plan.lua && lifetest plan.lua --protocol out.json"):format(kind), folder)
    return support.read(folder .. "/out.json"), support.succeeds("lifetest plan.lua", folder)
  end

  it("size an operating-life test by the least factor of the range", function()
    local rate = 0.2 * arrhenius(0.6, 125, 40) + 0.7 * arrhenius(0.6, 125, 55) + 0.1 * arrhenius(0.6, 125, 85)
    local hours = math.ceil(-math.log(0.4) * 1e7 * rate / 231)
    support.contains(
      select(2, protocol_of("operating_life")),
      ("for %d,%03d hours"):format(hours // 1000, hours % 1000)
    )
  end)

  it("each give a protocol that states the range of factors", function()
    for _, kind in ipairs { "operating_life", "temperature_cycling", "humidity" } do
      support.contains(protocol_of(kind), "The acceleration factor lies between")
    end
  end)
end)
