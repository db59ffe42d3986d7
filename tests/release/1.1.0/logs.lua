-- Opens logs that this release wrote, of formats 2 and 3, and goes on with each test. They stand beside this script.
local function b10_of(time)
  return any_of { distribution = weibull, reliability = 0.9, time = time, shape = { 1.5, 3 } }
end

local function show(run)
  print(run.decision, run.time, run.failures, run.log_ratio, run.accept_bound, run.reject_bound, run.data)
  print(run.risks.producer, run.risks.consumer, run.next.start, run.next.wait, #run.events)
end

local sets = sequential {
  h0 = b10_of(2),
  h1 = b10_of(1),
  producer_risk = 0.05,
  consumer_risk = 0.1,
  log_file = "log_format_2.csv",
}
print(read_data("log_format_2.csv"), sets:observe(4.2))

local pair = { h0 = exponential { mean = 200 }, h1 = exponential { mean = 100 } }
pair.producer_risk, pair.consumer_risk, pair.bounds = 0.1, 0.1, "exact"
print(read_data("log_format_3.csv"))
show(test_run { test = sequential(pair), stands = 3, log_file = "log_format_3.csv" })

local TESTS = {
  prst = prst(pair),
  demonstration = demonstration { reliability = 0.9, time = 100, confidence = 0.9, shape = 2, units = 2 },
}
for _, name in ipairs { "prst", "demonstration" } do
  local run = test_run { test = TESTS[name], stands = 2, log_file = name .. ".csv" }
  show(run)
  show(run:advance(700))
end

local beside = versus { ratio = 0.5, shape = { 2, 3 }, producer_risk = 0.1, consumer_risk = 0.1 }
show(test_run { test = beside, stands = 2, log_file = "versus.csv" })

-- This test has begun, so it keeps its design even when a cheaper kind of test is known.
local begun = plan "Begun" {
  requirement = {
    reliability = 0.9,
    time = 500,
    confidence = 0.9,
    design_time = 1200,
    producer_risk = 0.05,
    shape = { 2, 4.5 },
    costs = { unit = 500, time = 3 },
    stands = 4,
  },
  test_run = { log_file = "requirement.csv" },
}
local run = begun:run().test_run
show(run)
show(run:advance(2000))
