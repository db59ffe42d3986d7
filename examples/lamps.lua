-- A lamp has failed when its light falls to 80%. This plan proves a B10 life of 15,000 hours in a quarter of that time.
-- The readings in lamps.csv are simulated from the planning values.
plan "Lamp" {
  time_unit = "hours",
  degradation_plan = {
    paths = { start = 100, start_sd = 0.5, slope = -0.0008, slope_sd = 0.00015, error_sd = 0.3 },
    threshold = 80,
    reliability = 0.9,
    time = 15000,
    confidence = 0.9,
    costs = { unit = 120, time = 0.5, reading = 4 },
  },
  measurements = read_measurements("lamps.csv"),
  degradation = { threshold = 80 },
}
