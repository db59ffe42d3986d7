-- Cordeiro, "Optimal Design of Life Testing for Weibull Distribution Lifetime Units": the first example as a plan,
-- and all eight in a table. docs/papers.md explains why some figures differ from the printed ones.
plan "Cheapest test, example 1" {
  time_unit = "hours",
  distribution = weibull { shape = 1.646, scale = 162.2 },
  costs = { time = 25, unit = param("unit", 500), setup = 100, variance = 15, failures = 2 },
}

local sources = {
  { life = weibull { shape = 1.646, scale = 162.2 } },
  { life = weibull { shape = 1.044, scale = 362.2 } },
  { pilot = { 12.5, 24.4 } },
  { pilot = { 10, 16 } },
}

print("example  units  cost as published  true cost")
for example = 1, 8 do
  local source = sources[(example - 1) % 4 + 1]
  local function best(as_published)
    local costs = { time = 25, unit = 500, setup = 100, variance = 15, risk = example > 4 and 1000 or 0 }
    return optimal_size { life = source.life, pilot = source.pilot, costs = costs, as_published = as_published }
  end
  print(("%7d  %5d  %17.2f  %9.2f"):format(example, best(true).units, best(true).cost, best(false).cost))
end
print()
