local lt = require "lifetest"
local support = require "support"
local near, refuses = support.near, support.refuses

-- Every kind of result has warnings, text, JSON and its plots, and no field that the reference lacks.
local json = require "dkjson"

local function test_of_kind(comparison, kind)
  for _, row in ipairs(comparison.rows) do
    if row.kind == kind then return row.test end
  end
end

local function all_results()
  local life = lt.weibull { shape = 2, scale = 100 }
  local data = lt.life_data { failures = { 31, 47, 58, 72, 86, 104 }, suspensions = { 40, 120 } }
  local fitted = lt.fit { distribution = lt.weibull, data = data }
  local model = lt.accelerate {
    distribution = lt.weibull,
    laws = { temperature = lt.arrhenius },
    use = { temperature = lt.celsius(40) },
    levels = {
      { temperature = lt.celsius(80), data = data },
      { temperature = lt.celsius(120), data = lt.life_data { intervals = { { 0, 9 }, { 9, 15 }, { 15, 30 } } } },
    },
  }
  local pair =
    { h0 = lt.exponential { mean = 600 }, h1 = lt.exponential { mean = 100 }, producer_risk = 0.1, consumer_risk = 0.1 }
  local test, timed =
    lt.sequential(support.steel { max_units = 25 }), lt.prst(support.with(pair, { bounds = "handbook" }))
  local size = lt.optimal_size { life = fitted, costs = { time = 25, unit = 50, variance = 1 } }
  local design =
    lt.accelerated_plan { model = model, units = 50, test_time = 100, highest = { temperature = lt.celsius(120) } }
  local ways, chart =
    lt.compare_plans(support.with(pair, { costs = { unit = 5 }, stands = 2 })),
    lt.control_chart { life = life, units = 2, false_alarm = 0.1 }
  local card = test_of_kind(ways, "scorecard")
  local proof = lt.demonstration { reliability = 0.9, time = 5, confidence = 0.9 }
  local set = lt.any_of { distribution = lt.weibull, mean = 1, shape = { 2, 2.2 } }
  local of_sets = { h0 = life, h1 = set, producer_risk = 0.1, consumer_risk = 0.1 }
  -- Some plots are only for sets of lives, for two stresses, or for a prior.
  local prior = { shape = { 1, 4 }, quantile = { p = 0.1, life = { 5, 500 } } }
  local with_sets = {
    fit = function() return lt.fit { distribution = lt.weibull, data = data, prior = prior } end,
    acceleration = function()
      local laws, use = { load = lt.basquin { exponent = { 1, 3 } } }, { load = 1 }
      local levels = { { load = 2, data = data } }
      return lt.accelerate { distribution = lt.weibull, laws = laws, use = use, levels = levels, prior = prior }
    end,
    sequential = lt.sequential,
    accelerated_plan = function()
      local law = lt.inverse_power { exponent = 1 }
      local two = lt.accelerate { life = life, laws = { a = law, b = law }, use = { a = 1, b = 1 } }
      return lt.accelerated_plan { model = two, units = 50, test_time = 20, highest = { a = 3, b = 3 } }
    end,
    plan_comparison = function(fields)
      return lt.compare_plans(support.with(fields, { costs = { unit = 5 }, stands = 1 }))
    end,
  }
  local readings = lt.read_measurements {
    text = "hours,A,B,C,D,E\n0,0.1,-0.2,0,0.3,0.1\n10,1.2,0.7,1.4,1.1,0.9\n"
      .. "20,2.1,1.8,2.9,2.2,1.9\n30,3.3,2.5,4.1,2.9,3\n",
  }
  local aged = {}
  for i, value in ipairs { 9.9, 10.2, 9.1, 8.8, 8.2, 7.9, 7.1, 6.8, 4.2, 3.7 } do
    aged[i] = { time = (i + 1) // 2 - (i > 6 and 3 or 1), value = value, load = i > 6 and 2 or 1 }
  end
  local destroyed = lt.degradation {
    data = lt.measurements(aged),
    threshold = 5,
    model = "destructive",
    laws = { load = lt.inverse_power },
    use = { load = 1 },
  }
  local by_wear = lt.degradation_plan {
    paths = { slope = 0.1, slope_sd = 0.015, error_sd = 0.1 },
    threshold = 20,
    reliability = 0.9,
    time = 120,
    confidence = 0.9,
    costs = { unit = 10, time = 1 },
    deadline = 31,
    inspect_every = 10,
  }
  local labelled = lt.life_data {
    failures = {
      { 13, mode = "a", group = "x" },
      { 65, mode = "a", group = "y" },
      { 173, mode = "a", group = "x" },
      { 181, mode = "b", group = "y" },
      { 245, mode = "b", group = "x" },
      { 293, mode = "b", group = "y" },
    },
  }
  local repaired = lt.repairs {
    { 12, 41, 53, ends = 60, group = "x" },
    { 9, 38, ends = 45, group = "x" },
    { 31, ends = 60, group = "y" },
    { 22, 47, ends = 52, group = "y" },
  }
  local by_age, trend = lt.mcf { data = repaired }, lt.power_law { data = repaired, bounds = { method = "fisher" } }
  local beside = lt.versus { ratio = 0.3, shape = 3, producer_risk = 0.1, consumer_risk = 0.1 }
  return {
    lt.fit_modes { distribution = lt.weibull, data = labelled, bounds = { method = "fisher" } },
    lt.compare_groups { distribution = lt.weibull, data = labelled },
    lt.forecast { fit = fitted, horizon = 3 },
    beside,
    beside:observe { reference = 10, new = 9 },
    life,
    life:order_statistic { rank = 1, units = 2 },
    data,
    fitted,
    fitted:percentiles { 0.1 },
    lt.mtbf { data = data },
    lt.assess { fit = fitted, time = 10 },
    fitted:interval { quantile = 0.1 },
    lt.compare_fits { data = data },
    lt.kaplan_meier { data = data },
    lt.celsius(5),
    lt.arrhenius { activation_energy = 1 },
    model,
    test,
    test:observe(2e6),
    test:next_failure(),
    test:status(data),
    test:performance(life),
    timed,
    timed:performance(pair.h0),
    timed:status(data),
    size,
    size:at(5),
    proof,
    proof:status(data),
    lt.assurance { test = proof, known = life },
    lt.fit_rate { units = 77, time = 1000, failures = 0 },
    set,
    lt.test_run { test = timed, stands = 2 }:record { "start A B", "advance 50", "failed A" },
    lt.precision_size { life = life, precision = 2 },
    design,
    design:simulate { runs = 10 },
    ways,
    ways.rows[#ways.rows],
    test_of_kind(ways, "side_by_side"),
    card,
    card:performance(pair.h0),
    card:status(lt.life_data { failures = { 31 } }),
    lt.protocol { test = card },
    lt.examine_data { text = "Hours,Status\n31,Failed\n47,Running\n" },
    lt.capability { life = life, units = 5, lower = 5 },
    chart,
    chart:observe { 1, 90 },
    lt.weibull_from_stress { matrix = { { 2, 1 }, { 1, 3 } }, units = 5 },
    lt.stress_strength { stress = life, strength = pair.h0 },
    lt.robust_design { data = { { a = 1, lives = { 1, 2 } }, { a = 2, lives = { 2, 3 } } } },
    readings,
    destroyed,
    destroyed.comparison,
    destroyed:stress_for { life = 4 },
    by_wear,
    by_wear:status(readings),
    repaired,
    by_age,
    by_age:at(40),
    trend,
    trend:forecast { horizon = 10 },
    lt.growth_plan { initial_mtbf = 40, initial_time = 500, growth_rate = 0.35, goal = 100 },
    lt.replacement { life = life, costs = { planned = 1, failure = 5 } },
    lt.spares { life = life, units = 5, horizon = 200 },
    life:plot(),
    lt.plan "Empty" {},
  }, function(class) return with_sets[class](of_sets) end
end

local function is_well_formed(xml)
  local folder = support.folder { ["plot.svg"] = xml }
  return support.shell("python3 -c 'import xml.dom.minidom as m; m.parse(\"plot.svg\")'", folder).status == 0
end

describe("every result", function()
  local results, for_sets = all_results()
  local reference = support.reference()

  it("that the reference lists is tried here", function()
    local is_tried = { result = true } -- that entry is what all results share
    for _, result in ipairs(results) do
      is_tried[getmetatable(result).class_name] = true
    end
    for class in reference:gmatch("\n### Result: (%S+)") do
      assert(is_tried[class], "no result of the class " .. class .. " is tried")
    end
  end)

  for _, result in ipairs(results) do
    local class = getmetatable(result).class_name
    local section = assert(
      reference:match("\n### Result: " .. class .. "\n(.-)\n##")
        or reference:match("\n### Result: " .. class .. "\n(.*)"),
      class
    )

    it("is documented, and has text and JSON: " .. class, function()
      assert.is_table(result.warnings)
      support.lacks(tostring(result), "table: ", "nil", "NaN")
      assert.is_table(json.decode(result:json()).warnings)
      for field in pairs(result) do
        if type(field) == "string" and field ~= "warnings" then support.contains(section, "| `" .. field .. "` |") end
      end
      for method in pairs(getmetatable(result).methods) do
        assert(
          reference:find("`" .. class .. ":" .. method, 1, true) or reference:find("`result:" .. method, 1, true),
          method
        )
      end
    end)

    for kind in (section:match("\nPlots: (.-)%.") or ""):gmatch("[%l_]+") do
      local needs_sets = kind == "levels"
        or kind:find("prior")
        or kind == "risks" and class ~= "versus"
        or kind == "size" and class == "plan_comparison"
      it("draws its plot " .. kind .. ": " .. class .. (needs_sets and " #once" or ""), function()
        local plot = (needs_sets and for_sets(class) or result):plot(kind)
        assert.is_true(is_well_formed(plot:svg()))
        support.lacks(plot:svg():lower(), "nan", "inf ")
        support.contains(tostring(plot), plot.title, plot.x.label, "+-")
      end)
    end
  end
end)

describe("a plot", function()
  it("puts the sequential path at the log ratios, and probability paper at the median ranks", function()
    local test = lt.sequential(support.steel())
    local step = test:observe(2e6)
    assert.same({ step.log_ratio }, test:plot().series[6].y)
    assert.same({ step.chart.statistic }, test:plot("chart").series[6].y)
    near({ 0.7 / 2.4, 1.7 / 2.4 }, lt.life_data { failures = { 9, 4 } }:plot().series[1].y)
  end)

  it("puts inspection data at Turnbull's estimate, here the shares failed", function()
    local data =
      lt.life_data { intervals = { { 0, 5, count = 2 }, { 5, 9, count = 3 } }, suspensions = { { 9, count = 5 } } }
    near({ 0.2, 0.5 }, data:plot().series[1].y, 1e-6)
  end)

  it("has round ticks, and thins many points", function()
    local life = lt.weibull { shape = 2, scale = 1000 }
    support.contains(life:plot():svg(), ">500<", ">2,000<", ">40%<")
    assert.is_true(#lt.life_data { failures = life:sample { count = 200000 } }:plot():svg() < 60000)
  end)

  it("overlays results, each in a style of its own", function()
    local one, other = lt.exponential { mean = 1 }, lt.weibull { shape = 1, scale = 1 }
    local plot = lt.overlay { one, other, names = { "<one>", "other" } }
    assert.same({ one:plot().series[1].y, 1, 2 }, { plot.series[1].y, plot.series[1].style, plot.series[2].style })
    support.contains(plot:svg(), "&lt;one&gt;")
    support.contains(tostring(plot), "*+*+") -- lines that coincide take turns
    refuses(function() lt.overlay { one:plot("hazard"), other:plot() } end, "failure rate")
  end)

  it("has a fit's own bounds as its band, its estimates, and its suspensions", function()
    local data = lt.life_data { failures = { 3, 5, 9, 12 }, suspensions = { 7 } }
    local fitted =
      lt.fit { distribution = lt.weibull, data = data, bounds = { confidence = 0.8, method = "likelihood" } }
    local band = fitted:plot("reliability").series[2]
    near(fitted:interval { reliability_at = band.x[20], confidence = 0.8 }.lower, band.y2[20])
    support.contains(fitted:plot():svg(), "4 of 5 failed", "suspensions", ">B10<", "63.2%", "80% confidence")
    support.contains(lt.compare_fits { data = data }:plot():svg(), "Not drawn", ">inverse Weibull<")
  end)

  it("names the plots there are", function()
    refuses(function() lt.exponential { mean = 1 }:plot("cost") end, "reliability, density, hazard and probability")
    refuses(function() lt.celsius(5):plot() end, "has no plot")
  end)
end)
