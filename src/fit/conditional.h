// Exact bounds for a location-scale life, from complete data or a test stopped at a failure: the conditional method of
// Lawless, "Statistical Models and Methods for Lifetime Data".
//
// Given the standardised residuals, the pivotal quantities are distributed as if mu and sigma had a density
// proportional to the likelihood times 1 / sigma. So a bound is a quantile of its target under that density. The
// density is integrated over mu at each of a grid of sigmas.
#ifndef LT_CONDITIONAL_H
#define LT_CONDITIONAL_H

#include "fit/fitter.h"
#include "fit/target.h"

bool lt_has_conditional_bounds(const lt_family_model *model);

// Finds the lower and upper bounds, on the target's working scale, that each have the probability `tail` beyond them.
// bound[i] is set only if wanted[i] is true.
lt_status lt_conditional_bounds(lt_context *context, const lt_family_model *model, const lt_estimate *estimate,
                                const lt_target *target, double tail, const bool *wanted, double *bound);

#endif
