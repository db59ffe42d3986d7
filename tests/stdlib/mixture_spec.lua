local lt = require "lifetest"
local support = require "support"
local near, refuses, contains = support.near, support.refuses, support.contains

local function mixture_of(parameters)
  local share, shape_1, scale_1, shape_2, scale_2 = table.unpack(parameters)
  return lt.mixture {
    { life = lt.weibull { shape = shape_1, scale = scale_1 }, share = share },
    { life = lt.weibull { shape = shape_2, scale = scale_2 }, share = 1 - share },
  }
end

local function parameters_of(life)
  local one, other = table.unpack(life.components)
  return { one.share, one.life.shape, one.life.scale, other.life.shape, other.life.scale }
end

-- The Weibull's formulas, written out.
local function log_likelihood(parameters, times, limit)
  local sum = 0
  for _, time in ipairs(times) do
    local total = 0
    for j, share in ipairs { parameters[1], 1 - parameters[1] } do
      local shape, hazard = parameters[2 * j], (math.min(time, limit) / parameters[2 * j + 1]) ^ parameters[2 * j]
      total = total + share * math.exp(-hazard) * (time <= limit and shape * hazard / time or 1)
    end
    sum = sum + math.log(total)
  end
  return sum
end

local function fit_two(times, limit, unit)
  local failures = {}
  for _, time in ipairs(times) do
    failures[#failures + 1] = time <= limit and time * unit or nil
  end
  local data = lt.life_data { failures = failures, units = #times, stopped_at = limit * unit }
  return lt.fit { distribution = lt.weibull, data = data, components = 2 }
end

describe("a fitted mixture", function()
  it("is a maximum, beats the truth, and does not depend on the unit of time, on 25 seeded samples", function()
    for seed = 1, 25 do
      math.randomseed(seed)
      local truth =
        { 0.2 + 0.5 * math.random(), 1 + 2 * math.random(), 1, 2 + 4 * math.random(), 20 + 80 * math.random() }
      local times, limit = mixture_of(truth):sample { count = 120, seed = seed }, truth[5] * (0.9 + math.random())
      local fitted = fit_two(times, limit, 1)
      local found = parameters_of(fitted.life)
      near(log_likelihood(found, times, limit), fitted.log_likelihood)
      assert.is_true(fitted.log_likelihood >= log_likelihood(truth, times, limit))
      for step = 1, 10 do
        local moved = { table.unpack(found) }
        moved[step % 5 + 1] = moved[step % 5 + 1] * (step > 5 and 1.001 or 0.999)
        assert.is_true(log_likelihood(moved, times, limit) < fitted.log_likelihood)
      end
      near(found[5] * 1e9, parameters_of(fit_two(times, limit, 1e9).life)[5], 1e-5)
    end
  end)

  it("is never passed off as real where the life is single", function()
    local times = {}
    for i = 1, 40 do
      times[i] = (-math.log(1 - (i - 0.5) / 40)) ^ 0.5
    end
    local exists, fitted = pcall(fit_two, times, 10, 1)
    contains(exists and support.warnings(fitted) or fitted, "cannot tell")
  end)

  it("is pointed to by a plain fit that it beats", function()
    local data = lt.life_data { failures = mixture_of { 0.4, 3, 1, 5, 30 }:sample { count = 80 } }
    contains(support.warnings(lt.fit { distribution = lt.weibull, data = data }), "components = 2")
  end)

  it("is not advised where the data are simply of another family", function()
    local life, times = lt.lognormal { mu = 7, sigma = 1 }, {}
    for i = 1, 400 do
      times[i] = life:quantile((i - 0.5) / 400)
    end
    local data = lt.life_data { failures = times }
    local said = support.warnings(lt.fit { distribution = lt.weibull, data = data })
    contains(said, "The lognormal fits far better", "distribution = lognormal")
    support.lacks(said, "components")
    assert.same({}, lt.fit { distribution = lt.lognormal, data = data }.warnings)
  end)
end)

describe("the likelihood bounds of a mixture", function()
  it("take in a second peak of the likelihood", function()
    local times = { 10, 22, 23, 63, 121, 173, 197, 210, 262, 279, 283, 295, 307, 373, 377, 530, 560, 609, 663, 799 }
    table.move({ 878, 1075, 1123, 1159, 1175, 1264, 1274, 1327, 1473, 1851 }, 1, 10, #times + 1, times)
    local median = fit_two(times, 1e6, 1):interval { quantile = 0.5 }
    -- At these two, twice the fall of a profile by SciPy from 15 starts is 3.841459. The peak that is nearest to the
    -- estimate gives only 275.2 to 857.3.
    near({ 265.5142, 876.1325 }, { median.lower, median.upper }, 1e-5)
  end)

  it("take in a peak that lies far from the estimate", function()
    local times = { 25, 27, 51, 70, 72, 72, 76, 90, 93, 125, 154, 217, 321, 392, 446, 463, 510, 684, 714, 801, 813 }
    table.move({ 886, 907, 941, 974, 999, 1002, 1199, 1212, 1256, 1278 }, 1, 10, #times + 1, times)
    local data = lt.life_data { failures = times, suspensions = { 904, 967, 997, 1108, 1146, 1293, 1301, 1478, 1498 } }
    local fitted = lt.fit { distribution = lt.weibull, data = data, components = 2 }
    near(0.120032, fitted:interval({ of = "share" }).lower, 1e-4) -- by SciPy, from a wide and a narrow first component
  end)

  it("are open where a component can close in on a few failures", function()
    local times = { 100, 150, 151, 190, 420, 560, 640, 730, 800, 870, 950, 1010, 1100, 1190, 1300, 1420, 1560, 1800 }
    local fitted = fit_two(times, 1e6, 1)
    -- With a shape of 100, a component on the failures at 150 and 151 is still within the interval.
    assert.is_true(fitted.log_likelihood - log_likelihood({ 0.11, 100, 150.6, 2, 1025 }, times, 1e6) < 3.841459 / 2)
    assert.equal(math.huge, fitted:interval({ of = "shape" }).upper)
  end)
end)

describe("a limited population", function()
  local data = lt.life_data { failures = { 1, 2, 3, 5, 8, 13, 21, 27, 4, 6 }, units = 500, stopped_at = 1e5 }

  it("has the share failed and their mean, once the failures are long over", function()
    local fitted = lt.fit { distribution = lt.exponential, data = data, limited = true }
    near({ 0.02, 9 }, { fitted.life.share, fitted.life.life.mean }, 1e-6)
    -- The share's profile is then the binomial's.
    local share = fitted:interval { of = "share" }.upper
    near(3.841459 / 2, 10 * math.log(0.02 / share) + 490 * math.log(0.98 / (1 - share)), 1e-4)
    support.lacks(tostring(fitted), "inf")
  end)

  it("has a share of up to 1 if a plain life fits nearly as well", function()
    local early = lt.life_data { failures = { 20, 45, 60, 80, 100, 130, 170, 230 }, units = 40, stopped_at = 300 }
    local fitted = lt.fit { distribution = lt.weibull, data = early, limited = true }
    local plain = lt.fit { distribution = lt.weibull, data = early }
    assert.is_true(fitted.log_likelihood - plain.log_likelihood < 3.841459 / 2)
    assert.equal(1, fitted:interval({ of = "share" }).upper)
    -- The mean may then be finite. Its bound is from SciPy's profile of the plain Weibull, below the limited maximum.
    near(933.2929, fitted:interval({ of = "mean" }).lower, 1e-6)
    assert.equal("continue", lt.assess({ fit = fitted, mtbf = 1e6, confidence = 0.975 }).decision)
  end)

  it(
    "is pointed to by a plain fit",
    function() contains(support.warnings(lt.fit { distribution = lt.weibull, data = data }), "limited = true") end
  )

  it("is refused if every unit failed", function()
    local all = lt.life_data { failures = { 1, 2, 3, 4 } }
    refuses(function() lt.fit { distribution = lt.weibull, data = all, limited = true } end, "every unit failed")
  end)
end)
