// Paths that level off: y = exp(level) * (1 - exp(-exp(rate) * u)) + error, where each unit's two effects are jointly
// normal. The effects are integrated out by adaptive Gauss-Hermite quadrature (Pinheiro and Bates, "Approximations to
// the Log-Likelihood Function in the Nonlinear Mixed-Effects Model").
#ifndef LT_DEGRADATION_SATURATING_H
#define LT_DEGRADATION_SATURATING_H

#include "degradation/lines.h"

static inline double lt_saturating_path(const lt_effects *own, double u) {
  return -exp(own->level) * expm1(-exp(own->rate) * u);
}

// In both of these, `mode` holds the unit's most likely z1 and z2. It comes in as the start of the search for them.

// ln of the marginal likelihood of one unit's readings.
double lt_saturating_log_likelihood(const lt_study *study, size_t unit, const lt_effects *effects, double *mode);

// The unit's path made linear in its effects, around their most likely values.
lt_line_group lt_tangent_line(const lt_study *study, size_t unit, const lt_effects *effects, double *mode);

#endif
