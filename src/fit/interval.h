// Confidence bounds for a target, on its working scale. `tail` is the probability left outside one bound, and
// `side` is -1 for the lower bound and 1 for the upper. A bound that the data do not give is infinite.
#ifndef LT_INTERVAL_H
#define LT_INTERVAL_H

#include "fit/model.h"

// The standard error from the observed information, found as the curvature of the profile likelihood.
lt_status lt_standard_error(lt_fitter *fitter, const lt_estimate *estimate, const lt_target *target, double *error);

// Where the signed root of twice the fall in the profile likelihood is the normal quantile.
lt_status lt_likelihood_bound(lt_fitter *fitter, const lt_estimate *estimate, const lt_target *target, double tail,
                              int side, double *bound);

#endif
