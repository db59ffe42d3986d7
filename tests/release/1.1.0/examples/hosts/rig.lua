-- The plan that the Python host runs. The host sets `rated_life`, and provides rig_speed().
local rated = weibull { shape = 2.5, scale = param("rated_life", 1000.0) / rig_speed() }

plan "Rig acceptance" {
  time_unit = "hours",
  hypotheses = {
    h0 = rated,
    h1 = rated:with { scale = 0.6 * rated.scale },
    producer_risk = 0.05,
    consumer_risk = 0.10,
    bounds = "exact",
  },
}
