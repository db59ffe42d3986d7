-- From a customer's requirement to a verdict on a new lot. The two data files are simulated.
--   lifetest examples/seal_requirement.lua
--   lifetest examples/seal_requirement.lua --set required=2000 --report seal.html
local hot = { temperature = celsius(125) }

-- Every seal with this B10 life in service, whatever its Weibull shape within the range.
local function b10_of(hours)
  return any_of { distribution = weibull, reliability = 0.9, time = hours, shape = { 2, 4.5 } }
end

plan "Seal requirement" {
  time_unit = "hours",
  distribution = weibull,
  -- How heat shortens the life, from the qualified product's tests in three ovens.
  acceleration = {
    laws = { temperature = arrhenius },
    use = { temperature = celsius(70) },
    data = read_data("ovens.csv", { stresses = { temperature = { "Oven", unit = celsius } } }),
  },
  -- What it would cost to measure the new lot's life too, in a test that stops at the fourth failure.
  costs = { time = 25, unit = 500, setup = 100, variance = 0.05, failures = 4, at = hot },
  -- The test runs in the hottest oven, and allows for every acceleration factor that the ovens' data allow.
  hypotheses = {
    h0 = b10_of(12000), -- what the seal was designed for: it should pass
    h1 = b10_of(param("required", 2500)), -- what the customer requires: no more than that should fail
    producer_risk = 0.05,
    consumer_risk = 0.10,
    at = hot,
  },
  -- The new lot's seals ran to failure one after another, in the order of the file.
  observations = read_data("new_lot.csv").failures,
}
