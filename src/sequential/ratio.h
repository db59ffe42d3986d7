// The log likelihood ratio ln(h1 / h0). It is infinite where one hypothesis forbids what was seen, and NaN where
// both do.
#ifndef LT_RATIO_H
#define LT_RATIO_H

#include "data/data.h"

typedef struct {
  lt_life h0, h1;
} lt_hypotheses;

typedef struct {
  double producer, consumer;
} lt_risks;

// Returns ln f1(time) - ln f0(time), for one unit that failed at `time`.
double lt_failure_ratio(const lt_hypotheses *pair, double time);

// Returns the log likelihood ratio of a failure at quantile p of `life`. It stays accurate when that time is very close
// to a minimum life that the distributions share.
double lt_ratio_at_quantile(const lt_hypotheses *pair, const lt_life *life, lt_tails p);

// Computes the log likelihood ratio of a failure (or of a survivor) at each of up to LT_BLOCK times.
void lt_ratio_each(const lt_hypotheses *pair, const double *times, size_t count, bool survivors, double *ratios);

// Draws LT_BLOCK failures from `life`, and computes the log likelihood ratio of each.
void lt_draw_ratios(const lt_hypotheses *pair, const lt_life *life, lt_random *random, double *ratios);

// Published charts of sequential tests plot n c - log ratio against the number of failures n. This returns the constant
// c, which is 0 unless both hypotheses are Weibull or both are inverse Weibull.
double lt_chart_constant(const lt_hypotheses *pair);

#endif
