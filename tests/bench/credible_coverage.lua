-- How often credible bounds miss, when the true parameters are drawn from the prior. Each side of a 90% interval should
-- miss 5% of the time, whatever the censoring. The lives are drawn here, and not by the library.
-- Run it with: lifetest tests/bench/credible_coverage.lua --set trials=1000
local TRIALS, TAIL = param("trials", 1000), 0.05

local function from_range(range)
  local normal = math.sqrt(-2 * math.log(1 - math.random())) * math.cos(2 * math.pi * math.random())
  return math.sqrt(range[1] * range[2]) * (range[2] / range[1]) ^ (normal / 2 / 2.5758293)
end

local function sample(shape, b10, units, stopped)
  local failures = {}
  for _ = 1, units do
    local time = b10 * (math.log(1 - math.random()) / math.log(0.9)) ^ (1 / shape)
    if time < stopped then failures[#failures + 1] = time end
  end
  return life_data { failures = failures, units = units, stopped_at = #failures < units and stopped or nil }
end

local SHAPE, B10, ENERGY = { 0.8, 5 }, { 200, 5000 }, { 0.4, 1 }

local function one_sample()
  local shape, b10 = from_range(SHAPE), from_range(B10)
  local prior = { shape = SHAPE, quantile = { p = 0.1, life = B10 } }
  return fit { distribution = weibull, data = sample(shape, b10, 12, 1500), prior = prior }, b10, "shape", shape
end

local function two_levels()
  local shape, b10, energy, levels = from_range(SHAPE), from_range(B10), from_range(ENERGY), {}
  for i, degrees in ipairs { 80, 110 } do
    local factor = math.exp(energy / 8.617333262e-5 * (1 / 323.15 - 1 / (degrees + 273.15)))
    levels[i] = { temperature = celsius(degrees), data = sample(shape, b10 / factor, 5, 150) }
  end
  local model = accelerate {
    distribution = weibull,
    laws = { temperature = arrhenius },
    use = { temperature = celsius(50) },
    levels = levels,
    prior = { shape = SHAPE, quantile = { p = 0.1, life = B10 }, activation_energy = ENERGY },
  }
  return model, b10, "activation_energy", energy
end

local function study(title, trial)
  local counts, other = { 0, 0, 0, 0, 0 }, nil
  local function count(index, holds) counts[index] = counts[index] + (holds and 100 / TRIALS or 0) end
  math.randomseed(1)
  for _ = 1, TRIALS do
    local fitted, b10, name, value = trial()
    local of_life = fitted:interval { quantile = 0.1, confidence = 1 - 2 * TAIL }
    local of_other = fitted:interval { of = name, confidence = 1 - 2 * TAIL }
    count(1, b10 < of_life.lower)
    count(2, b10 > of_life.upper)
    count(3, value < of_other.lower)
    count(4, value > of_other.upper)
    count(5, table.concat(fitted.warning_codes, " "):find("prior_conflict"))
    other = name
  end
  local text = "%s: B10 misses %.1f%% and %.1f%%, %s misses %.1f%% and %.1f%%, and %.1f%% warn of a conflict"
  print(text:format(title, counts[1], counts[2], other, counts[3], counts[4], counts[5]))
end

study("12 units", one_sample)
study("5 units at each of two temperatures", two_levels)
