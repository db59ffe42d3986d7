// Exact bounds for a location-scale life, from complete data or a test stopped at a failure: the conditional method of
// Lawless, "Statistical Models and Methods for Lifetime Data".
//
// Given the standardised residuals, the pivots have the law of mu and sigma under the likelihood times 1 / sigma. So a
// bound is a quantile of its target under that law, which is integrated over mu for each of a row of sigmas.
#ifndef LT_CONDITIONAL_H
#define LT_CONDITIONAL_H

#include "fit/fitter.h"
#include "fit/target.h"

bool lt_has_conditional_bounds(const lt_family_model *model);

// The values on the working scale that have the probability `tail` below them, and above them. Only those that are
// wanted are set.
lt_status lt_conditional_bounds(lt_context *context, const lt_family_model *model, const lt_estimate *estimate,
                                const lt_target *target, double tail, const bool *wanted, double *bound);

#endif
