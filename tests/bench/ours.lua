-- lifetest's side of each job: lifetest ours.lua JOB FOLDER
local now = require("system").monotime
local job, folder = ...

local function steel(bounds, max_units)
  return sequential {
    h0 = weibull { shape = 2.5, scale = 2.5e6 },
    h1 = weibull { shape = 1.5, scale = 2e6 },
    producer_risk = 0.05,
    consumer_risk = 0.1,
    bounds = bounds,
    max_units = max_units,
  }
end

local function file(name, options) return read_data(folder .. "/" .. name, options) end

local function fitted(data)
  local life = fit { distribution = weibull, data = data }.life
  return life.shape, life.scale
end

local function fitting(name)
  local data = file(name)
  return function() return fitted(data) end
end

local function reading(name)
  return function()
    local data = file(name)
    return data.units, data.failed
  end
end

local function simulating(runs)
  local test = steel()
  return function()
    local found = test:performance(test.h0, { method = "simulate", runs = runs })
    return found.reject, found.expected_units
  end
end

local function designing(...)
  local arguments = { ... }
  return function()
    local test = steel(table.unpack(arguments))
    return test.risks.producer, test.expected_units.h0
  end
end

-- Each gives the work, how often to time it, and how many calls one timing holds.
local jobs = {
  idle = function()
    return function() return 0 end, 1
  end,
  fit_large = function() return fitting "large.csv", 15 end,
  fit_small = function() return fitting "small.csv", 9, 20000 end,
  read = function() return reading "large.csv", 7 end,
  -- These four are timed once, since the allocator would keep only the smaller file's memory for a second time.
  first_read = function() return reading "large.csv", 1 end,
  first_read_tenfold = function() return reading "huge.csv", 1 end,
  read_fit = function()
    return function() return fitted(file "large.csv") end, 1
  end,
  read_fit_tenfold = function()
    return function() return fitted(file "huge.csv") end, 1
  end,
  simulate = function() return simulating(1e7), 3 end,
  simulate_tenfold = function() return simulating(1e8), 1 end,
  risks = function() return designing(), 21 end,
  exact = function() return designing "exact", 11 end,
  capped = function() return designing("exact", 20), 7 end,
}

function jobs.bootstrap()
  local estimate = fit { distribution = weibull, data = file "small.csv" }
  return function()
    local bounds = estimate:interval { of = "shape", method = "bootstrap", resamples = 10000 }
    return bounds.lower, bounds.upper
  end,
    15
end

function jobs.accelerated()
  local data = file("stresses.csv", { stresses = { temperature = { "kelvin", unit = kelvin }, voltage = "volts" } })
  return function()
    local model = accelerate {
      distribution = weibull,
      data = data,
      laws = { temperature = arrhenius, voltage = inverse_power },
      use = { temperature = kelvin(323), voltage = 80 },
    }
    return model.life.shape, model.coefficients.temperature, model.coefficients.voltage
  end,
    15
end

local work, timings, calls = jobs[job]()
local seconds, answer = {}, nil
for i = 1, timings do
  collectgarbage()
  local start = now()
  for _ = 2, calls or 1 do
    work()
  end
  answer = { work() }
  seconds[i] = (now() - start) / (calls or 1)
end
table.sort(seconds)
print(seconds[(timings + 1) // 2], table.unpack(answer))
