// The gradient and the information of a log likelihood that has no formula for them.
#ifndef LT_DEGRADATION_DIFFERENCES_H
#define LT_DEGRADATION_DIFFERENCES_H

#include "solve/objective.h"

// By central differences. Each parameter's step is a small share of its standard error, which is found from the
// curvature. `step` comes in as a first guess at the steps, and receives those that were used.
void lt_score_by_differences(const lt_quantity *log_likelihood, size_t order, const double *theta, double *step,
                             lt_score *score);

#endif
