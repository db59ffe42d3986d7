-- The process analysis of docs/papers.md: the worked examples of a review of advances in Weibull analysis.
print(demonstration { reliability = 0.95, time = 1500, shape = 3, as_published = true })

local life = weibull { shape = 4.2916, scale = 18784.83 }
print(capability { life = life, units = 21, lower = 5000, upper = 40000 })

local chart = control_chart { life = life, units = 21 }
chart:observe(life:sample { count = 21, seed = 1 })
chart:observe(life:with { scale = 14000 }:sample { count = 21, seed = 2 })
print(chart)

local stress = weibull_from_stress { matrix = { { 100, 40 }, { 40, 70 } }, units = 21 }
print(stress_strength { stress = stress.life, strength = stress:strength(400) })

local bearings = accelerate {
  life = weibull { shape = 1.847127, scale = 151553.4 },
  laws = { load = inverse_power { exponent = 3.62436 } },
  use = { load = 2000 },
}
print(stress_strength { stress = lognormal { mu = 7.6, sigma = 0.4 }, strength = bearings:strength_at(30000) })
