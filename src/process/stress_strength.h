#ifndef LT_STRESS_STRENGTH_H
#define LT_STRESS_STRENGTH_H

#include "distribution/life.h"
#include "numeric/context.h"

// P(strength < stress) and its complement, each integrated on its own so that a tiny one keeps its digits.
lt_status lt_stress_strength(const lt_life *stress, const lt_life *strength, double *failure, double *reliability);

#endif
