// The one solver: damped Newton steps on the concave likelihood, under linear constraints. A fixed parameter,
// and a quantile, reliability or coefficient held for a profile, are all linear in theta.
#ifndef LT_NEWTON_H
#define LT_NEWTON_H

#include "fit/likelihood.h"
#include "numeric/context.h"

enum { LT_MAX_CONSTRAINTS = 3 };

// row . theta = value
typedef struct {
  double row[LT_MAX_ORDER], value;
} lt_constraint;

typedef struct {
  size_t count;
  lt_constraint each[LT_MAX_CONSTRAINTS];
} lt_constraints;

// Maximises from the start in `theta`, which need not meet the constraints. Converged means that the Newton step
// itself is negligible: a likelihood that only levels off toward infinity never passes for a maximum.
// LT_INFEASIBLE: the constraints leave no point with a likelihood. With LT_NO_CONVERGENCE, `theta` and *maximum
// are the best reached, and show which parameter ran away.
lt_status lt_maximize(const lt_context *context, const lt_regression *regression, const lt_constraints *constraints,
                      double *theta, double *maximum);

#endif
