-- The methods and options that the examples and the reference's code leave out.
local lives = life_data { failures = { 120, 190, 260, 305, 420, 480, 655, 700, 810 }, suspensions = { 500, 900 } }
local inspected = life_data { failures = { 150, 410 }, intervals = { { 0, 100 }, { 100, 300, count = 4 } }, units = 9 }

for _, family in ipairs { weibull, lognormal, inverse_weibull, loglogistic, gamma, exponential, normal } do
  for _, data in ipairs { lives, inspected } do
    local fitted = fit { distribution = family, data = data }
    local life = fitted.life
    print(life, fitted.log_likelihood, life:pdf(300), life:cdf(300), life:hazard(300), life:quantile(0.01))
    print(life:sample({ count = 2, seed = 3 })[2], life:order_statistic { rank = 2, units = 5 })
    for _, method in ipairs { "likelihood", "fisher" } do
      print(fitted:interval { quantile = 0.1, method = method })
      print(fitted:interval { reliability_at = 200, side = "lower", method = method })
    end
  end
  print(fit({ distribution = family, data = lives }):interval { quantile = 0.5, method = "bootstrap", resamples = 400 })
end
print(fit { distribution = weibull, data = lives, method = "rank_x" })
print(fit { distribution = weibull, data = lives, method = "weibayes", fixed = { shape = 2 } })

local late = life_data { failures = weibull({ shape = 2, scale = 100, location = 50 }):sample { count = 60 } }
local located = fit { distribution = weibull, data = late, estimate_location = "likelihood" }
print(located, located:interval { of = "location", method = "fisher" })

local ovens = read_data("examples/ovens.csv", { stresses = { temperature = { "Oven", unit = celsius } } })
local hot = { temperature = celsius(125) }
for _, family in ipairs { weibull, gamma, normal } do
  local laws, use = { temperature = arrhenius }, { temperature = celsius(50) }
  local model = accelerate { distribution = family, data = ovens, laws = laws, use = use }
  print(model, model:factor(hot), model:interval { of = "activation_energy", method = "fisher" })
  print(model:interval { quantile = 0.1, at = hot }, model:interval { quantile = 0.1, method = "fisher" })
end

local h0, h1 = weibull { shape = 2, scale = 1000 }, weibull { shape = 2, scale = 600 }
local test =
  sequential { h0 = h0, h1 = h1, producer_risk = 0.05, consumer_risk = 0.1, bounds = "exact", max_units = 12 }
print(test:run { 710, 455 }, test:next_failure(), test:status(lives), test:undo(), test)
for _, method in ipairs { "exact", "simulate", "wald" } do
  print(test:performance(weibull { shape = 2.2, scale = 800 }, { method = method }))
end
local timed = prst { h0 = h0, h1 = h1, producer_risk = 0.1, consumer_risk = 0.1, bounds = "handbook" }
print(timed, timed:performance(h1), timed:status(lives))
print(demonstration { mtbf = 500, confidence = 0.9, design_mtbf = 1500, producer_risk = 0.1, units = 4 })
