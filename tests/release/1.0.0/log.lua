-- Opens the observation log of format 1, which stands beside this script as run.csv.
print(read_data("run.csv"))
print(sequential {
  h0 = weibull { shape = 2.5, scale = 2.5e6 },
  h1 = weibull { shape = 1.5, scale = 2e6 },
  producer_risk = 0.05,
  consumer_risk = 0.1,
  log_file = "run.csv",
})
