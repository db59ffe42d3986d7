// The fit for a given location by the fast solver. A fixed parameter and every held target but a general function are
// linear constraints on its parameters. A spread that is no scale of y is profiled around it.
#ifndef LT_FIT_LINEAR_H
#define LT_FIT_LINEAR_H

#include "fit/fitter.h"

lt_status lt_fit_linear(lt_fitter *fitter, const lt_conditions *conditions, lt_estimate *estimate);

#endif
