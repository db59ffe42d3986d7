// Scripts that the tests of the embedding API share.
#ifndef PLANS_H
#define PLANS_H

// Each life t adds ln 2 - t/2 to the log ratio, and the test accepts at ln(0.1 / 0.95).
#define RIG_PLAN                                                                                                       \
  "plan 'Rig' { hypotheses = { h0 = exponential { mean = param('mean', 2.0) }, h1 = exponential { mean = 1 },"         \
  "  producer_risk = 0.05, consumer_risk = 0.1 }, observations = param('lives', {}) }\n"

#define LONG_SIMULATION                                                                                                \
  "local t = sequential { h0 = exponential { mean = 2 }, h1 = exponential { mean = 1 }, producer_risk = 0.05,"         \
  "  consumer_risk = 0.1 } t:performance(t.h0, { method = 'simulate', runs = 1e10 })"

#endif
