local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

local CENSORED =
  lt.life_data { failures = { 31, 47, 58, 72, 86, 104, 119, 150 }, suspensions = { 40, 90, { 160, count = 3 } } }
local INSPECTED = lt.life_data {
  intervals = { { 0, 20, count = 3 }, { 20, 40, count = 7 }, { 40, 60, count = 6 }, { 60, 80, count = 2 } },
  failures = { 35, 55 },
  suspensions = { { 80, count = 4 } },
}
local LATE = lt.life_data { failures = { 112, 121, 128, 133, 139, 146, 152, 160, 169, 178, 190, 204, 223, 251 } }

local function fit(family, data, more) return lt.fit(support.with({ distribution = family, data = data }, more)) end

-- As survreg reports a fit: intercept, scale, log likelihood.
local function as_survreg(fitted)
  local life = fitted.life
  return {
    life.mu or life.family == "normal" and life.mean or math.log(life.scale or life.mean),
    life.sigma or life.family == "normal" and life.sd or 1 / (life.shape or 1),
    fitted.log_likelihood,
  }
end

describe("maximum likelihood", function()
  it("matches R's survreg with right censoring", function()
    near({ 4.93435188315, 0.529105029291, -46.8011046523 }, as_survreg(fit(lt.weibull, CENSORED)))
    near({ 4.6869238585, 0.686221693871, -46.3661127559 }, as_survreg(fit(lt.lognormal, CENSORED)))
    near({ 4.68685772995, 0.408513979541, -46.5484690889 }, as_survreg(fit(lt.loglogistic, CENSORED)))
    near({ 5.07282731435, 1, -48.5826185148 }, as_survreg(fit(lt.exponential, CENSORED)))
    near({ 117.737418605, 59.6738777786, -47.7080190253 }, as_survreg(fit(lt.normal, CENSORED)))
    near(2 * 46.8011046523 + 4, fit(lt.weibull, CENSORED).aic)
  end)

  it("matches R's survreg with every kind of censoring", function()
    near({ 4.0079466982, 0.555820636243, -42.7309094545 }, as_survreg(fit(lt.weibull, INSPECTED)))
    near({ 3.74672048806, 0.634199847244, -42.317475364 }, as_survreg(fit(lt.lognormal, INSPECTED)))
    near({ 3.75034897672, 0.375141952487, -42.2005760509 }, as_survreg(fit(lt.loglogistic, INSPECTED)))
    near({ 47.204290252, 27.7631200341, -43.5627787642 }, as_survreg(fit(lt.normal, INSPECTED)))
  end)

  it("matches SciPy for the gamma and the inverse Weibull", function()
    local gamma, inverse = fit(lt.gamma, CENSORED), fit(lt.inverse_weibull, CENSORED)
    near(
      { 2.83921482, 44.47771819, -46.58435111321 },
      { gamma.life.shape, gamma.life.scale, gamma.log_likelihood },
      1e-6
    )
    near(
      { 1.39842624, 80.57393809, -46.33577322366 },
      { inverse.life.shape, inverse.life.scale, inverse.log_likelihood },
      1e-7
    )
  end)

  it("treats a very narrow interval as the exact time", function()
    local narrow = lt.life_data { intervals = { { 10, 10 + 1e-11 }, { 20, 20 + 1e-7 }, { 40, 40 + 1e-9 } } }
    near(
      fit(lt.weibull, lt.life_data { failures = { 10, 20, 40 } }).life.shape,
      fit(lt.weibull, narrow).life.shape,
      1e-7
    )
  end)

  it("gives a large sample, started from a thinned one, its exact estimate", function()
    local times, sum, squares = lt.lognormal { mu = 2, sigma = 0.5 }:sample { count = 60000 }, 0, 0
    table.sort(times)
    for _, t in ipairs(times) do
      sum, squares = sum + math.log(t), squares + math.log(t) ^ 2
    end
    local life = fit(lt.lognormal, lt.life_data { failures = times }).life
    near({ sum / #times, math.sqrt(squares / #times - (sum / #times) ^ 2) }, { life.mu, life.sigma })
  end)

  it("holds fixed parameters: scale^shape is the sum of t^shape over the failures", function()
    local data = lt.life_data { failures = { 1, 2 }, suspensions = { 1000 } }
    for _, shape in ipairs { 0.3, 3, 90 } do
      local life = fit(lt.weibull, data, { fixed = { beta = shape } }).life
      near({ shape, ((1 + 2 ^ shape + 1000 ^ shape) / 2) ^ (1 / shape) }, { life.shape, life.scale })
    end
    near(math.sqrt((1 + 9) / 2), fit(lt.normal, lt.life_data { failures = { 4, 8 } }, { fixed = { mean = 5 } }).life.sd)
    near(
      math.sqrt((1 + 4) / 2),
      fit(
        lt.weibull,
        lt.life_data { failures = { 11, 12 }, suspensions = { 3 } },
        { fixed = { shape = 2, location = 10 } }
      ).life.scale
    )
    assert.equal(0, fit(lt.weibull, data, { fixed = { shape = 1, scale = 1 } }).parameters)
  end)

  it("names the cause where there is no estimate", function()
    for _, family in ipairs { lt.weibull, lt.gamma, lt.inverse_weibull } do
      refuses(
        function() fit(family, lt.life_data { failures = { { 3, count = 5 } } }) end,
        "times are equal",
        "fixed = { shape"
      )
      refuses(function() fit(family, lt.life_data { failures = { 9 }, suspensions = { 4, 9 } }) end, "longest time")
      refuses(function() fit(family, lt.life_data { suspensions = { 4 } }) end, "no failure", "Weibayes")
    end
    refuses(function() fit(lt.lognormal, lt.life_data { intervals = { { 1, 5 }, { 5, 9 } } }) end, "fixed = { sigma")
    refuses(function() fit(lt.weibull, lt.life_data { intervals = { { 0, 5 }, { 0, 9 } } }) end, "first inspection")
    refuses(
      function()
        fit(
          lt.weibull,
          lt.life_data { intervals = { { 0, 5, count = 9 }, { 0, 50 } }, suspensions = { 5, { 50, count = 9 } } }
        )
      end,
      "does not grow"
    )
    refuses(function() fit(lt.weibull, CENSORED, { fixed = { location = 31 } }) end, "before the first failure")
  end)
end)

describe("Weibayes", function()
  it("bounds the scale without failures: scale^shape = T / -ln(1 - confidence)", function()
    local fitted =
      fit(lt.weibull, lt.life_data { units = 10, stopped_at = 500 }, { fixed = { shape = 2 }, confidence = 0.9 })
    near(math.sqrt(10 * 500 ^ 2 / math.log(10)), fitted.life.scale)
    support.contains(support.warnings(fitted), "lower bound at 90%")
    local bounds = fitted:interval { reliability_at = 500, side = "lower", confidence = 0.9 }
    near({ 0.1 ^ 0.1, 1 }, { bounds.lower, bounds.upper })
    assert.equal(math.huge, fitted:interval { of = "scale" }.upper)
  end)

  it(
    "uses chi-square with 2 r + 2 degrees (9.487729 in the tables, for 95% and one failure)",
    function()
      near(
        2 * 1000 / 9.487729,
        fit(
          lt.exponential,
          lt.life_data {
            failures = { 400 },
            suspensions = { 600 },
          },
          { method = "weibayes" }
        ).life.mean,
        1e-7
      )
    end
  )
end)

describe("rank regression", function()
  -- Johnson's ranks for failure, suspension, failure, failure among 4 are 1, 1 + 4/3 and 1 + 8/3.
  local data, xs, ys = lt.life_data { failures = { 10, 30, 70 }, suspensions = { 20 } }, {}, {}
  for i, rank in ipairs { 1, 7 / 3, 11 / 3 } do
    xs[i], ys[i] = math.log(data.failures[i]), math.log(-math.log(1 - (rank - 0.3) / 4.4))
  end
  local function covariance(one, other)
    return (one[1] * other[1] + one[2] * other[2] + one[3] * other[3])
      - (one[1] + one[2] + one[3]) * (other[1] + other[2] + other[3]) / 3
  end

  it("is least squares on adjusted median ranks, in either direction", function()
    near(covariance(ys, ys) / covariance(xs, ys), fit(lt.weibull, data, { method = "rank_x" }).life.shape)
    near(covariance(xs, ys) / covariance(xs, xs), fit(lt.weibull, data, { method = "rank_y" }).life.shape)
  end)

  it("keeps a fixed shape as it was given", function()
    local life = fit(lt.weibull, data, { method = "rank_y", fixed = { shape = 4 } }).life
    near({ 4, math.exp((xs[1] + xs[2] + xs[3] - (ys[1] + ys[2] + ys[3]) / 4) / 3) }, { life.shape, life.scale })
  end)

  it("refuses intervals and a single time", function()
    refuses(function() fit(lt.weibull, INSPECTED, { method = "rank_x" }) end, "intervals")
    refuses(function() fit(lt.weibull, lt.life_data { failures = { 5, 5 } }, { method = "rank_y" }) end, "shape")
  end)
end)

describe("a minimum life", function()
  it("is the interior maximum that SciPy finds", function()
    local fitted = fit(lt.weibull, LATE, { estimate_location = "likelihood" })
    near(
      { 1.30935329, 58.83261087, 110.16545074, -69.30692318912 },
      { fitted.life.shape, fitted.life.scale, fitted.life.location, fitted.log_likelihood },
      1e-6
    )
    support.contains(support.warnings(fitted), "barely determined", "fixed = { location")
    local bounds = fitted:interval { of = "location" }
    near(
      fitted.log_likelihood - 3.841458821 / 2,
      fit(lt.weibull, LATE, { fixed = { location = bounds.lower } }).log_likelihood
    )
    assert.equal(112, bounds.upper)
  end)

  it(
    "solves the first-failure equation, which for a Weibull is location + scale n^(-1/shape) Gamma(1 + 1/shape)",
    function()
      local life = fit(lt.weibull, LATE, { estimate_location = "first_failure" }).life
      near(112, life.location + (life.mean - life.location) * 14 ^ (-1 / life.shape))
    end
  )

  it("never lands on the first failure", function()
    local steep = lt.life_data { failures = { 100.1, 100.3, 101, 103, 110, 135, 220, 600 } }
    refuses(
      function() fit(lt.weibull, steep, { estimate_location = "likelihood" }) end,
      "rises all the way",
      "first_failure"
    )
    local skewed = lt.life_data { failures = { 40, 75, 85, 90, 94, 97, 99, 100 } }
    refuses(function() fit(lt.weibull, skewed, { estimate_location = "likelihood" }) end, "no interior maximum")
  end)
end)

describe("intervals", function()
  local fitted = fit(lt.weibull, CENSORED)
  local function bounds(fields, of)
    local found = (of or fitted):interval(fields)
    return { found.lower, found.upper }
  end

  it("by likelihood ratio match SciPy's profiles", function()
    near({ 0.97226806119, 3.17754905890 }, bounds { of = "shape" })
    near({ 13.8805414668, 73.5074125789 }, bounds { quantile = 0.1 })
    near({ 0.59447436378, 0.94285975415 }, bounds { reliability_at = 60 })
    near({ 15.4365111670, 71.7459011467 }, bounds({ quantile = 0.1 }, fit(lt.gamma, CENSORED)), 1e-7)
  end)

  it("by Fisher information match survreg's covariance", function()
    near({ 1.05866483905, 3.3740983029 }, bounds { of = "shape", method = "fisher" }, 1e-6)
    near({ 95.9560217017, 201.303513604 }, bounds { of = "scale", method = "fisher" }, 1e-6)
    near({ 20.2604240344, 88.1176626351 }, bounds { quantile = 0.1, method = "fisher" }, 1e-6)
  end)

  it("by bootstrap are Student's for a complete normal sample (t = 2.776445 at 4 degrees)", function()
    local sample = fit(lt.normal, lt.life_data { failures = { 98, 99, 100, 101, 102 } })
    local reach = 2.776445 * math.sqrt(2.5 / 5)
    support.within(
      { 100 - reach, 100 + reach },
      bounds({ of = "mean", method = "bootstrap", resamples = 100000 }, sample),
      0.03
    )
  end)

  it(
    "by bootstrap are chi-square's for an exponential stopped at a failure (1.237344 and 14.449375 at 6 degrees)",
    function()
      local sample = fit(lt.exponential, lt.life_data { failures = { 10, 20, 30 }, units = 10 })
      near(
        { 540 / 14.449375, 540 / 1.237344 },
        bounds({ of = "mean", method = "bootstrap", resamples = 100000 }, sample),
        0.025
      )
    end
  )

  it("of all three kinds agree in a large censored sample", function()
    local failures, survivors = {}, 0
    for _, t in ipairs(lt.weibull { shape = 2, scale = 100 }:sample { count = 2000 }) do
      if t < 90 then
        failures[#failures + 1] = t
      else
        survivors = survivors + 1
      end
    end
    local large = fit(lt.weibull, lt.life_data { failures = failures, suspensions = { { 90, count = survivors } } })
    for _, method in ipairs { "fisher", "bootstrap" } do
      near(bounds({ quantile = 0.1 }, large), bounds({ quantile = 0.1, method = method }, large), 0.008)
    end
  end)

  it("on one side are that end of the two-sided one at twice the risk", function()
    for _, target in ipairs { { of = "shape" }, { quantile = 0.5 }, { reliability_at = 60 } } do
      local both = bounds(support.with(target, { confidence = 0.8 }))
      near(
        { both[1], target.reliability_at and 1 or math.huge },
        bounds(support.with(target, { confidence = 0.9, side = "lower" }))
      )
      near({ 0, both[2] }, bounds(support.with(target, { confidence = 0.9, side = "upper" })))
    end
  end)

  it("keep a reliability between 0 and 1", function()
    for _, method in ipairs { "likelihood", "fisher", "bootstrap" } do
      for _, time in ipairs { 1e-3, 1e4 } do
        local found = fitted:interval { reliability_at = time, method = method }
        assert.is_true(
          0 <= found.lower and found.lower <= found.estimate and found.estimate <= found.upper and found.upper <= 1
        )
      end
    end
  end)

  it("refuse a fixed parameter, and two targets", function()
    refuses(function() fit(lt.weibull, CENSORED, { fixed = { shape = 2 } }):interval { of = "shape" } end, "fixed")
    refuses(function() fitted:interval { of = "shape", quantile = 0.1 } end, "together")
  end)
end)

describe("kaplan_meier", function()
  it("matches R's survfit, with log-log bounds", function()
    local estimate = lt.kaplan_meier { data = CENSORED }
    near(
      { 1, 0.923076923077, 0.489510489510, 0.293706293706 },
      { estimate:reliability(30), estimate:reliability(31), estimate:reliability(110), estimate:reliability(160) }
    )
    near({ 0.1940653849891, 0.732538782730 }, { estimate:bounds(110) })
  end)

  it(
    "keeps a unit suspended at a failure's time at risk",
    function()
      near(
        2 / 4,
        lt.kaplan_meier { data = lt.life_data { failures = { 5, 5 }, suspensions = { 5, 8 } } }:reliability(5)
      )
    end
  )
end)

describe("compare_fits", function()
  it("ranks by AICc, from survreg's and SciPy's likelihoods", function()
    local rows = lt.compare_fits { data = CENSORED }.rows
    assert.same({ 7, "inverse_weibull", "lognormal" }, { #rows, rows[1].family, rows[2].family })
    near({ 2 * 46.3661127559 + 4 + 12 / 10, 2 * 46.3661127559 + 2 * math.log(13) }, { rows[2].aicc, rows[2].bic })
  end)

  it(
    "gives Anderson and Darling's sum for complete data, and Pettitt and Stephens's for a test stopped at a failure",
    function()
      for _, units in ipairs { 14, 20 } do
        local row = lt.compare_fits {
          data = lt.life_data { failures = LATE.failures, units = units },
          distributions = { lt.weibull },
        }[1]
        local sum, r, last = 0, 14, row.life:cdf(251)
        for i, t in ipairs(LATE.failures) do
          local u = row.life:cdf(t)
          sum = sum - (2 * i - 1) / units * math.log(u / (1 - u)) - 2 * math.log(1 - u)
        end
        local tail = units == r and -units
          or -((r - units) ^ 2 * math.log(1 - last) - r ^ 2 * math.log(last) + units ^ 2 * last) / units
        near(sum + tail, row.anderson_darling)
      end
    end
  )
end)

describe("a bootstrap", function()
  -- A 90% bound misses 10% of the time. Over 300 samples, three standard errors of that share are 0.052.
  it("keeps its confidence on each side under random censoring #once", function()
    local life, above, below = lt.weibull { shape = 2, scale = 100 }, 0, 0
    for seed = 1, 300 do
      local failures, suspensions = {}, {}
      local limits = life:sample { count = 20, seed = 1000 + seed }
      for i, time in ipairs(life:sample { count = 20, seed = seed }) do
        table.insert(time < limits[i] and failures or suspensions, math.min(time, limits[i]))
      end
      local fitted = fit(lt.weibull, lt.life_data { failures = failures, suspensions = suspensions })
      local found = fitted:interval { quantile = 0.1, confidence = 0.8, method = "bootstrap", resamples = 200 }
      above = above + (found.lower > life:quantile(0.1) and 1 or 0)
      below = below + (found.upper < life:quantile(0.1) and 1 or 0)
    end
    support.within({ 0.1, 0.1 }, { above / 300, below / 300 }, 0.052)
  end)

  it("takes a count as that many units: Student's interval, with t = 2.570582 at 5 degrees", function()
    local data = lt.life_data { failures = { { 99, count = 3 }, { 101, count = 3 } } }
    local found = fit(lt.normal, data):interval { of = "mean", method = "bootstrap", resamples = 100000 }
    local reach = 2.570582 * math.sqrt(1.2 / 6)
    support.within({ 100 - reach, 100 + reach }, { found.lower, found.upper }, 0.02)
  end)

  it("is refused where resamples without a failure fill a tail: with one failure, 1/e of them", function()
    local data = lt.life_data { failures = { 80 }, units = 10, stopped_at = 100 }
    local fitted = fit(lt.weibull, data, { fixed = { shape = 2 } })
    refuses(function() fitted:interval { of = "scale", method = "bootstrap" } end, "no fit", "likelihood")
  end)
end)

describe("an estimated location", function()
  it("is followed down to a narrow peak near 0 when the scale is held", function()
    local times = { 220, 222.6, 227.5, 228.2, 228.9, 238.2, 238.6, 253.7, 261.2, 266.2, 282.4, 286.2, 290.2, 290.9 }
    table.move({ 299.6, 304.8, 306.6, 321.8, 322.1, 334.3, 335.7, 354.2, 356.9, 365.1, 366 }, 1, 11, #times + 1, times)
    local data = lt.life_data { failures = times }
    local fitted = lt.fit { distribution = lt.weibull, data = data, estimate_location = "likelihood" }
    near(311.14014, fitted:interval({ of = "scale" }).upper, 1e-6) -- by SciPy, over a grid of locations
  end)

  -- SciPy's profile likelihood of these data rises all the way to the first failure.
  it("has no intervals where the likelihood has only its spike", function()
    local data = lt.life_data { failures = { 152, 171, 188, 203, 229, 247, 280, 301, 355, 420, 505, 640 } }
    local fitted = fit(lt.weibull, data, { estimate_location = "first_failure" })
    assert.same({}, fitted.bounds)
    support.contains(fitted:report(), "no intervals")
    refuses(function() fitted:interval { reliability_at = 150 } end, "no maximum")
    support.contains(fitted:plot():svg(), "<svg")
  end)

  it("has no bound past the first failure", function()
    local fitted = fit(lt.weibull, LATE, { estimate_location = "likelihood" })
    assert.equal(112, fitted:interval({ of = "location", method = "fisher" }).upper)
  end)
end)

it("rank regression of an exponential is NumPy's line through the origin", function()
  local data = lt.life_data { failures = { 5, 20, 45, 90, 200 } }
  near(89.73, fit(lt.exponential, data, { method = "rank_x" }).life.mean, 1e-4)
  near(91.56, fit(lt.exponential, data, { method = "rank_y" }).life.mean, 1e-4)
end)

it("a Weibayes fit shows one lower bound, sqrt(T / -ln 0.05)", function()
  local fitted = fit(lt.weibull, lt.life_data { suspensions = { { 100, count = 10 } } }, { fixed = { shape = 2 } })
  near({ fitted.life.scale, math.sqrt(1e5 / -math.log(0.05)) }, { fitted.bounds[1].lower, fitted.life.scale })
  assert.equal("weibayes", fitted:interval({ quantile = 0.1 }).method)
  support.lacks(fitted:report(), "inf")
end)

-- Many rows take other paths: a thinned start, threads, and derivatives by blocks. Few rows with counts take none.
describe("a fit of many rows", function()
  local COPIES, rows = 4000, {}
  for i = 1, 10 do
    rows[3 * i - 2] = { 40 + 13 * i, 40 + 13 * i }
    rows[3 * i - 1] = { 20 * i, math.huge }
    rows[3 * i] = { 11 * (i - 1), 30 + 15 * i }
  end

  local function data_of(copies, count)
    local lines = { "lower,upper,count" }
    for i = 0, copies * #rows - 1 do
      local row = rows[i % #rows + 1]
      lines[i + 2] = ("%d,%s,%d"):format(row[1], row[2] == math.huge and "" or row[2], count)
    end
    return lt.read_data(support.folder { ["rows.csv"] = table.concat(lines, "\n") } .. "/rows.csv")
  end

  it("agrees with that of the same units as counts, in every family #once", function()
    local many, few = data_of(COPIES, 1), data_of(1, COPIES)
    for name in ("weibull exponential lognormal normal loglogistic inverse_weibull gamma"):gmatch("%S+") do
      local function figures(data)
        local fitted = lt.fit { distribution = lt[name], data = data }
        local b10 = fitted:interval { quantile = 0.1, method = "fisher" }
        return { fitted.log_likelihood, b10.estimate, b10.upper - b10.lower }
      end
      near(figures(few), figures(many), 1e-6)
    end
  end)
end)
