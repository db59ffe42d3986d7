// Estimates of the minimum life. The likelihood can grow without bound as the location nears the first failure,
// so its global maximum is no estimate. The fitter's model must have a free location.
#ifndef LT_LOCATION_H
#define LT_LOCATION_H

#include "fit/fitter.h"

// Sets the model's least_gap where the likelihood turns up toward the first failure, which leaves lt_fit() a
// range that holds the interior local maximum and no spike.
// LT_LOCATION_AT_ZERO and LT_LOCATION_AT_FAILURE say that there is no such maximum, and where the likelihood rises.
lt_status lt_locate_by_likelihood(lt_fitter *fitter, lt_estimate *estimate);

// The location at which the expected first failure is the observed one, the other parameters being at their
// maximum likelihood for it. LT_NO_ROOT if there is none from 0 up.
lt_status lt_locate_by_first_failure(lt_fitter *fitter, lt_estimate *estimate);

#endif
