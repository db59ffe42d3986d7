// The profile likelihood of a target, as its signed root r: the root of twice the fall from the maximum, with the sign
// of the move from the estimate. In large samples r at the true value is standard normal.
#ifndef LT_FIT_PROFILE_H
#define LT_FIT_PROFILE_H

#include "fit/fitter.h"

// The value on the working scale at which r is `root`; infinite if the data give none.
lt_status lt_profile_bound(lt_fitter *fitter, const lt_estimate *estimate, const lt_target *target, double root,
                           double *bound);

#endif
