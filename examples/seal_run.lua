-- The cheapest test of a requirement, run on four stands. The data file is simulated.
--   lifetest examples/seal_run.lua --record "start A B C D"
plan "Seal qualification" {
  time_unit = "hours",
  distribution = weibull,
  acceleration = {
    laws = { temperature = arrhenius },
    use = { temperature = celsius(70) },
    data = read_data("ovens.csv", { stresses = { temperature = { "Oven", unit = celsius } } }),
  },
  requirement = {
    reliability = 0.9, time = 2500, confidence = 0.9,
    design_time = 12000, producer_risk = 0.05,
    shape = { 2, 4.5 }, at = { temperature = celsius(125) },
    costs = { unit = 500, time = 2 }, stands = 4, inspect_every = 168,
  },
  test_run = { log_file = "seal_run.csv" },
}
