// The one likelihood. With z = theta[0] y - theta[1] - sum_j theta[2 + j] x[j], an exact failure adds
// ln theta[0] + ln f(z), a suspension ln S(z), and an interval ln(F(z_upper) - F(z)). In these parameters the sum
// is concave (Pratt, "Concavity of the Log Likelihood"), so a maximum that exists is unique.
#ifndef LT_LIKELIHOOD_H
#define LT_LIKELIHOOD_H

#include "distribution/kernel.h"
#include "numeric/cholesky.h"

enum { LT_MAX_TERMS = LT_MAX_ORDER - 2 };

// Rows are grouped as in lt_data. y and x are centred and scaled; a left-censored row has y = -infinity.
typedef struct {
  const lt_kernel *kernel;
  double shape;
  size_t exact, suspended, intervals, terms;
  const double *y, *y_upper, *weight, *x[LT_MAX_TERMS];
  double exact_weight;
  size_t thinning; // above 1, only about one in this many rows of a long group is read: enough for a start
} lt_regression;

typedef struct {
  double value, gradient[LT_MAX_ORDER];
  lt_matrix information; // minus the Hessian, lower triangle
} lt_score;

// The value is minus infinity where theta[0] <= 0 or a term overflows.
void lt_score_at(const lt_regression *regression, const double *theta, lt_score *score);

#endif
