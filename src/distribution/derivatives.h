// One unit's log likelihood under a member of a family, with its exact first and second derivatives. They come from
// the kernel's own derivatives by the chain rule.
#ifndef LT_DISTRIBUTION_DERIVATIVES_H
#define LT_DISTRIBUTION_DERIVATIVES_H

#include "distribution/family.h"

// The variables: mu, ln spread, the minimum life, and ln of a factor that multiplies the whole life.
enum { LT_BY_MU, LT_BY_LOG_SPREAD, LT_BY_LOCATION, LT_BY_LOG_FACTOR, LT_LIFE_VARIABLES };

typedef struct {
  double value, gradient[LT_LIFE_VARIABLES], hessian[LT_LIFE_VARIABLES][LT_LIFE_VARIABLES];
} lt_jet;

// ln of the density at `from` if the ends are equal, else of the probability between them. Either end may be infinite.
// The value is minus infinity where the life forbids those times.
lt_jet lt_log_likelihood_jet(const lt_location_scale *life, double log_factor, double from, double to);

#endif
