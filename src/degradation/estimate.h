// The maximum likelihood estimate of a degradation model, found without any start from the user.
#ifndef LT_DEGRADATION_ESTIMATE_H
#define LT_DEGRADATION_ESTIMATE_H

#include "degradation/likelihood.h"

// Fills `all` with every parameter. LT_SPREAD_VANISHES if the paths fit the readings exactly.
lt_status lt_estimate_degradation(const lt_context *context, lt_degradation *self, double *all, double *log_likelihood);

#endif
