// Fits the model at a given minimum life, with the fast solver. Fixed parameters and held targets become linear
// constraints on the solver's parameters. A spread that is not a scale parameter of y, such as the gamma shape, is
// found by an outer search over its profile likelihood.
#ifndef LT_FIT_LINEAR_H
#define LT_FIT_LINEAR_H

#include "fit/fitter.h"

lt_status lt_fit_linear(lt_fitter *fitter, const lt_conditions *conditions, lt_estimate *estimate);

#endif
