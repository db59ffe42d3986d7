// Wald's approximations, which ignore the overshoot of the bounds.
#ifndef LT_WALD_H
#define LT_WALD_H

#include "sequential/rule.h"

typedef struct {
  double accept, units, mean_ratio;
} lt_wald_performance;

// `accept` is the probability of accepting, or NaN to find it from the h with E exp(h Z) = 1.
// LT_IMPOSSIBLE_TIME if a hypothesis forbids times that the other or `life` allows; LT_NO_MEAN if E Z diverges;
// LT_INFEASIBLE if the given `accept` makes the size negative.
lt_status lt_wald_approximation(const lt_hypotheses *pair, lt_bounds bounds, const lt_life *life, double accept,
                                lt_wald_performance *result);

#endif
