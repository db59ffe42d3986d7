-- How often each bound on repairable systems misses: lifetest repair_coverage.lua [PART...]
-- The histories are simulated here, one failure after another from Lua's own random numbers, and the true values come
-- from their formulas. docs/repairable-systems.md has the results.
local CONFIDENCE = 0.9

local function exponential_draw() return -math.log(1 - math.random()) end

local function weibull_draw(shape, scale) return scale * exponential_draw() ^ (1 / shape) end

-- The ages at repair of a power-law process whose mean by the age t is level * t^shape: up to an age, or a number.
local function power_law_system(level, shape, ends, count)
  local system, mean = { ends = ends }, exponential_draw()
  while count and #system < count or not count and (mean / level) ^ (1 / shape) < ends do
    system[#system + 1], mean = (mean / level) ^ (1 / shape), mean + exponential_draw()
  end
  system.ends = ends or system[#system]
  return system
end

local function fleet(size, system_of)
  local systems = {}
  for i = 1, size do
    systems[i] = system_of(i / size)
  end
  return systems
end

local function by_interval(system, intervals)
  local grouped = { counts = {} }
  for i = 1, intervals do
    grouped[i], grouped.counts[i] = i / intervals, 0
  end
  for _, age in ipairs(system) do
    grouped.counts[math.ceil(age * intervals)] = grouped.counts[math.ceil(age * intervals)] + 1
  end
  return grouped
end

-- Runs one case. `trial` reports each outcome as note(name, is_too_low, is_too_high), where "too low" says that the
-- truth lay below the lower bound. A test reports only whether it rejected.
local function study(title, samples, trial)
  local names, tallies = {}, {}
  local function note(name, is_below, is_above)
    if not tallies[name] then
      names[#names + 1], tallies[name] = name, { all = 0, below = 0, above = is_above ~= nil and 0 }
    end
    local tally = tallies[name]
    tally.all, tally.below = tally.all + 1, tally.below + (is_below and 1 or 0)
    tally.above = tally.above and tally.above + (is_above and 1 or 0)
  end
  math.randomseed(1)
  for sample = 1, samples do
    trial(note, sample)
  end
  for i, name in ipairs(names) do
    local tally = tallies[name]
    local above = tally.above and (" / %.1f"):format(100 * tally.above / tally.all) or ""
    names[i] = ("%s %.1f%s"):format(name, 100 * tally.below / tally.all, above)
  end
  print(("%s (%d): %s"):format(title, samples, table.concat(names, "; ")))
  io.stdout:flush()
end

local function judge(note, name, bounds, truth)
  note(name, truth < bounds.lower, truth > (bounds.upper or math.huge))
end

local parts = {}

local function power_law_trial(level, shape, systems_of, is_grouped)
  return function(note, seed)
    local systems = systems_of()
    local is_fitted, law = pcall(power_law, { data = repairs { systems = systems, grouped = is_grouped } })
    if not is_fitted then return end
    local age, to_come = law.longest_time, 0
    local truths = { shape = shape, scale = level ^ (-1 / shape), mtbf = age ^ (1 - shape) / (level * shape) }
    for _, name in ipairs { "shape", "scale", "mtbf" } do
      judge(note, name, law:interval { of = name, confidence = CONFIDENCE, resamples = 500, seed = seed }, truths[name])
    end
    for _, system in ipairs(systems) do
      local from = system.ends or 1
      to_come = to_come + #power_law_system(level * ((from + 0.5) ^ shape - from ^ shape), 1, 1)
    end
    judge(note, "forecast", law:forecast { horizon = 0.5, confidence = CONFIDENCE }, to_come)
  end
end

function parts.power_law()
  local function case(title, level, shape, size, system_of, is_grouped)
    study(title, 1000, power_law_trial(level, shape, function() return fleet(size, system_of) end, is_grouped))
  end
  case("one system, 10 repairs expected", 10, 0.6, 1, function() return power_law_system(10, 0.6, 1) end)
  case("one system, stopped at repair 5", 5, 0.6, 1, function() return power_law_system(5, 0.6, nil, 5) end)
  case("6 systems, unequal ends", 4, 1.5, 6, function(share) return power_law_system(4, 1.5, 0.3 + 0.7 * share) end)
  case("4 systems, each stopped at repair 4", 4, 1.5, 4, function() return power_law_system(4, 1.5, nil, 4) end)
  case("5 intervals", 20, 0.7, 1, function() return by_interval(power_law_system(20, 0.7, 1), 5) end, true)
end

function parts.tests()
  for _, case in ipairs { { 1, 15 }, { 6, 6 }, { 60, 1 } } do
    study(("%d systems at a steady rate, tests at 5%%"):format(case[1]), 1000, function(note)
      local systems = fleet(case[1], function(share) return power_law_system(case[2], 1, 0.3 + 0.7 * share) end)
      local is_fitted, law = pcall(power_law, { data = repairs(systems) })
      if not is_fitted then return end
      local tests = { law.trend.laplace, law.trend.mil_hdbk_189, law.goodness, law.equal_rates, law.equal_shapes }
      for i, name in ipairs { "Laplace", "MIL-HDBK-189", "Cramér-von Mises", "equal rates", "equal shapes" } do
        if tests[i] then note(name, tests[i].p_value < 0.05) end
      end
    end)
  end
end

-- Each system has its own level, with the mean 3 and a standard deviation of 71% of that.
local function varied_fleet(size, group)
  return fleet(size, function(share)
    local system = power_law_system(1.5 * (exponential_draw() + exponential_draw()), 1.3, 0.4 + 0.6 * share)
    system.group, system.costs = group, {}
    for i = 1, #system do
      system.costs[i] = exponential_draw()
    end
    return system
  end)
end

function parts.mcf()
  for _, size in ipairs { 5, 10, 30, 100 } do
    study(size .. " systems that differ", 4000, function(note)
      local systems = varied_fleet(size, "a")
      local data = repairs(table.move(varied_fleet(size, "b"), 1, size, size + 1, systems))
      local counted = mcf { data = data, of = "repairs", confidence = CONFIDENCE, ages = { 0.5 } }
      judge(note, "at 0.5", counted.groups.a:at(0.5), 3 * 0.5 ^ 1.3)
      judge(note, "at 0.9", counted.groups.a:at(0.9), 3 * 0.9 ^ 1.3)
      judge(note, "cost", mcf { data = data:group("a"), confidence = CONFIDENCE }:at(0.5), 3 * 0.5 ^ 1.3)
      local difference = counted:difference(0.5)
      if difference.lower then judge(note, "difference", difference, 0) end
      note("test at 5%", (counted.comparisons[1].p_value or 1) < 0.05)
    end)
  end
end

function parts.growth()
  local plan = growth_plan { initial_mtbf = 50, initial_time = 200, growth_rate = 0.3, goal = 150, required_mtbf = 110 }
  for _, case in ipairs { { plan.final_mtbf, plan.chance }, { 110, plan.consumer_risk } } do
    study(("growth to %.0f, stated to pass %.1f"):format(case[1], 100 * case[2]), 4000, function(note)
      local level = plan.test_time ^ 0.3 / (0.7 * case[1])
      local system = power_law_system(level, 0.7, plan.test_time)
      local bound = system[2]
        and power_law { data = repairs(system) }:interval { of = "mtbf", side = "lower", confidence = 0.8 }.lower
      note("passed", (bound or 0) >= 110)
    end)
  end
end

-- A fit to some units of a Weibull life with the shape 2.5 and the scale 1, which were watched up to 1.
local function weibull_fit(units)
  local failures = {}
  for _ = 1, units do
    local life = weibull_draw(2.5, 1)
    failures[#failures + 1] = life < 1 and life or nil
  end
  local survivors = units - #failures
  local data = life_data { failures = failures, suspensions = { survivors > 0 and { 1, count = survivors } or nil } }
  return fit { distribution = weibull, data = data }, survivors
end

local function true_cost_rate(age)
  local time_run, steps = 0, 400
  age = math.min(age, 4)
  for step = 1, steps do
    time_run = time_run + math.exp(-(age * (step - 0.5) / steps) ^ 2.5) * age / steps
  end
  return (5 - 4 * math.exp(-age ^ 2.5)) / time_run
end

function parts.replacement()
  local best_age = 0.3
  while true_cost_rate(best_age + 1e-4) < true_cost_rate(best_age) do
    best_age = best_age + 1e-4
  end
  study("replacement, from 20 units", 400, function(note, seed)
    local costs = { planned = 1, failure = 5 }
    local policy = replacement { life = weibull_fit(20), costs = costs, confidence = CONFIDENCE, seed = seed }
    local rate = true_cost_rate(policy.age)
    judge(note, "age", policy.uncertainty.age, best_age)
    judge(note, "cost rate", policy.uncertainty.cost_rate, rate)
    judge(note, "saving", policy.uncertainty.saving, 1 - rate / true_cost_rate(math.huge))
  end)
end

local function failures_within(horizon, age)
  local time, count = (age ^ 2.5 + exponential_draw()) ^ (1 / 2.5) - age, 0
  while time <= horizon do
    time, count = time + weibull_draw(2.5, 1), count + 1
  end
  return count
end

function parts.spares()
  study("spares at 90%, from 20 units", 1000, function(note, seed)
    local fitted, survivors = weibull_fit(20)
    local fields = { life = fitted, fleet = fitted.data, units = 50, horizon = 2, confidence = CONFIDENCE, seed = seed }
    local stock, need = spares(fields), 0
    for unit = 1, 50 + survivors do
      need = need + failures_within(2, unit > 50 and 1 or 0)
    end
    note("ran out", need > stock.count)
    note("without the fit's error", need > stock.count_if_known)
  end)
end

for _, name in ipairs(... and { ... } or { "power_law", "tests", "mcf", "growth", "replacement", "spares" }) do
  parts[name]()
end
