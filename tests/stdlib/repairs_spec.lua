local lt = require "lifetest"
local support = require "support"
local near, refuses, contains = support.near, support.refuses, support.contains

local function read(text, options) return lt.read_repairs({ text = text }, options) end

local function has_warning(result, code) contains(table.concat(result.warning_codes, " "), code) end

describe("repairs", function()
  it("takes one system or many, listed or named", function()
    local one = lt.repairs { 5, 9, ends = 12 }
    assert.same({ 1, 2, 12, 0 }, { one.systems, one.repairs, one.greatest_age, one.stopped_at_repair })
    local many = lt.repairs { systems = { { ages = { 5, 9 }, counts = { 1, 2 }, ends = 9 }, { ends = 20 } } }
    assert.same(
      { 2, 3, 29, 1, {} },
      { many.systems, many.repairs, many.total_time, many.stopped_at_repair, many.warnings }
    )
  end)

  it("ends a system that has no end at its last repair, and warns", function()
    local data = lt.repairs { { 9, 5 }, { 3, ends = 7 } }
    assert.same({ 16, 1 }, { data.total_time, data.stopped_at_repair })
    has_warning(lt.mcf { data = data }, "no_end")
    has_warning(lt.power_law { data = data }, "no_end")
  end)

  it("refuses histories that cannot be", function()
    refuses(function() lt.repairs { 5, 19, ends = 12 } end, "a repair at 19, after its end at 12")
    refuses(function() lt.repairs { {} } end, "system 1")
    refuses(function() lt.repairs { 5, 9, counts = { 1 } } end, "1 counts for 2 ages")
    refuses(function() lt.repairs { { 1, system = "A" }, { 2, system = "A" } } end, "another system has the name")
    refuses(function() lt.repairs { { 1, group = "a" }, { 2 } } end, "every system a group")
    refuses(function() lt.repairs { { 1, costs = { 4 } }, { 2 } } end, "another system has costs")
    refuses(function() lt.repairs { 5, 5, counts = { 1, 1 }, grouped = true } end, "not after 5")
    refuses(function() lt.mcf { data = lt.life_data { failures = { 1 } } } end, "which system")
  end)
end)

describe("read_repairs", function()
  local FILE = "Pump,Hours,Event\nA,120,Repair\nB,450,End\nA,500,End\nA,310,Repair\n"

  it("finds the columns, in any order of the rows", function()
    local data = read(FILE)
    assert.same({ 2, 2, 950, "hours" }, { data.systems, data.repairs, data.total_time, data.source.time_unit })
    near(0.5, lt.mcf { data = data }:at(200).estimate)
  end)

  it("reads decimal commas, numbered systems, costs and groups", function()
    local data = read("system;lot;km;failed;cost\n7;x;1,5;1;20,5\n7;x;3;0;\n8;y;2,5;0;0\n", { cost = "cost" })
    assert.same(
      { 2, 1, 20.5, 5.5, { "x", "y" } },
      { data.systems, data.repairs, data.cost, data.total_time, data.groups }
    )
  end)

  it("reads columns in memory", function()
    local columns = { { title = "unit", values = { 11, 11, 12 } }, { title = "age", values = { 2.5, 40, 30 } } }
    columns[3] = { title = "censored", values = { false, true, true } }
    local data = lt.read_repairs(columns)
    assert.same({ 2, 1, 70 }, { data.systems, data.repairs, data.total_time })
  end)

  it("asks where the file does not say", function()
    local coded = "unit,hours,status\nA,1,7\nA,2,7\nA,5,9\n"
    refuses(function() read(coded) end, "mean a repair")
    assert.equal(2, read(coded, { repair = 7 }).repairs)
    refuses(function() read("hours\n30\n10\n50\n") end, "times between repairs")
    assert.equal(90, read("hours\n30\n10\n50\n", { between = true }).greatest_age)
    assert.equal(99, read("hours\n10\n50\n", { ends = 99 }).greatest_age)
    local counted = "hours,failures\n100,6\n200,4\n300,3\n"
    assert.equal("counts_by_interval", lt.examine_repairs({ text = counted }).doubts[1].code)
    assert.same({}, read(counted, { grouped = true }).warnings)
  end)

  it("names the row of a fault", function()
    refuses(function() read(FILE .. "B,470,Repair\n") end, "row 6", "after its end at 450")
    refuses(function() read(FILE .. "B,470,End\n") end, "row 6", "two ends")
    refuses(function() read(FILE .. ",470,Repair\n", { system = "Pump" }) end, "row 6", "empty")
    refuses(function() read(FILE .. "B,4x,Repair\n") end, "row 6", "not a number")
    refuses(function() read(FILE .. "B,-4,Repair\n") end, "row 6", "at least 0")
    refuses(function() read(FILE, { repair = "fixed" }) end, "no row has a value that repair lists")
  end)

  it("is what the program does with such a file", function()
    local folder = support.folder { ["pumps.csv"] = FILE .. "B,200,Repair\nC,90,Repair\nC,300,End\n" }
    contains(
      support.succeeds("lifetest pumps.csv --set horizon=100", folder),
      "4 repairs of 3 systems",
      "In the next 100"
    )
    contains(support.succeeds("lifetest pumps.csv --plan", folder), 'repairs = read_repairs("pumps.csv")')
    local as_lives = support.shell("lifetest pumps.csv --set analysis=lives --set failed=Repair", folder)
    contains(as_lives.out, "4 failures")
    contains(support.shell("lifetest pumps.csv --set analysis=repairs --set use=3", folder).err, "no option 'use'")
  end)
end)

-- Systems with ties, costs and unequal ends.
local function random_systems(count, seed)
  math.randomseed(seed)
  local systems = {}
  for i = 1, count do
    local system = { ends = math.random(5, 30), costs = {}, group = i % 2 }
    for j = 1, math.random(0, 6) do
      system[j], system.costs[j] = math.random(system.ends), math.random(50)
    end
    systems[i] = system
  end
  return systems
end

-- Lawless and Nadeau's definition, summed age by age for whole ages.
local function by_definition(systems, last_age)
  local estimate, residuals, variance = 0, {}, 0
  for age = 1, last_age do
    local costs, watched, total = {}, 0, 0
    for i, system in ipairs(systems) do
      costs[i] = system.ends >= age and 0 or nil
      for j, at in ipairs(system) do
        costs[i] = at == age and costs[i] + system.costs[j] or costs[i]
      end
      watched, total = watched + (costs[i] and 1 or 0), total + (costs[i] or 0)
    end
    estimate = estimate + total / watched
    for i, cost in pairs(costs) do
      residuals[i] = (residuals[i] or 0) + (cost - total / watched) / watched
    end
  end
  for _, residual in pairs(residuals) do
    variance = variance + residual ^ 2
  end
  return { estimate, math.sqrt(variance) }
end

-- The ages are counted on a calendar: 2024 is a leap year, so 1 March is 60 days after 1 January.
describe("read_repairs with dates", function()
  local text = "System,In service,Repair date\nA,2024-01-01,2024-01-11\nA,,2024-03-01\nB,2024-02-01,2024-02-06\n"

  it("counts the days from each system's start, up to as_of", function()
    local data = read(text .. "C,2024-03-01,\n", { as_of = "2024-03-31" })
    assert.same({ { 10, 60, 5 }, { 90, 59, 30 } }, { data._histories.ages, data._histories.ends })
    assert.equal("days", data.source.time_unit)
  end)

  it("takes one start for all, rows that end a system, and costs", function()
    local ended = "Pump,Date,Event,Cost\nA,13/01/2024,repair,70\nA,01/02/2024,end,\n"
    local data = read(ended, { started = "2024-01-01", cost = "Cost" })
    assert.same({ { 12 }, 31, 70 }, { data._histories.ages, data.total_time, data.cost })
  end)

  it("asks for what is missing, and refuses dates that contradict each other", function()
    local function message(...) return tostring(select(2, pcall(read, ...))) end
    contains(message(text), "until when")
    contains(message("System,Repair date\nA,2024-01-11\nA,2024-03-01\n"), "put into service")
    contains(message(text, { as_of = "2024-02-15" }), "after as_of")
    contains(message(text .. "B,2024-02-02,2024-02-09\n"), "two dates of start")
    contains(message(text .. "B,2024-02-01,2024-01-09\n"), "before the system's start")
    contains(message(text .. "B,2024-02-01,soon\n"), "not a date")
  end)
end)

describe("mcf", function()
  it("agrees with its definition", function()
    for seed = 1, 10 do
      local systems = random_systems(12, seed)
      local curve = lt.mcf { data = lt.repairs(systems) }
      for _, age in ipairs { 5, 12, curve.data.greatest_age } do
        near(by_definition(systems, age), { curve:at(age).estimate, curve:at(age).standard_error }, 1e-10)
      end
    end
  end)

  it("is a mean with Student's bounds, where all are watched equally long", function()
    -- The counts 1, 2 and 6 have the mean 3 and the variance 7. Student's t for 2 degrees at 97.5% is 4.302653.
    local data = lt.repairs { { 1, ends = 9 }, { 2, 3, ends = 9 }, { 4, counts = { 6 }, ends = 9 } }
    local point, factor = lt.mcf { data = data }:at(9), math.exp(4.302653 * math.sqrt(7 / 3) / 3)
    near({ 3, 3 / factor, 3 * factor }, { point.estimate, point.lower, point.upper }, 1e-6)
  end)

  it("compares two groups as Welch's test does, where all are watched equally long", function()
    -- The statistic, the p-value and the interval are those of R's t.test(c(4, 6, 11), c(1, 2, 3)).
    local systems = {}
    for i, count in ipairs { 1, 2, 3, 4, 6, 11 } do
      systems[i] = { i, counts = { count }, ends = 9, group = i > 3 and "b" or "a" }
    end
    local curve = lt.mcf { data = lt.repairs(systems) }
    local difference, test = curve:difference(9), curve.comparisons[1]
    near(
      { 5, 2.3146, 0.12977, -3.2077, 13.208 },
      { difference.estimate, test.statistic, test.p_value, difference.lower, difference.upper },
      1e-4
    )
    near(-5, curve:difference(9, "a").estimate)
  end)

  it("gives no bounds for one system, and no estimate beyond the data", function()
    local curve = lt.mcf { data = lt.repairs { 1, 2, ends = 3 } }
    assert.same({ 2 }, { curve:at(3).estimate, curve:at(3).upper })
    has_warning(curve, "one_system")
    refuses(function() curve:at(4) end, "beyond 3")
  end)
end)

describe("power_law", function()
  local AGES = { 3, 11, 26, 48, 90, 135, 220, 310, 470, 690 }

  local function fitted(ends, more)
    return lt.power_law(support.with({ data = lt.repairs { ages = AGES, ends = ends } }, more or {}))
  end

  local function log_ratios(ends)
    local sum = 0
    for _, age in ipairs(AGES) do
      sum = sum + math.log(ends / age)
    end
    return sum
  end

  it("has Crow's closed forms for one system", function()
    for ends, before_end in pairs { [800] = 10, [690] = 9 } do
      local law, sum = fitted(ends), log_ratios(ends)
      near({ 10 / sum, (before_end - 1) / sum, ends * sum / 100 }, { law.shape, law.unbiased_shape, law.mtbf }, 1e-10)
      near({ 2 * sum, 2 * before_end }, { law.trend.mil_hdbk_189.statistic, law.trend.mil_hdbk_189.degrees })
      near(law.shape ^ 2 / 10, law.covariance.shape.shape, 1e-5)
      assert.same({ "improving", true }, { law.trend.direction, law.trend.is_clear })
    end
    near((2003 - 4000) / (800 * math.sqrt(10 / 12)), fitted(800).trend.laplace.statistic)
    contains(tostring(fitted(800)), "Things are getting better")
  end)

  it("has Crow's exact bounds", function()
    -- The factors come from tests/oracles/crow.R, which uses Bessel functions and numerical integration.
    for ends, factors in pairs { [800] = { 0.47578886, 2.57478565 }, [690] = { 0.58828418, 2.76970981 } } do
      local bounds = fitted(ends):interval { of = "mtbf", confidence = 0.9 }
      near(factors, { bounds.lower / bounds.estimate, bounds.upper / bounds.estimate }, 1e-6)
      assert.is_true(bounds.exact)
    end
    -- The chi-square with 20 degrees has 5% below 10.85081 and 5% above 31.41043.
    local shape, twice = fitted(800):interval { of = "shape", confidence = 0.9 }, 2 * log_ratios(800)
    near({ 10.85081 / twice, 31.41043 / twice }, { shape.lower, shape.upper }, 1e-6)
  end)

  it("is the usual MTBF if the shape is held at 1", function()
    local law = fitted(800, { fixed = { shape = 1 } })
    local bounds = law:interval { of = "mtbf", confidence = 0.9 }
    near({ 80, 1600 / 33.92444, 1600 / 10.85081 }, { law.mtbf, bounds.lower, bounds.upper }, 1e-6) -- 22 and 20 degrees
    near(5, law:forecast { horizon = 400 }.expected)
    has_warning(law, "poor_fit")
  end)

  it("fits counts by interval", function()
    -- With ends at 1, 2 and 4, these counts are exactly 3 t^2.
    local law = lt.power_law { data = lt.repairs { 1, 2, 4, counts = { 3, 9, 36 }, grouped = true } }
    near({ 2, 3, 1 / 24 }, { law.shape, law.lambda, law.mtbf }, 1e-9)
    near(27, law:interval { of = "repairs", age = 3, method = "fisher" }.estimate, 1e-9)
    near(3 * (25 - 16), law:forecast { horizon = 1 }.expected, 1e-9)
    assert.is_nil(law.unbiased_shape)
  end)

  it("puts likelihood bounds where the likelihood has fallen far enough", function()
    local systems = { { 2, 7, 9, ends = 10 }, { 4, 5, ends = 6 }, { 8, 13, 14, ends = 14 }, { ends = 3 } }
    local law = lt.power_law { data = lt.repairs(systems) }
    local function log_likelihood(shape, mtbf)
      local level, sum = 14 ^ (1 - shape) / (shape * mtbf), 0
      for _, system in ipairs(systems) do
        sum = sum - level * system.ends ^ shape
        for _, age in ipairs(system) do
          sum = sum + math.log(level * shape * age ^ (shape - 1))
        end
      end
      return sum
    end
    near(log_likelihood(law.shape, law.mtbf), law.log_likelihood, 1e-10)
    local bounds = law:interval { of = "mtbf", method = "likelihood" }
    for _, mtbf in ipairs { bounds.lower, bounds.upper } do
      local best = -math.huge
      for shape = 0.3, 6, 0.002 do
        best = math.max(best, log_likelihood(shape, mtbf))
      end
      near(3.841459 / 2, law.log_likelihood - best, 1e-4)
    end
    assert.is_false(law:interval({ of = "mtbf", resamples = 200 }).exact)
  end)

  it("has the statistic of Cramér-von Mises", function()
    local law, sum = fitted(800), 1 / 120
    for i, age in ipairs(AGES) do
      sum = sum + ((age / 800) ^ law.unbiased_shape - (2 * i - 1) / 20) ^ 2
    end
    near(sum, law.goodness.statistic)
    local in_a_burst = { 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, ends = 100 }
    has_warning(lt.power_law { data = lt.repairs(in_a_burst) }, "poor_fit")
  end)

  it("warns when the systems differ", function()
    local function data(count)
      return lt.repairs { { ages = AGES, ends = 800 }, { 40, counts = { count }, ends = 800 } }
    end
    has_warning(lt.power_law { data = data(1) }, "systems_differ")
    assert.is_true(lt.power_law({ data = data(9) }).equal_rates.p_value > 0.5)
    local late = { 600, 650, 690, 720, 740, 760, 775, 790, ends = 800 }
    has_warning(lt.power_law { data = lt.repairs { { ages = AGES, ends = 800 }, late } }, "trends_differ")
  end)

  it("refuses data that show no trend at all", function()
    local function fitting(system)
      return function() lt.power_law { data = lt.repairs(system) } end
    end
    refuses(fitting { 5, ends = 9 }, "a single failure")
    refuses(fitting { ends = 9 }, "no repair")
    refuses(fitting { 0, 5, ends = 9 }, "age 0")
    refuses(fitting { 9, 9, ends = 9 }, "no estimate")
    refuses(fitting { 1, 2, counts = { 4, 0 }, grouped = true }, "no estimate")
    refuses(fitting { 1, 2, counts = { 0, 4 }, grouped = true }, "no estimate")
    refuses(fitting { 5, counts = { 4 }, grouped = true }, "no estimate")
    refuses(fitting { 1, 2, counts = { 1.5, 1 }, ends = 3 }, "whole numbers")
  end)
end)
