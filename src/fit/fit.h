// The maximum likelihood estimate of a model. The fast solver finds it, and a held function that is not linear in the
// parameters goes on from there with the safeguarded one.
#ifndef LT_FIT_FIT_H
#define LT_FIT_FIT_H

#include "fit/fitter.h"

// `held` may be NULL. A fit that fails still has a log likelihood: the best that was reached, or minus infinity.
lt_status lt_fit(lt_fitter *fitter, const lt_held_target *held, lt_estimate *estimate);

// The same with the location at (1 - gap) times the first failure, taken at the reference condition.
lt_status lt_fit_at_gap(lt_fitter *fitter, double gap, const lt_held_target *held, lt_estimate *estimate);

#endif
