-- For exponential lives, ln(mean) at a level has the variance 1 / failures, which gives the plans in closed form.
local lt = require "lifetest"
local support = require "support"
local near, with = support.near, support.with

local function model_of(life, laws, use) return lt.accelerate { life = life, laws = laws, use = use } end
local ONE = model_of(lt.exponential { mean = 1000 }, { s = lt.log_linear { coefficient = -4 } }, { s = 0 })
local WEIBULL = model_of(
  lt.weibull { shape = 2, scale = 9000 },
  { t = lt.arrhenius { activation_energy = 0.6 } },
  { t = lt.celsius(40) }
)
local HOT = { model = WEIBULL, highest = { t = lt.celsius(110) } }

local function failing(s, time) return 1 - math.exp(-time / 1000 * math.exp(4 * s)) end

describe("an accelerated plan", function()
  it("shares units among candidates as Elfving's theorem says", function()
    local plan = lt.accelerated_plan {
      model = ONE,
      units = 100,
      test_time = 50,
      design = { candidates = { { s = 0.5 }, { s = 0.9 }, { s = 1 } } },
    }
    local low, high = 2 / failing(0.5, 50) ^ 0.5, 1 / failing(1, 50) ^ 0.5
    near(
      { low / (low + high), (low + high) / 10, 1 },
      { plan.levels[1].share, plan.standard_error, plan.levels[2].s },
      1e-5
    )
    near((1 - failing(0.5, 50)) ^ plan.levels[1].units, plan.no_failure[1])
  end)

  it("raises the stress when Miller and Nelson's variance is least", function()
    local plan = lt.accelerated_plan {
      model = ONE,
      units = 100,
      test_time = 150,
      design = "step",
      lowest = { s = 0.5 },
      highest = { s = 1 },
    }
    local least, best = math.huge, nil
    for time = 1, 149.9, 0.01 do
      local variance = (4 / failing(0.5, time) + 1 / ((1 - failing(0.5, time)) * failing(1, 150 - time))) / 100
      if variance < least then
        least, best = variance, time
      end
    end
    near({ least ^ 0.5, best }, { plan.standard_error, plan.change_time }, 1e-3)
    near(plan.standard_error, plan:simulate { runs = 400 }.standard_error, 0.15)
  end)

  it("splits its levels for two stresses at no loss, and its compromise can test the model", function()
    local laws = { a = lt.log_linear { coefficient = -1 }, b = lt.log_linear { coefficient = -3 } }
    for design, count in pairs { optimum = 3, compromise = 5 } do
      local fields = { units = 400, test_time = 50, design = design }
      local two = lt.accelerated_plan(
        with(fields, { model = model_of(ONE.life, laws, { a = 0, b = 0 }), highest = { a = 1, b = 1 } })
      )
      near(
        lt.accelerated_plan(with(fields, { model = ONE, highest = { s = 1 } })).standard_error,
        two.standard_error,
        1e-6
      )
      assert.equal(count, #two.levels)
      near(two.standard_error, two:simulate { runs = 500 }.standard_error, 0.12)
    end
  end)

  it("aims at a reliability as at its quantile", function()
    local fields = with(HOT, { units = 60, test_time = 500 })
    local plan = lt.accelerated_plan(with(fields, { reliability_at = 900 }))
    near(lt.accelerated_plan(with(fields, { quantile = 1 - math.exp(-0.01) })).standard_error, plan.standard_error)
    near(math.exp(-0.01 * plan.precision ^ 2), plan.reliability.lower)
  end)

  it("shows at each wrong guess what that model gives for its levels", function()
    local plan = lt.accelerated_plan(
      with(HOT, { units = 60, test_time = 500, uncertainty = { activation_energy = { 0.4, 0.7 }, shape = { 1.5, 3 } } })
    )
    assert.equal(4, #plan.sensitivity)
    for _, row in ipairs(plan.sensitivity) do
      local truth = model_of(
        WEIBULL.life:with { shape = row.values.shape },
        { t = lt.arrhenius { activation_energy = row.values.activation_energy } },
        WEIBULL.use
      )
      local same = lt.accelerated_plan { model = truth, test_time = 500, design = plan.levels }
      near({ same.precision, same.chance_of_empty_level }, { row.precision, row.chance_of_empty_level })
    end
    support.contains(support.warnings(plan), "yields no failure")
  end)

  it("finds a test time that no other beats by more than a unit", function()
    local fields = with(HOT, { precision = 1.6, costs = { unit = 100, time = 5 }, design = "optimum" })
    local plan = lt.accelerated_plan(fields)
    assert.is_true(plan.precision <= 1.6)
    for _, factor in ipairs { 0.5, 0.8, 1.25, 2 } do
      assert.is_true(lt.accelerated_plan(with(fields, { test_time = factor * plan.test_time })).cost > plan.cost - 100)
    end
  end)

  it("is the same for a duty cycle that is constant", function()
    local cycle = model_of(
      ONE.life,
      { s = lt.log_linear { coefficient = -4 } },
      { { duration = 1, s = 0 }, repeats = true }
    )
    local fields = { units = 50, test_time = 50, highest = { s = 1 } }
    near(
      lt.accelerated_plan(with(fields, { model = ONE })).standard_error,
      lt.accelerated_plan(with(fields, { model = cycle })).standard_error,
      1e-5
    )
  end)
end)

describe("precision_size for a gamma", function()
  it("inverts its information, which at shape 1 is ((1, 1), (1, pi^2 / 6)) in ln scale and shape", function()
    local function log_b10(shape) return math.log(lt.gamma { shape = shape, scale = 1 }:quantile(0.1)) end
    local slope, trigamma = (log_b10(1.0001) - log_b10(0.9999)) / 2e-4, math.pi ^ 2 / 6
    local variance = (trigamma - 2 * slope + slope ^ 2) / (trigamma - 1)
    near(
      variance * (1.959964 / math.log(1.3)) ^ 2,
      lt.precision_size { life = lt.gamma { shape = 1, scale = 70 }, precision = 1.3 }.exact_units,
      1e-5
    )
  end)
end)
