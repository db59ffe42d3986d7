// Bootstrap draws of a model's parameters, whose percentiles are confidence bounds.
//
// Exact and right-censored data are simulated from the fit, with the same censoring, and refitted. Each refit (mu*,
// sigma*) is turned into a draw by inverting the pivotal quantities (mu* - mu) / sigma* and sigma* / sigma. If there
// are intervals or late entry, or the model is not one of location and scale, the original rows are refitted with
// random gamma weights instead (the fractional-random-weight bootstrap).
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
