// Estimates of the minimum life. The likelihood can grow without bound as the location nears the first failure,
// so its global maximum is no estimate. The fitter's model must have a free location.
#ifndef LT_LOCATION_H
#define LT_LOCATION_H

#include "fit/fitter.h"

// Finds the interior local maximum of the likelihood. It also sets the model's least_gap to the point where the
// likelihood starts to rise toward the first failure, so that later calls of lt_fit() stay clear of that rise. If there
// is no interior maximum, it returns LT_LOCATION_AT_ZERO or LT_LOCATION_AT_FAILURE, for the end at which the likelihood
// is highest.
lt_status lt_locate_by_likelihood(lt_fitter *fitter, lt_estimate *estimate);

// The location at which the expected first failure is the observed one, the other parameters being at their
// maximum likelihood for it. LT_NO_ROOT if there is none from 0 up.
lt_status lt_locate_by_first_failure(lt_fitter *fitter, lt_estimate *estimate);

#endif
