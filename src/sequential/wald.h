// Wald's approximations, which ignore the overshoot of the bounds.
#ifndef LT_WALD_H
#define LT_WALD_H

#include "sequential/rule.h"

typedef struct {
  double accept, units, mean_ratio;
} lt_wald_performance;

// Z is the log likelihood ratio of one failure drawn from `life`. `accept` is the probability of accepting, if it is
// known. If it is NaN, it is found from the "tilt", the nonzero h for which E exp(h Z) = 1.
// Returns LT_IMPOSSIBLE_TIME if a hypothesis forbids times that the other or `life` allows, LT_NO_MEAN if E Z diverges,
// and LT_INFEASIBLE if the given `accept` makes the expected sample size negative.
lt_status lt_wald_approximation(const lt_hypotheses *pair, lt_bounds bounds, const lt_life *life, double accept,
                                lt_wald_performance *result);

#endif
