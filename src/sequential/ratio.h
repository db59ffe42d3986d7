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

double lt_failure_ratio(const lt_hypotheses *pair, double time);

// Of life data, with every time multiplied by `factor` and every survivor then aged by `extra`.
double lt_data_ratio(const lt_hypotheses *pair, const lt_data *data, double factor, double extra);

// Of the failure at quantile p of `life`, keeping its digits next to a shared minimum life.
double lt_ratio_at_quantile(const lt_hypotheses *pair, const lt_life *life, lt_tails p);

// Of up to LT_BLOCK failures, or survivors, at the given times.
void lt_ratio_each(const lt_hypotheses *pair, const double *times, size_t count, bool survivors, double *ratios);

// Of LT_BLOCK failures drawn from `life`.
void lt_draw_ratios(const lt_hypotheses *pair, const lt_life *life, lt_random *random, double *ratios);

// The constant c of the papers' chart statistic, n c - log ratio: 0 unless both are Weibull or both inverse Weibull.
double lt_chart_constant(const lt_hypotheses *pair);

#endif
