// The likelihood of a location-scale regression, for the fast solver.
// With z = theta[0] y - theta[1] - sum_j theta[2 + j] x[j], an exact failure adds
// ln theta[0] + ln f(z), a suspension ln S(z), and an interval ln(F(z_upper) - F(z)). In these parameters the sum
// is concave (Pratt, "Concavity of the Log Likelihood"), so a maximum that exists is unique.
#ifndef LT_REGRESSION_H
#define LT_REGRESSION_H

#include "fit/model.h"
#include "solve/objective.h"

// Rows are grouped as in lt_data. y and x are centred and scaled; a left-censored row has y = -infinity.
typedef struct {
  const lt_context *context; // for its threads
  const lt_kernel *kernel;
  double shape;
  size_t exact, suspended, intervals, terms;
  const double *y, *y_upper, *weight, *x[LT_MAX_TERMS];
  // With late entry, each row's log probability of surviving to y_entry is also added, with the weight entry_weight.
  // That is minus the row's count, or 0 for a row that entered new. The sum is then not always concave.
  const double *y_entry, *entry_weight;
  double exact_weight;
  size_t thinning; // if above 1, a rough pass reads only about one in this many rows of a large group
} lt_regression;

static inline size_t lt_regression_rows(const lt_regression *regression) {
  return regression->exact + regression->suspended + regression->intervals;
}

// The value is minus infinity where theta[0] <= 0 or a term overflows.
lt_objective lt_regression_objective(const lt_regression *regression);

#endif
