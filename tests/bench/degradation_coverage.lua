-- How often the calibrated bounds of degradation models miss: lifetest degradation_coverage.lua RUNS [CASE...]
-- The data are simulated here, reading by reading, and the true B10 lives come from this file's own arithmetic.
local runs, wanted = tonumber((...) or 1000), { select(2, ...) }
local Z = 1.2815515655446 -- the standard normal's 90% point

local function normal() return math.sqrt(-2 * math.log(1 - math.random())) * math.cos(2 * math.pi * math.random()) end

-- A gamma draw of a whole shape is a sum of exponential ones.
local function erlang(shape)
  local sum = 0
  for _ = 1, shape do
    sum = sum - math.log(1 - math.random())
  end
  return sum
end

local function root(rises, low, high)
  for _ = 1, 60 do
    local middle = (low + high) / 2
    low, high = rises(middle) < 0 and middle or low, rises(middle) < 0 and high or middle
  end
  return low
end

-- The 10% point of many simulated lives.
local function simulated_b10(draw_life)
  local lives = {}
  for i = 1, 400000 do
    lives[i] = draw_life()
  end
  table.sort(lives)
  return lives[40000]
end

-- `new_path` gives a function from a time and a load to one unit's reading. It is called in order of time.
local function readings(units, times, loads, new_path)
  local rows = {}
  for unit = 1, units do
    local path, load = new_path(), loads and loads[unit % #loads + 1]
    for _, time in ipairs(times) do
      rows[#rows + 1] = { unit = unit, time = time, load = load, value = path(time, load or 1) }
    end
  end
  return measurements(rows)
end

local function lines(units, start_sd, slope_sd, error_sd, loads)
  local function new_path()
    local start, slope = start_sd * normal(), 1 + slope_sd * normal()
    return function(time, load) return start + slope * time * load ^ 1.5 + error_sd * normal() end
  end
  local truth = root(function(t) return t + Z * math.sqrt(start_sd ^ 2 + (slope_sd * t) ^ 2) - 12 end, 0, 12)
  return truth,
    function()
      local data = readings(units, { 0, 0.5, 1, 2, 3, 4 }, loads, new_path)
      return { data = data, threshold = 12, laws = loads and { load = inverse_power }, use = loads and { load = 1 } }
    end
end

local function process(model, units, increment)
  local function new_path()
    local value = 0
    return function(time)
      value = value + (time > 0 and increment() or 0)
      return value
    end
  end
  local times = { 0, 1, 2, 3, 4 }
  return function() return { data = readings(units, times, nil, new_path), threshold = 12, model = model } end
end

local function wiener(units)
  -- The density of the first passage, for drift 1 and diffusion 0.4, is summed by the midpoint rule.
  local time, failed = 0, 0
  while failed < 0.1 do
    local t = time + 5e-5
    time, failed =
      time + 1e-4, failed + 1e-4 * 12 / math.sqrt(2 * math.pi * 0.16 * t ^ 3) * math.exp(-(12 - t) ^ 2 / (0.32 * t))
  end
  return time, process("wiener", units, function() return 1 + 0.4 * normal() end)
end

local function gamma_process(units)
  -- With shape 3 t and scale 1/3, the share beyond 12 is found by summing the gamma density, less its constant.
  local function beyond(time)
    local below, above = 0, 0
    for i = 1, 15000 do
      local x = (i - 0.5) / 100
      local density = math.exp((3 * time - 1) * math.log(x / 36) - (x - 36))
      below, above = below + (x < 36 and density or 0), above + (x < 36 and 0 or density)
    end
    return above / (below + above) - 0.1
  end
  return root(beyond, 1, 12), process("gamma", units, function() return erlang(3) / 3 end)
end

local function saturating(units)
  local function effects()
    local z = normal()
    return math.exp(-0.7 + 0.3 * z), math.exp(2.3 - 0.06 * z + 0.1 * normal())
  end
  local function new_path()
    local rate, limit = effects()
    return function(time) return limit * (1 - math.exp(-rate * time)) + 0.15 * normal() end
  end
  local truth = simulated_b10(function()
    local rate, limit = effects()
    return limit > 7 and -math.log(1 - 7 / limit) / rate or math.huge
  end)
  return truth,
    function()
      return { data = readings(units, { 0.5, 1, 1.5, 2, 3, 4 }, nil, new_path), threshold = 7, path = "saturating" }
    end
end

local function destructive(units)
  return 12 - 0.5 * Z,
    function()
      local rows = {}
      for i = 1, units do
        local time = 4 * (i % 3)
        rows[i] = { time = time, value = time + 0.5 * normal() }
      end
      return { data = measurements(rows), threshold = 12, model = "destructive" }
    end
end

local CASES = {
  { "lines, 6 units", lines, 6, 0.3, 0.2, 0.2 },
  { "lines, 15 units", lines, 15, 0.3, 0.2, 0.2 },
  { "lines, 6 units that start alike", lines, 6, 0, 0.2, 0.2 },
  { "lines, 6 units, noisy readings", lines, 6, 0.1, 0.1, 0.6 },
  { "lines, 6 units at 3 loads", lines, 6, 0.3, 0.2, 0.2, { 1.3, 1.6, 2 } },
  { "saturating, 6 units", saturating, 6 },
  { "Wiener, 6 units", wiener, 6 },
  { "gamma, 6 units", gamma_process, 6 },
  { "destructive, 6 units", destructive, 6 },
}

local function measure(name, truth, new_fields)
  local too_high, too_low, without = 0, 0, 0
  for run = 1, runs do
    local is_found, bound = pcall(function()
      local request = { quantile = 0.1, confidence = 0.9, method = "calibrated", resamples = 200, seed = run }
      return degradation(new_fields()):interval(request)
    end)
    without = without + (is_found and 0 or 1)
    too_high = too_high + (is_found and bound.lower > truth and 1 or 0)
    too_low = too_low + (is_found and bound.upper < truth and 1 or 0)
  end
  local found = runs - without
  print(("| %s | %.1f%% | %.1f%% | %d |"):format(name, 100 * too_high / found, 100 * too_low / found, without))
end

print("| case | lower bound misses | upper bound misses | samples without a bound |\n|---|--:|--:|--:|")
for number, case in ipairs(CASES) do
  if not wanted[1] or (" " .. table.concat(wanted, " ") .. " "):find(" " .. number .. " ") then
    math.randomseed(number)
    measure(case[1], case[2](table.unpack(case, 3)))
  end
end
