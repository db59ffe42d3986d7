-- How often the prediction interval of a forecast holds the failures that come: forecast_coverage.lua [SAMPLES]
-- The lives are drawn here, by inversion, from a Weibull of shape 1.5 and scale 100.
local samples = tonumber(arg[1]) or 1000

local function try(cohorts, units, horizon, seed)
  local failures, suspensions, to_come = {}, {}, 0
  for _, age in ipairs(cohorts) do
    local running = 0
    for _ = 1, units do
      local life = 100 * (-math.log(1 - math.random())) ^ (1 / 1.5)
      failures[#failures + 1] = life <= age and life or nil
      running = running + (life > age and 1 or 0)
      to_come = to_come + (life > age and life <= age + horizon and 1 or 0)
    end
    suspensions[#suspensions + 1] = { age, count = running }
  end
  local fitted = fit { distribution = weibull, data = life_data { failures = failures, suspensions = suspensions } }
  return forecast { fit = fitted, horizon = horizon, periods = 1, confidence = 0.9, seed = seed }, to_come
end

print("| fleet | lower | upper |\n|---|--:|--:|")
for index, design in ipairs {
  { "200 units of one age, 6 failures expected, half as long again", { 10 }, 200, 5 },
  { "1,000 units of one age, 31 failures, as long again", { 10 }, 1000, 10 },
  { "four cohorts of 250, 22 failures, half the oldest age", { 3, 6, 9, 12 }, 250, 6 },
  { "40 units, 19 failures, half as long again", { 75 }, 40, 37 },
} do
  math.randomseed(index)
  local made, above, below = 0, 0, 0
  for seed = 1, samples do
    local exists, found, to_come = pcall(try, design[2], design[3], design[4], seed)
    if exists then
      made, above, below =
        made + 1, above + (to_come >= found.lower and 1 or 0), below + (to_come <= found.upper and 1 or 0)
    end
  end
  print(("| %s | %.1f | %.1f |"):format(design[1], 100 * above / made, 100 * below / made))
end
