plan "Pump seal" {
  time_unit = "hours",
  requirement = {
    reliability = 0.9, time = 500, confidence = 0.9, -- a B10 life of 500 hours, at 90% confidence
    design_time = 1200, producer_risk = 0.05,        -- a seal as good as designed should pass
    shape = { 2, 4.5 },                              -- all that is known of its Weibull shape
    costs = { unit = 500, time = 3 }, stands = 4,
    inspect_every = 168,                             -- the rig is seen once a week
  },
  test_run = { kind = "scorecard", log_file = "pump_seal.csv" },
}
