// The reliability without a distribution, from any kind of row: Turnbull, "The Empirical Distribution Function with
// Arbitrarily Grouped, Censored and Truncated Data".
#ifndef LT_TURNBULL_H
#define LT_TURNBULL_H

#include "data/data.h"

// Each step of the estimate is a fall in reliability at some unknown time between its `from` and its `to`.
typedef struct {
  size_t steps;
  double *from, *to, *reliability; // reliability[i] is the value after step i
  bool has_converged;
} lt_turnbull;

lt_status lt_estimate_turnbull(lt_context *context, const lt_data *data, lt_turnbull *estimate);

// Computes confidence bounds from the observed information, on the scale ln(-ln R). They are NaN where R is 0. Returns
// LT_TOO_LARGE for more than 500 steps.
lt_status lt_turnbull_bounds(lt_context *context, const lt_data *data, const lt_turnbull *estimate, double tail,
                             double *lower, double *upper);

#endif
