#include "degradation/differences.h"

#include <math.h>
#include <string.h>

enum { MOST_TRIES = 5 };
// The second difference that a step aims at. It is far above the rounding error of the log likelihood, and so small
// that the third derivative does not matter. A step is kept if it is within a factor of SLACK of the one that gives it.
static const double AIM = 1e-6, AIM_BY_VALUE = 1e-9, SLACK = 3, LONGEST_STEP = 3e-3;

static double value_at(const lt_quantity *function, const double *theta, size_t order, const double *step, size_t one,
                       size_t other, double sign) {
  double moved[LT_MAX_ORDER];
  memcpy(moved, theta, order * sizeof(double));
  moved[one] = theta[one] + sign * step[one];
  moved[other] = theta[other] + sign * step[other];
  return function->value(function->data, moved);
}

void lt_score_by_differences(const lt_quantity *log_likelihood, size_t order, const double *theta, double *step,
                             lt_score *score) {
  double value = log_likelihood->value(log_likelihood->data, theta), drop[LT_MAX_ORDER], check = 0;
  double aim = AIM + AIM_BY_VALUE * fabs(value);
  score->value = -INFINITY;
  if (!isfinite(value)) return;
  for (size_t i = 0; i < order; i++) {
    for (int tries = 1;; tries++) {
      double ahead = value_at(log_likelihood, theta, order, step, i, i, 1);
      double behind = value_at(log_likelihood, theta, order, step, i, i, -1);
      drop[i] = 2 * value - ahead - behind;
      score->gradient[i] = (ahead - behind) / (2 * step[i]);
      double better = fmin(LONGEST_STEP, step[i] * fmax(1e-3, isfinite(drop[i]) ? sqrt(aim / fabs(drop[i])) : 0));
      if (tries == MOST_TRIES || (better < SLACK * step[i] && step[i] < SLACK * better)) break;
      step[i] = better;
    }
    check += score->information[i][i] = drop[i] / (step[i] * step[i]);
    for (size_t j = 0; j < i; j++) {
      double both = 2 * value - value_at(log_likelihood, theta, order, step, i, j, 1) -
                    value_at(log_likelihood, theta, order, step, i, j, -1);
      check += score->information[i][j] = (both - drop[i] - drop[j]) / (2 * step[i] * step[j]);
    }
  }
  if (isfinite(check)) score->value = value;
}
