local lt = require "lifetest"
local support = require "support"
local near, refuses, contains = support.near, support.refuses, support.contains

local function exponential_fit(data) return lt.fit { distribution = lt.exponential, data = data } end

describe("late entry", function()
  local data = lt.life_data {
    failures = { 4, { 5, entry = 2 }, 8, { 9, entry = 6 } },
    suspensions = { { 7, entry = 3 }, { 10, entry = 1 } },
  }

  it(
    "counts only the time watched: the mean is that time over the failures",
    function() near((4 + 3 + 8 + 3 + 4 + 9) / 4, exponential_fit(data).life.mean) end
  )

  it("counts a unit at risk only from its entry: 5, 4, 3 and 2 at the failures", function()
    local estimate = lt.kaplan_meier { data = data }
    near(
      { 0.8, 0.6, 0.4, 0.2 },
      { estimate:reliability(4), estimate:reliability(5), estimate:reliability(8), estimate:reliability(9) }
    )
  end)

  it("must come before the unit's time", function()
    refuses(function() lt.life_data { failures = { { 4, entry = 4 } } } end, "failures[1].entry", "before")
  end)
end)

describe("fit_modes", function()
  local rows = {
    failures = { { 10, mode = "a" }, { 20, mode = "a" }, { 30, mode = "a" }, { 40, mode = "b" } },
    suspensions = { 100 },
  }

  it("gives each exponential mode the total time over its failures", function()
    local fitted = lt.fit_modes { distribution = lt.exponential, data = lt.life_data(rows) }
    near({ 200 / 3, 200, 50 }, { fitted.modes.a.life.mean, fitted:without("a").mean, fitted.life.mean }, 1e-7)
    near({ 0.75, 4 }, { fitted.rows[1].share, fitted.rows[1].gain }, 1e-6)
    -- The total rate is all that the profile depends on, so the interval is that of a plain fit.
    local whole, plain =
      fitted:interval { quantile = 0.1 }, exponential_fit(lt.life_data(rows)):interval { quantile = 0.1 }
    near({ plain.lower, plain.upper }, { whole.lower, whole.upper }, 1e-4)
  end)

  it("names a mode that cannot be fitted, and the way out", function()
    local data = lt.life_data { failures = rows.failures }
    refuses(function() lt.fit_modes { distribution = lt.weibull, data = data } end, 'mode "b"', "1 failure", "fixed")
    assert.equal(
      2,
      lt.fit_modes { distribution = lt.weibull, data = data, fixed = { b = { shape = 2 } } }.modes.b.life.shape
    )
  end)

  it(
    "is pointed to by a plain fit",
    function() contains(support.warnings(exponential_fit(lt.life_data(rows))), "fit_modes") end
  )
end)

describe("three groups, beside R's survreg, survdiff and survfit", function()
  local rows =
    { failures = {}, suspensions = { { 410, group = "a" }, { 700, group = "b", count = 2 }, { 500, group = "c" } } }
  local lives = { { "a", { 90, 190, 241, 349 } }, { "b", { 260, 410, 575, 630 } }, { "c", { 120, 330, 365 } } }
  for _, group in ipairs(lives) do
    for _, time in ipairs(group[2]) do
      table.insert(rows.failures, { time, group = group[1] })
    end
  end
  local data = lt.life_data(rows)

  it("have the same tests and ratios", function()
    local found = lt.compare_groups { distribution = lt.weibull, data = data }
    near(
      { 0.407146451847, 4.9631636353, 3.85240416781 },
      { found.common_shape.statistic, found.same_scale.statistic, found.log_rank.statistic },
      1e-6
    )
    near({ 2.19156536769, 1 / 1.30559317484 }, { found:ratio("b", "a").estimate, found:ratio("a", "c").estimate }, 1e-6)
    contains(tostring(found), "b lasts 2.19 times as long as a")
  end)

  it(
    "have the same median and bounds without a distribution",
    function() assert.same({ 365, 190, 630 }, { lt.kaplan_meier { data = data }:quantile(0.5) }) end
  )

  it("can be taken apart", function()
    assert.same({ 120, 330, 365 }, data:where { group = "c" }.failures)
    refuses(function() data:where { group = "d" } end, "a, b and c")
  end)
end)

describe("Turnbull's estimate", function()
  it("maximises p1^2 p2 (p1 + p2) at p1 = 2 / 3", function()
    local data = lt.life_data { intervals = { { 0, 1, count = 2 }, { 2, 3 }, { 0, 3 } } }
    near(1 / 3, lt.kaplan_meier { data = data }:reliability(1.5), 1e-6)
  end)
end)

describe("a forecast", function()
  local data = lt.life_data { failures = { 1, 2, 3, 4, 5 }, suspensions = { { 5, count = 97 } } }

  it("adds each unit's chance within the horizon and the warranty, for a mean of 100", function()
    local found =
      lt.forecast { fit = exponential_fit(data), horizon = 10, warranty = 12, shipments = { { at = 4, count = 50 } } }
    near(97 * (1 - math.exp(-0.07)) + 50 * (1 - math.exp(-0.06)), found.expected)
    assert.equal(10, #found.periods)
  end)

  it("has the binomial's bounds for a known life (R's qbinom), and wider ones for a fitted life #once", function()
    local known = lt.fit { distribution = lt.exponential, data = data, fixed = { mean = 100 } }
    local narrow, wide =
      lt.forecast { fit = known, horizon = 50 }, lt.forecast { fit = exponential_fit(data), horizon = 50 }
    assert.same({ 29, 48 }, { narrow.lower, narrow.upper })
    assert.is_true(wide.lower < 20 and wide.upper > 55)
  end)
end)
