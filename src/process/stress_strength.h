#ifndef LT_STRESS_STRENGTH_H
#define LT_STRESS_STRENGTH_H

#include "distribution/distribution.h"

// P(strength < stress) and its complement, each integrated on its own so that a tiny one keeps its digits.
lt_status lt_stress_strength(const lt_distribution *stress, const lt_distribution *strength, double *failure,
                             double *reliability);

#endif
