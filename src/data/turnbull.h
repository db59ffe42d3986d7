// The reliability without a distribution, from any kind of row: Turnbull, "The Empirical Distribution Function with
// Arbitrarily Grouped, Censored and Truncated Data".
#ifndef LT_TURNBULL_H
#define LT_TURNBULL_H

#include "data/data.h"

// The reliability falls somewhere from each `from` to its `to`.
typedef struct {
  size_t steps;
  double *from, *to, *reliability; // the last is that after the step
  bool has_converged;
} lt_turnbull;

lt_status lt_estimate_turnbull(lt_context *context, const lt_data *data, lt_turnbull *estimate);

// From the observed information, on the scale ln(-ln R); NaN where R is 0. LT_TOO_LARGE past some hundreds of steps.
lt_status lt_turnbull_bounds(lt_context *context, const lt_data *data, const lt_turnbull *estimate, double tail,
                             double *lower, double *upper);

#endif
