// Bootstrap draws of a model's parameters, whose percentiles are confidence bounds.
//
// Exact and right-censored data are simulated from the fit under their own censoring, and each refit is reflected
// through the pivots (mu* - mu) / sigma* and sigma* / sigma. Where there are intervals, or the model is not one of
// location and scale, the rows get random gamma weights instead (the fractional-random-weight bootstrap).
#ifndef LT_BOOTSTRAP_H
#define LT_BOOTSTRAP_H

#include "fit/likelihood.h"
#include "infer/model.h"

// Whether the model is a regression of location and scale.
bool lt_has_pivots(const lt_family_model *model);

// Each draw is a list of `parameters` numbers, in the order of the likelihood.
lt_status lt_bootstrap(lt_context *context, const lt_likelihood *likelihood, const lt_estimate *estimate,
                       size_t parameters, lt_draws *draws);

#endif
