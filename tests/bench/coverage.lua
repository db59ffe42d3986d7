-- How often each one-sided 95% bound on the B10 life holds the true value: lifetest coverage.lua [SAMPLES [ROW...]]
-- Rows 12 and up take a quarter of the samples, and calibrate with 250 resamples, since they are far slower.
-- The lives come from Lua's own generator, and the true value from its formula.
local samples = tonumber(arg[1] or 2000)
local METHODS = { "calibrated", "likelihood", "fisher" }

local function weibull_life() return 100 * (-math.log(1 - math.random())) ^ 0.5 end
local function quantile(p) return 100 * (-math.log(1 - p)) ^ 0.5 end

local function lives(count)
  local list = {}
  for i = 1, count do
    list[i] = weibull_life()
  end
  table.sort(list)
  return list
end

local function fitted(fields) return fit { distribution = weibull, data = life_data(fields) } end

local function at_failure(units, failures)
  return function() return fitted { failures = table.move(lives(units), 1, failures, 1, {}), units = units } end
end

local function limited(units, limit_of, seen_as)
  local fields = { failures = {}, suspensions = {}, intervals = {} }
  for _, life in ipairs(lives(units)) do
    local limit = limit_of()
    table.insert(
      life >= limit and fields.suspensions or seen_as and fields.intervals or fields.failures,
      life >= limit and limit or seen_as and seen_as(life) or life
    )
  end
  return fields
end

local function at_time(units, share)
  return function()
    return fitted(limited(units, function() return quantile(share) end))
  end
end

local function accelerated()
  local levels = {}
  for i, load in ipairs { 2, 3 } do
    local fields = limited(8, function() return 20 * load ^ 2 end)
    for _, list in pairs(fields) do
      for j, time in ipairs(list) do
        list[j] = time / load ^ 2
      end
    end
    levels[i] = { load = load, data = life_data(fields) }
  end
  return accelerate { distribution = weibull, laws = { load = inverse_power }, use = { load = 1 }, levels = levels }
end

-- The load is 1.5 up to the time 25, and then 3, which ages four times as fast.
local function stepped()
  local failures = {}
  for _ = 1, 20 do
    local exposure = weibull_life()
    local time = exposure <= 25 * 2.25 and exposure / 2.25 or 25 + (exposure - 25 * 2.25) / 9
    failures[#failures + 1] = time <= 33 and time or nil
  end
  local level = {
    profile = { { duration = 25, load = 1.5 }, { load = 3 } },
    data = life_data { failures = failures, units = 20, stopped_at = 33 },
  }
  return accelerate { distribution = weibull, laws = { load = inverse_power }, use = { load = 1 }, levels = { level } }
end

local function draw(shape, scale) return scale * (-math.log(1 - math.random())) ^ (1 / shape) end
local function surviving(shape, scale, time) return math.exp(-(time / scale) ^ shape) end

local function b10_of(reliability)
  local low, high = 0, 1000
  for _ = 1, 60 do
    local middle = (low + high) / 2
    low, high = reliability(middle) > 0.9 and middle or low, reliability(middle) > 0.9 and high or middle
  end
  return low
end

-- Units that are watched up to the age 100, perhaps only at inspections. `new_unit` gives a life, a mode and an entry.
local function watched(units, new_unit, every)
  local rows = {}
  while #rows < units do
    local life, mode, entry = new_unit()
    local lower = life >= 100 and 100 or every and life // every * every or life
    local upper = life >= 100 and math.huge or lower + (every or 0)
    rows[#rows + 1] = life > (entry or 0) and { lower, upper, mode = life < 100 and mode or nil, entry = entry } or nil
  end
  return life_data { intervals = rows }
end

local function late_entry()
  local data = watched(20, function() return weibull_life(), nil, 15 * math.random(3) end)
  return fit { distribution = weibull, data = data }
end

local function two_modes(every)
  local function first_failure()
    local seal, wear = draw(1.2, 160), draw(3, 110)
    return math.min(seal, wear), seal < wear and "seal" or "wear"
  end
  return function() return fit_modes { distribution = weibull, data = watched(30, first_failure, every) } end
end
local MODES_B10 = b10_of(function(t) return surviving(1.2, 160, t) * surviving(3, 110, t) end)

local function limited_population()
  local data = watched(50, function() return math.random() < 0.3 and draw(2, 35) or math.huge end)
  return fit { distribution = weibull, data = data, limited = true }
end

local function two_components()
  local data = watched(50, function() return math.random() < 0.3 and draw(2.5, 20) or draw(8, 85) end)
  return fit { distribution = weibull, data = data, components = 2 }
end

-- Each has a name and a way to make a fit. The slow ones also have their true B10 life.
local DESIGNS = {
  { "3 complete lives", at_failure(3, 3) },
  { "10 complete lives", at_failure(10, 10) },
  { "20 units, stopped at the 5th failure", at_failure(20, 5) },
  { "10 units, stopped at the median life", at_time(10, 0.5) },
  { "50 units, stopped at the B10 life", at_time(50, 0.1) },
  { "500 units, stopped at the B1 life", at_time(500, 0.01) },
  { "1,000 units, stopped at the B1 life", at_time(1000, 0.01) },
  { "20 units, half withdrawn at random", function() return fitted(limited(20, weibull_life)) end },
  {
    "20 units, inspected 5 times up to the median",
    function()
      return fitted(
        limited(20, function() return 85 end, function(life) return { life // 17 * 17, life // 17 * 17 + 17 } end)
      )
    end,
  },
  { "two levels of 8 units, extrapolated", accelerated },
  { "20 units in two steps of stress, extrapolated", stepped },
  { "20 units that entered late", late_entry, quantile(0.1) },
  { "30 units with two failure modes", two_modes(), MODES_B10 },
  {
    "50 units, of which 30% can fail",
    limited_population,
    b10_of(function(t) return 0.7 + 0.3 * surviving(2, 35, t) end),
  },
  {
    "50 units of a mixture of two",
    two_components,
    b10_of(function(t) return 0.3 * surviving(2.5, 20, t) + 0.7 * surviving(8, 85, t) end),
  },
  { "30 units with two failure modes, inspected 5 times", two_modes(20), MODES_B10 },
}

-- An interval that is refused counts as a miss on both sides.
local function coverage(make, own_truth)
  local held, made, truth = { 0, 0, 0, 0, 0, 0 }, 0, own_truth or quantile(0.1)
  for seed = 1, own_truth and samples // 4 or samples do
    local exists, estimate = pcall(make)
    made = made + (exists and 1 or 0)
    for i, method in ipairs(exists and METHODS or {}) do
      local request = { quantile = 0.1, confidence = 0.9, method = method, seed = seed }
      request.resamples = own_truth and method == "calibrated" and 250 or nil
      local is_found, bounds = pcall(estimate.interval, estimate, request)
      held[i] = held[i] + (is_found and bounds.lower <= truth and 1 or 0)
      held[i + 3] = held[i + 3] + (is_found and bounds.upper >= truth and 1 or 0)
    end
  end
  for i, count in ipairs(held) do
    held[i] = ("%.1f"):format(100 * count / made)
  end
  return table.concat(held, " | ")
end

print("| data | lower: calibrated | likelihood | Fisher | upper: calibrated | likelihood | Fisher |")
print("|---|--:|--:|--:|--:|--:|--:|")
for index, design in ipairs(DESIGNS) do
  math.randomseed(index)
  if not arg[2] or (" " .. table.concat(arg, " ", 2) .. " "):find(" " .. index .. " ", 1, true) then
    print(("| %s | %s |"):format(design[1], coverage(design[2], design[3])))
    io.flush()
  end
end
