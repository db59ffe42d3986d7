-- A script in which each life t adds ln 2 - t/2 to the log ratio. Its test accepts at -2.25 and rejects at 2.89.
return [[
print("loading", ...)
plan "Rig" {
  distribution = exponential { mean = param("mean", 2.0) },
  hypotheses = { h1 = exponential { mean = 1 }, producer_risk = 0.05, consumer_risk = 0.1,
    log_file = param("log", false) and "run.csv" or nil },
  observations = param("lives", { 1, 3 }),
}]]
