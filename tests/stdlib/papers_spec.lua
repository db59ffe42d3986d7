local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

-- Every table of the papers that can be reproduced, row by row, with the corrections of docs/papers.md.
local within = support.within

local function check_chart(h0, h1, lives, rows, tolerance, decision)
  local test = lt.sequential { h0 = h0, h1 = h1, producer_risk = 0.05, consumer_risk = 0.1 }
  for n, row in ipairs(rows) do
    local step = test:observe(lives[n])
    within(row, { step.chart.lower, step.chart.upper, step.chart.statistic }, tolerance)
    assert.equal(n == #rows and decision or "continue", step.decision)
  end
  return test
end

local function weibull(shape, scale) return lt.weibull { shape = shape, scale = scale } end

describe("the steel paper", function()
  local function check(h0, h1, rows, decision) return check_chart(h0, h1, support.steel_lives, rows, 1e-4, decision) end

  it(
    "Table I",
    function()
      check(weibull(2.5, 2.5e6), weibull(1.5, 2e6), {
        { 11.66532, 16.80698, 15.12122 },
        { 26.22101, 31.36267, 29.77428 },
        { 40.77670, 45.91837, 44.71597 },
        { 55.33239, 60.47406, 59.80671 },
        { 69.88808, 75.02975, 73.89523 },
        { 84.44377, 89.58543, 89.04640 },
        { 98.99946, 104.14110, 104.2067 },
      }, "accept")
    end
  )

  it(
    "Table II",
    function()
      check(weibull(2.5, 2.5e6), weibull(2, 2e6), {
        { 4.698672, 9.840336, 7.913573 },
        { 12.28772, 17.42938, 15.35320 },
        { 19.87676, 25.01842, 23.04058 },
        { 27.46581, 32.60747, 30.90511 },
        { 35.05485, 40.19651, 37.97378 },
        { 42.64389, 47.78556, 45.94856 },
        { 50.23294, 55.37460, 53.94793 },
        { 57.82198, 62.96365, 61.72543 },
        { 65.41103, 70.55269, 69.74948 },
        { 73.00007, 78.14173, 77.82352 },
        { 80.58911, 85.73077, 85.65101 },
        { 88.17815, 93.31982, 93.91177 },
      }, "accept")
    end
  )

  it(
    "Table III, whose caption swaps the scales",
    function()
      check(weibull(3.5, 2e6), weibull(2.5, 2.5e6), {
        { 10.72396, 15.86562, 13.60100 },
        { 24.33828, 29.47994, 27.75229 },
        { 37.95261, 43.09427, 41.82779 },
        { 51.56693, 56.70860, 55.58061 },
        { 65.18126, 70.32292, 69.42410 },
        { 78.79559, 83.93725, 82.78290 },
        { 92.40991, 97.55157, 96.02476 },
        { 106.0242, 111.1659, 109.9740 },
        { 119.6386, 124.7802, 123.0851 },
        { 133.2529, 138.3946, 135.8842 },
        { 146.8672, 152.0089, 149.7309 },
        { 160.4816, 165.6232, 160.3708 },
      }, "reject")
    end
  )

  it("Table IV, as far as its lives are known, and its limits to the end", function()
    -- Row 8 prints its lower limit as 49.78810; its neighbours' spacing gives 49.78881.
    local test = check(weibull(2.5, 2e6), weibull(2, 2.5e6), {
      { 3.694526, 8.836189, 6.642992 },
      { 10.27942, 15.42109, 13.62447 },
      { 16.86432, 22.00599, 20.51506 },
      { 23.44922, 28.59088, 27.22959 },
      { 30.03412, 35.17579, 34.12661 },
      { 36.61901, 41.76068, 40.66241 },
      { 43.20391, 48.34558, 47.14869 },
      { 49.78881, 54.93048, 53.96407 },
      { 56.37371, 61.51538, 60.39636 },
      { 62.95861, 68.10027, 66.70446 },
      { 69.54350, 74.68517, 73.46568 },
      { 76.12840, 81.27007, 79.01801 },
    }, "continue")
    for _, limits in ipairs {
      { 82.71330, 87.85497 },
      { 89.29819, 94.43986 },
      { 95.88309, 101.0248 },
      { 102.4680, 107.6097 },
      { 109.0529, 114.1946 },
      { 115.6378, 120.7795 },
      { 122.2227, 127.3643 },
      { 128.8076, 133.9493 },
    } do
      local chart = test:observe(2.6e6).chart
      within(limits, { chart.lower, chart.upper }, 1e-4)
    end
  end)
end)

describe("the paper on an electronic product", function()
  local lives = {
    467.02,
    478.44,
    412.20,
    451.10,
    446.93,
    433.05,
    459.62,
    422.16,
    493.12,
    440.06,
    390.42,
    332.02,
    450.01,
    412.36,
    396.26,
  }

  it(
    "Table 1, without its first observation counted twice",
    function()
      check_chart(
        lt.inverse_weibull { shape = 9.2, scale = 420 },
        lt.inverse_weibull { shape = 8.4, scale = 490 },
        lives,
        {
          { -6.5183, -1.3773, -3.7968 },
          { -10.1466, -5.0056, -7.8128 },
          { -13.7749, -8.6339, -9.5451 },
          { -17.4032, -12.2622, -12.9495 },
          { -21.0315, -15.8905, -16.2300 },
          { -24.6598, -19.5188, -19.0182 },
        },
        6e-4,
        "accept"
      )
    end
  )

  it(
    "Tables 2 and 3",
    function()
      check_chart(weibull(9.2, 420), weibull(8.4, 490), lives, {
        { 0.5564, 5.6974, 2.9305 },
        { 4.0028, 9.1438, 5.3699 },
        { 7.4492, 12.5902, 9.5795 },
        { 10.8956, 16.0366, 13.0386 },
        { 14.3420, 19.4830, 16.6109 },
        { 17.7884, 22.9294, 20.4967 },
        { 21.235, 26.376, 23.693 },
        { 24.681, 29.822, 27.767 },
        { 28.128, 33.269, 29.405 },
        { 31.574, 36.715, 33.143 },
        { 35.020, 40.161, 37.555 },
        { 38.467, 43.608, 42.122 },
        { 41.913, 47.054, 45.612 },
        { 45.360, 50.500, 49.819 },
        { 48.806, 53.947, 54.188 },
      }, 1.5e-3, "accept")
    end
  )
end)

describe("the overpass paper", function()
  local function life(shape, scale, location)
    return lt.inverse_weibull { shape = shape, scale = scale, location = location }
  end
  local table_1 = { 661.1, 687.6, 683.1, 697.3, 719.8, 740.5, 753.6, 785.2, 792.8, 801.2, 833.0, 1002.4 }
  local table_2 = { 781.0, 861.2, 868.1, 880.2, 895.6, 909.6, 928.3, 950.3, 972.2, 993.5, 1035.8, 1147.0 }
  local table_3 = { 3130.7, 3231.7, 3210.6, 3277.3, 3383.1, 3480.4, 3541.9, 3690.4, 3726.2, 3765.6, 3915.1, 4711.3 }
  local hypotheses = support.steel { h0 = life(8.4, 2607, 480), h1 = life(7.8, 2400, 420) }
  local function fit(times, way)
    return lt.fit {
      distribution = lt.inverse_weibull,
      data = lt.life_data { failures = times, units = 16 },
      estimate_location = way,
    }
  end
  local function model(levels)
    return lt.accelerate {
      laws = { temperature = lt.arrhenius },
      use = { temperature = lt.kelvin(296) },
      levels = levels,
      distribution = lt.inverse_weibull,
    }
  end

  it("has these maxima for Tables I and II (SciPy), not the printed fits", function()
    for times, expected in pairs {
      [table_1] = { 0.9313, 95.91, 639.86, -76.49 },
      [table_2] = { 2.5783, 335.35, 590.78, -79.33 },
    } do
      local fitted = fit(times, "likelihood")
      near(expected, { fitted.life.shape, fitted.life.scale, fitted.life.location, fitted.log_likelihood }, 1e-4)
      support.contains(support.warnings(fitted), "barely determined")
    end
    refuses(function() fit(table_2, "first_failure") end, "no root")
  end)

  it(
    "draws a warning with those tables as they are captioned",
    function()
      support.contains(
        support.warnings(model {
          { temperature = lt.kelvin(490), data = lt.life_data { failures = table_1, units = 16 } },
          { temperature = lt.kelvin(530), data = lt.life_data { failures = table_2, units = 16 } },
        }),
        "Life rises"
      )
    end
  )

  it("reproduces from the printed fits onward", function()
    local fitted = model {
      { temperature = lt.kelvin(490), life = life(8.38, 655.7, 120.3) },
      { temperature = lt.kelvin(530), life = life(8.41, 559.4, 102.3) },
    }
    within({ 1031.3, 1052.3 }, { fitted.coefficients.temperature, fitted.location_coefficients.temperature }, 0.05)
    within({ 4.66, 4.80 }, { fitted.factors[2].scale, fitted.factors[2].location }, 0.005)
    local step = lt.sequential(hypotheses):run(table_3)
    assert.same({ 5, "accept" }, { step.n, step.decision })
  end)

  it("Table III is Table I at a factor of 4.7, with 666.1 for its first time", function()
    local known =
      lt.accelerate { life = hypotheses.h0, laws = { load = lt.inverse_power { exponent = 1 } }, use = { load = 1 } }
    for row, time in ipairs(table_1) do
      within(table_3[row], (row == 1 and 666.1 or time) * known:factor { load = 4.7 }, 0.051)
    end
  end)

  it("has these mean log ratios, expected size and true risks (SciPy), not the printed ones", function()
    local test = lt.sequential(hypotheses)
    local under_h1 = test:performance(test.h1, { method = "wald", accept = 0.01 })
    within(
      { 0.6551, -0.2904 },
      { under_h1.mean_log_ratio, test:performance(test.h0, { method = "wald" }).mean_log_ratio },
      1e-4
    )
    within(4.33, under_h1.expected_units, 0.005)
    local cut = lt.sequential(support.with(hypotheses, { max_units = 6 }))
    within({ 0.099, 0.183 }, { cut.risks.producer, cut.risks.consumer }, 5e-4)
  end)
end)

describe("the thesis on test size", function()
  local function size(source, risk, as_published)
    return lt.optimal_size(
      support.with(
        source,
        { costs = { time = 25, unit = 500, setup = 100, variance = 15, risk = risk }, as_published = as_published }
      )
    )
  end
  local first, second = { life = weibull(1.646, 162.2) }, { life = weibull(1.044, 362.2) }

  it("Tables I, II, V and VI (Theorem 1, examples 1 and 2): the last two leave out the risk", function()
    for source, rows in pairs {
      [first] = {
        { 12, 881.5184, 16235.98 },
        { 13, 741.5568, 15854.46 },
        { 14, 632.1418, 15612.91 },
        { 15, 545.0369, 15480.77 },
        { 16, 474.5974, 15435.73 },
        { 17, 416.8516, 15461.13 },
        { 18, 368.9402, 15544.28 },
        { 19, 328.7632, 15675.34 },
        best = 16,
      },
      [second] = {
        { 22, 846.8607, 21960.75 },
        { 23, 746.0766, 21613.89 },
        { 24, 660.9395, 21367.81 },
        { 25, 588.5027, 21206.87 },
        { 26, 526.4644, 21118.37 },
        { 27, 473.0079, 21091.90 },
        { 28, 426.6865, 21118.90 },
        { 29, 386.338, 21192.21 },
        { 30, 351.02, 21305.87 },
        best = 27,
      },
    } do
      local found = size(source, 0, true)
      assert.equal(rows.best, found.units)
      for _, row in ipairs(rows) do
        within({ row[2], row[3] }, { found:at(row[1]).saving, found:at(row[1]).cost }, 0.006)
      end
    end
  end)

  it("examples 1 and 2 without the extra term, and 5 and 6 with their risk (Theorem 3; SciPy)", function()
    within({ 14773.64, 20638.78 }, { size(first, 0, false).cost, size(second, 0, false).cost }, 0.006)
    within({ 16, 15546.49, 27, 21163.94 }, {
      size(first, 1000, true).units,
      size(first, 1000, true).cost,
      size(second, 1000, true).units,
      size(second, 1000, true).cost,
    }, 0.006)
  end)

  for title, rows in pairs {
    ["Tables III and VII (examples 3 and 7)"] = {
      pilot = { 12.5, 24.4 },
      from = 10,
      best = 13,
      cost = 18450.78,
      { 3.0763, 182.42, 692.62 },
      { 3.068, 182.7, 601.61 },
      { 3.0612, 182.94, 528.39 },
      { 3.0555, 183.16, 468.52 },
      { 3.0506, 183.36, 418.87 },
      { 3.0464, 183.54, 377.18 },
      { 3.0427, 183.7, 341.79 },
      { 3.0395, 183.86, 311.47 },
    },
    ["Tables IV and VIII (examples 4 and 8)"] = {
      pilot = { 10, 16 },
      from = 48,
      best = 51,
      cost = 86411.51,
      { 4.2796, 712.55, 536.025 },
      { 4.2791, 712.58, 520.628 },
      { 4.2786, 712.61, 505.965 },
      { 4.2781, 712.64, 491.988 },
      { 4.2777, 712.67, 478.651 },
      { 4.2773, 712.7, 465.915 },
      { 4.2769, 712.73, 453.742 },
      { 4.2765, 712.75, 442.098 },
    },
  } do
    it(title .. ": the shapes are right, and the costs follow from the printed scales", function()
      local function printed_life(n)
        local row = rows[math.max(1, math.min(#rows, n - rows.from + 1))]
        return weibull(row[1], row[2])
      end
      local refitted, printed = size({ pilot = rows.pilot }, 0, true), size({ life = printed_life }, 0, true)
      for i, row in ipairs(rows) do
        within(row[1], refitted:at(rows.from + i - 1).life.shape, 6e-5)
        -- A saving is a difference of two costs, so the rounding of the printed parameters shows in it.
        if rows[i + 1] then near(row[3], printed:at(rows.from + i - 1).saving, 0.008) end
      end
      assert.equal(rows.best, printed.units)
      near(rows.cost, printed.cost, 1e-4)
    end)

    it(title .. ": with the right scales two units are best (Theorems 2 and 4), and it says why", function()
      for _, risk in ipairs { 0, 1000 } do
        local found = size({ pilot = rows.pilot }, risk, true)
        assert.equal(2, found.units)
        support.contains(support.warnings(found), "Fit the pilot once")
      end
    end)
  end

  it(
    "has the scale 44.01 at 13 units in example 3 (SciPy)",
    function() within(44.01, size({ pilot = { 12.5, 24.4 } }, 0, true):at(13).life.scale, 0.005) end
  )
end)

describe("the review of Weibull analysis", function()
  it("sizes a test without failures, at only 63.2% confidence", function()
    local test = lt.demonstration { reliability = 0.95, time = 1500, shape = 3, as_published = true }
    within({ 19.4957, 1500 * 19.4957 ^ (1 / 3) }, { test.exact_units, test.scale }, 0.005)
    support.contains(support.warnings(test), "63.2%", "1,188") -- 1500 * 0.4957^(1/3), rounded up
  end)

  it("gives its capability indices", function()
    local indices = lt.capability { life = weibull(4.2916, 18784.83), units = 21 }
    within(
      { 9.7136675, 0.2738179, 0.657118, 10.12733, 9.04774 },
      { indices.log_mean, indices.log_sd, indices.cp, math.log(indices.upper), math.log(indices.lower) },
      1e-5
    )
    within(0.5035, indices.cpk, 1e-4)
    support.contains(support.warnings(indices), "only on the number of units")
  end)

  it("gives its stress, strength and reliability", function()
    local stress = lt.weibull_from_stress { matrix = { { 100, 40 }, { 40, 70 } }, units = 21 }
    near(
      { 1.984693, 96.73676, 455.2318, 0.592090 },
      { stress.life.shape, stress.life.scale, stress:strength(400).scale, stress.log_sd },
      1e-5
    )
    within(0.9558, lt.stress_strength { stress = stress.life, strength = stress:strength(400) }.reliability, 5e-5)
  end)

  it("gives its ball bearings, with the monitoring values corrected", function()
    local life = weibull(1.847127, 1 / (7.166599e-18 * 1000 ^ 3.62436))
    local strength =
      lt.accelerate { life = life, laws = { load = lt.inverse_power { exponent = 3.62436 } }, use = { load = 1000 } }
        :strength_at(30000)
    near({ 6.694655, 3126.926895 }, { strength.shape, strength.scale }, 1e-5)
    within(
      0.7954,
      lt.stress_strength { stress = lt.lognormal { mu = 7.6, sigma = 0.4 }, strength = strength }.reliability,
      5e-5
    )
    local chart = lt.control_chart { life = strength, units = 21, false_alarm = 0.05 }
    within({ 7.9663, 0.17553 }, { chart.log_mean, chart.log_sd }, 5e-5)
  end)
end)
