// A new product beside a reference, both Weibull, with the scale unknown. Integrating it out under the prior 1 / scale
// leaves the likelihood of the ratios of the times. For a shape b and a ratio q of the lives, with r failures in all
// and T the sums of t^b, it is b^(r - 1) prod(t^b) q^(-b r_new) / (T_reference + q^-b T_new)^r.
//
// The members of the sets give the shapes. Those of h0 have q = 1.
#ifndef LT_VERSUS_H
#define LT_VERSUS_H

#include "data/data.h"
#include "rig/simulate.h"

// The log likelihood of the first `width` members, from data without intervals whose group 2 is the new product.
void lt_versus_likelihoods(const lt_sets *sets, size_t width, double ratio, const lt_data *data,
                           double *log_likelihood);

// As lt_simulate_procedure(), for a procedure with a ratio. One stand means complete lives in pairs, and new units
// alone until they match those in hand. On more stands the groups are kept even, and each failure is a look.
lt_status lt_simulate_versus(lt_context *context, const lt_simulation_request *request, const lt_outcomes *outcomes);

#endif
