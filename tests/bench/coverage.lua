-- How often 95% intervals hold the true value, by simulation: lifetest coverage.lua [SAMPLES]
local samples = tonumber(arg[1] or 4000)
local life = weibull { shape = 2, scale = 100 }
local METHODS = { "likelihood", "fisher", "bootstrap" }
local TARGETS = { { { of = "shape" }, life.shape }, { { quantile = 0.1 }, life:quantile(0.1) } }

local DESIGNS = {
  { "complete", function(lives) return life_data { failures = lives } end },
  {
    "stopped when half have failed",
    function(lives) return life_data { failures = { table.unpack(lives, 1, #lives // 2) }, units = #lives } end,
  },
  {
    "stopped at the median life",
    function(lives)
      local failures = {}
      for i, time in ipairs(lives) do
        failures[i] = time < life.median and time or nil
      end
      return #failures >= 2 and life_data { failures = failures, units = #lives, stopped_at = life.median }
    end,
  },
  {
    "half withdrawn at random times",
    function(lives, seed)
      local failures, suspensions = {}, {}
      for i, limit in ipairs(life:sample { count = #lives, seed = 2 * samples + seed }) do
        table.insert(lives[i] < limit and failures or suspensions, math.min(lives[i], limit))
      end
      return #failures >= 2 and life_data { failures = failures, suspensions = suspensions }
    end,
  },
}

local function coverage(units, make_data)
  local hits, given = { 0, 0, 0, 0, 0, 0 }, { 0, 0, 0, 0, 0, 0 }
  for seed = 1, samples do
    local lives = life:sample { count = units, seed = seed }
    table.sort(lives)
    local data = make_data(lives, seed)
    local estimate = data and fit { distribution = weibull, data = data }
    for column = 1, data and #hits or 0 do
      local target, method = TARGETS[(column - 1) // 3 + 1], METHODS[(column - 1) % 3 + 1]
      local request = { of = target[1].of, quantile = target[1].quantile, method = method, seed = samples + seed }
      local exists, bounds = pcall(estimate.interval, estimate, request)
      if exists then
        given[column] = given[column] + 1
        hits[column] = hits[column] + (bounds.lower <= target[2] and target[2] <= bounds.upper and 1 or 0)
      end
    end
  end
  for column, count in ipairs(hits) do
    local refused = 100 * (1 - given[column] / given[1])
    hits[column] = ("%.1f"):format(100 * count / given[column])
      .. (refused >= 0.5 and (" (%.0f)"):format(refused) or "")
  end
  return table.concat(hits, " | ")
end

print(
  "| data | units | shape: likelihood | Fisher | bootstrap | B10: "
    .. "likelihood | Fisher | bootstrap |\n|---|--:|--:|--:|--:|--:|--:|--:|"
)
for _, design in ipairs(DESIGNS) do
  for _, units in ipairs { 10, 30 } do
    print(("| %s | %d | %s |"):format(design[1], units, coverage(units, design[2])))
  end
end
