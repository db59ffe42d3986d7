-- The ways to tell good steel from bad with the same risks, ranked by cost.
--   lifetest examples/which_test.lua --set stands=40
local ways = compare_plans {
  h0 = weibull { shape = 2.5, scale = 2500000 },
  h1 = weibull { shape = 1.5, scale = 2000000 },
  producer_risk = 0.05,
  consumer_risk = 0.10,
  costs = { unit = 500, time = 0.002, setup = 1000 },
  stands = param("stands", 24),
}
print(ways)
