-- De Souza, Fonseca and Rocha, "Additional Considerations on a Sequential Life Testing Approach using a Weibull
-- Model": the test of Table I, and the same with bounds that have the stated risks.
local function hypotheses(bounds)
  return {
    h0 = weibull { shape = 2.5, scale = 2500000 },
    h1 = weibull { shape = param("shape", 1.5), scale = 2000000 },
    producer_risk = 0.05,
    consumer_risk = 0.10,
    bounds = bounds,
  }
end

local published = plan "Steel, as published" {
  time_unit = "cycles",
  hypotheses = hypotheses("wald"),
  observations = { 2467263.2, 1574362.1, 2010281.3, 2361826.1, 1016274.8, 2605312.2, 2663115.0 },
}

published:with { name = "Steel, with exact bounds", hypotheses = hypotheses("exact") }
