-- The accelerated sequential test of overpass steel by De Souza and others: first the paper's arithmetic, then the
-- right way. docs/papers.md explains the difference.
local hot = { temperature = kelvin(530) }
local failures = { 661.1, 687.6, 683.1, 697.3, 719.8, 740.5, 753.6, 785.2, 792.8, 801.2, 833.0, 1002.4 }

-- The paper feeds the earliest failures of 16 units to the test one by one, as if they were independent lives.
local published = plan "Overpass steel, as published" {
  time_unit = "hundred hours",
  acceleration = {
    laws = { temperature = arrhenius },
    use = { temperature = kelvin(296) },
    levels = {
      { temperature = kelvin(490), life = inverse_weibull { shape = 8.38, scale = 655.7, location = 120.3 } },
      { temperature = kelvin(530), life = inverse_weibull { shape = 8.41, scale = 559.4, location = 102.3 } },
    },
  },
  hypotheses = {
    h0 = inverse_weibull { shape = 8.4, scale = 2607, location = 480 },
    h1 = inverse_weibull { shape = 7.8, scale = 2400, location = 420 },
    producer_risk = 0.05,
    consumer_risk = 0.10,
    max_units = 6,
  },
  observations = { times = failures, at = hot },
}

-- The units ran side by side, so they are judged together, with the four survivors.
published:with {
  name = "Overpass steel, side by side",
  observations = { data = life_data { failures = failures, units = 16 }, at = hot },
}
