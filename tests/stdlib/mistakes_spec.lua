local lt = require "lifetest"
local support = require "support"
local contains, near, refuses, warnings = support.contains, support.near, support.refuses, support.warnings

-- Runs code as a host with its own globals would.
local function run(code)
  local fitted = lt.fit { distribution = lt.weibull, data = lt.life_data { failures = { 3, 5, 9, 12, 20 } } }
  return assert(load(code, "=script", "t", setmetatable({ f = fitted, select = select }, { __index = lt })))()
end

describe("an undefined name", function()
  it("is an error if it is a word of the call, or one of our names in another case", function()
    local constants, slip = {}, " }\nreturn f:interval { quantile = 0.1, side = upper }"
    for i = 1, 300 do
      constants[i] = i + 0.5
    end
    for code, advice in pairs {
      ["return f:interval { quantile = 0.1,\n side = lower }"] = 'side = "lower"',
      ["local asked = { of = shape }\nreturn f:interval(asked)"] = 'of = "shape"',
      ["asked = { quantile = 0.1, method = fisher }\nreturn f:interval(asked)"] = 'method = "fisher"',
      ["return f:report(html)"] = '"html"',
      ["return plan 'P' { hypotheses = { h0 = exponential { mean = 2 },\n bounds = exact } }"] = 'bounds = "exact"',
      ["return accelerate { laws = { temperature = Arrhenius } }"] = "temperature = arrhenius",
      ["local x = { " .. table.concat(constants, ", ") .. slip] = 'side = "upper"',
    } do
      refuses(function() run(code) end, "is not defined", advice)
    end
  end)

  it("is otherwise a warning of the call that it was given to", function()
    contains(warnings(run "return f:interval { quantile = 0.1, confidence = levle }"), "levle")
    contains(run "return plan 'P' { time_unit = hours }":report(), "hours is not defined")
    assert.same({}, run "return select(2, { side = lower }, weibull { shape = 1, scale = 2 })".warnings)
  end)

  it("may be tested, given a default, or defined later", function()
    for _, code in ipairs {
      "return weibull { shape = SHAPE or 2, scale = 1 }",
      "if X then X = 1 end return weibull { shape = 2, scale = 1 }",
      "local lower\nreturn weibull { shape = 2, scale = 1, location = lower }",
      "B = 2 return weibull { shape = B or C, scale = 1 }",
      "local w = weibull { shape = 2, scale = 1 }\nL = 1\nweibull { shape = 2, scale = 1, location = L }\nreturn w",
    } do
      assert.same({}, run(code).warnings)
    end
  end)
end)

describe("a slip", function()
  it("in a list or a reliability draws a warning, and ordinary input does not", function()
    contains(warnings(lt.life_data { failures = { 850, 1, 200, 2, 450 } }), "1200 was meant")
    refuses(function() lt.life_data { failures = { 1, 000, 000, 2, 000, 000 } } end, "thousands")
    refuses(function() lt.weibull { shape = 2, scale = 1, 000 } end, "no comma within a number")
    assert.same({}, lt.life_data { failures = { 12, 150, 230, 410, 3, 980 } }.warnings)
    contains(
      warnings(lt.any_of { distribution = lt.weibull, shape = 2, reliability = 0.05, time = 1 }),
      "B5 life, write 0.95"
    )
  end)

  it("in a method's name gives the nearest, and a missing field stays nil", function()
    refuses(function() run "return f:intervall { quantile = 0.1 }" end, "did you mean 'interval'")
    assert.is_nil(run "return f.intervall")
  end)
end)

describe("advice", function()
  it("on the location names the other way only if that works", function()
    for _, failures in ipairs { { 500, 600, 700, 800 }, { 10, 10.1, 10.5, 14, 90 }, { 1, 8, 9, 9.5, 10 } } do
      for _, way in ipairs { "likelihood", "first_failure" } do
        local fields =
          { distribution = lt.weibull, data = lt.life_data { failures = failures }, estimate_location = way }
        local is_fitted, message = pcall(lt.fit, fields)
        local other = not is_fitted and message:match('try estimate_location = "(.-)"')
        assert.is_table(
          lt.fit(support.with(fields, not is_fitted and { estimate_location = other or support.none } or {}))
        )
      end
    end
    refuses(
      function()
        lt.fit {
          distribution = lt.weibull,
          data = lt.life_data { failures = { 1, 6, 7, 8, 8.5, 9, 9.3, 9.5, 10 } },
          estimate_location = "likelihood",
        }
      end,
      "negative location"
    )
  end)

  it("to hold the shape works on the data that drew it", function()
    for _, data in ipairs {
      { failures = { 5, 5 } },
      { suspensions = { 5 } },
      { intervals = { { 0, 1 } }, suspensions = { 9 } },
    } do
      local fields = { distribution = lt.weibull, data = lt.life_data(data) }
      refuses(function() lt.fit(fields) end, "fixed = { shape")
      assert.equal(2, lt.fit(support.with(fields, { fixed = { beta = 2 } })).life.shape)
    end
  end)
end)

describe("the answer", function()
  it("is unchanged by survivors at age 0, and a failure there gets the hint", function()
    for _, family in ipairs { lt.weibull, lt.lognormal, lt.gamma } do
      local function estimate(suspensions)
        return lt.fit {
          distribution = family,
          data = lt.life_data { failures = { 1, 2, 4 }, suspensions = suspensions },
        }
      end
      near(estimate { 5 }.life.median, estimate { 0, 5, { 0, count = 9 } }.life.median, 1e-6)
    end
    refuses(function() lt.life_data { failures = { 0, 2 } } end, "interval { 0, t }")
  end)

  it("is a half for a very wide life against itself, by symmetry", function()
    for _, wide in ipairs {
      lt.weibull { shape = 1e-3, scale = 1 },
      lt.gamma { shape = 1e-4, scale = 1 },
      lt.lognormal { mu = 0, sigma = 2000, location = 3 },
    } do
      near(0.5, lt.stress_strength { stress = wide, strength = wide }.reliability, 1e-6)
    end
  end)

  it("counts only the levels with failures", function()
    local model = lt.accelerate {
      distribution = lt.weibull,
      laws = { load = lt.inverse_power },
      use = { load = 1 },
      levels = {
        { load = 1.1, data = lt.life_data { suspensions = { 50 } } },
        { load = 8, data = lt.life_data { failures = { 90, 110, 130 } } },
        { load = 10, data = lt.life_data { failures = { 30, 41, 44 } } },
      },
    }
    assert.is_nil(model.lack_of_fit.p_value)
    contains(warnings(model), "long extrapolation")
  end)

  it("of capability has the distribution's own moments, past any minimum life", function()
    local indices =
      lt.capability { life = lt.weibull { shape = 2, scale = 1, location = 7 }, units = 5, lower = 7 + math.exp(-2) }
    near((2 - 0.5772156649 / 2) / (3 * math.pi / math.sqrt(6) / 2), indices.unbiased.cpk)
    assert.is_true(indices.cpk > 1.15 * indices.unbiased.cpk)
  end)

  it("of robust_design reads a shape of 4 as 4", function()
    local runs = {}
    for i = 1, 1000 do
      runs[i] = { machine = "A", lives = lt.weibull { shape = 4, scale = 1 }:sample { count = 5, seed = i } }
    end
    near(4, lt.robust_design { data = runs }.unbiased.life.shape, 0.05)
  end)
end)
