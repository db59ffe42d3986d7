-- The methods and options that this release added, and that its examples and the reference's code leave out.
local function spread(life, count, labels)
  local rows = {}
  for i = 1, count do
    rows[i] = { life:quantile((i - 0.5) / count), mode = labels.mode, group = labels.group }
  end
  return rows
end

local function joined(one, other) return table.move(other, 1, #other, #one + 1, one) end

local early, late = weibull { shape = 1.2, scale = 300 }, weibull { shape = 4, scale = 1500 }
local lives = life_data { failures = spread(late, 12, {}), suspensions = { { 1900, count = 3 } } }
for _, family in ipairs { weibull, lognormal, gamma } do
  local fitted = fit { distribution = family, data = lives }
  print(fitted:interval { quantile = 0.1, method = "calibrated" }, fitted:percentiles { method = "likelihood" })
  print(forecast { fit = fitted, horizon = 300 }.expected)
end

local entered =
  life_data { failures = { { 700, entry = 300 }, { 900, entry = 100 }, 1100, 1300 }, suspensions = { 1400 } }
local truncated = fit { distribution = weibull, data = entered }
print(truncated.life, truncated.log_likelihood, truncated:interval { quantile = 0.5 }, kaplan_meier { data = entered })

local both = life_data {
  failures = joined(
    spread(early, 15, { mode = "seal", group = "A" }),
    spread(late, 15, { mode = "wear", group = "B" })
  ),
}
local modes = fit_modes { distribution = weibull, data = both }
print(modes.life, modes.modes.seal.life, modes.log_likelihood, modes:interval { quantile = 0.1 })
local groups = compare_groups { distribution = weibull, data = both }
print(groups.groups.A.life, groups.groups.B.life)
local mixed = fit { distribution = weibull, data = both, components = 2 }
print(mixed.life, mixed.log_likelihood, mixed:interval { quantile = 0.1, method = "fisher" })

local few_fail = life_data { failures = spread(early, 14, {}), suspensions = { { 5000, count = 200 } } }
local population = fit { distribution = weibull, data = few_fail, limited = true }
print(population.life, population.log_likelihood, population:interval { reliability_at = 500 })

local test = sequential { h0 = late, h1 = late:with { scale = 1200 }, producer_risk = 0.05, consumer_risk = 0.1 }
local run = test_run { test = test }:record { "start A B C", "advance 410", "failed B 380", "start D", "advance 95" }
run:running("A", 510):failed("C", { 420, 480 }, { mode = "seal" }):withdraw("D"):undo()
print(run.decision, run.log_ratio, run.accept_bound, run.reject_bound, run.time_to_accept, run.data, run.bounds)
