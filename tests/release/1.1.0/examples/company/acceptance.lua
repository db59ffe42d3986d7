-- The company's acceptance test. A plan declared in a required file is a template: nothing runs it.
return plan "Acceptance test" {
  time_unit = "cycles",
  hypotheses = {
    h1 = function(h0) return h0:with { scale = param("ratio", 0.6) * h0.scale } end,
    producer_risk = 0.05,
    consumer_risk = param("consumer_risk", 0.10),
    bounds = "exact",
  },
}
