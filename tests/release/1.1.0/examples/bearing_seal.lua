-- From oven data to a verdict on a new lot. The two data files are simulated.
--   lifetest examples/bearing_seal.lua
--   lifetest examples/bearing_seal.lua --set ratio=0.7 --report seal.html
local hot = { temperature = celsius(125) }

plan "Bearing seal" {
  time_unit = "hours",
  distribution = weibull,
  -- The life in service, from the qualified product's tests in three ovens.
  acceleration = {
    laws = { temperature = arrhenius },
    use = { temperature = celsius(50) },
    data = read_data("ovens.csv", { stresses = { temperature = { "Oven", unit = celsius } } }),
  },
  -- The cheapest test in the hottest oven that stops at the fourth failure.
  costs = { time = 25, unit = 500, setup = 100, variance = 0.05, failures = 4, at = hot },
  -- Is the new lot as good (h0, the life just found), or does it last only 80% as long?
  hypotheses = {
    h1 = function(h0) return h0:with { scale = param("ratio", 0.8) * h0.scale } end,
    producer_risk = 0.05,
    consumer_risk = 0.10,
    bounds = "exact",
  },
  -- Its seals ran to failure one after another, in the order of the file.
  observations = { times = read_data("new_lot.csv").failures, at = hot },
}
