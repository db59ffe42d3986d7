// Replacement by age (Barlow and Proschan, "Mathematical Theory of Reliability"). A unit is replaced by a new one when
// it fails, or when it reaches a set age t. In the long run, the cost for each unit of time is
//   (planned R(t) + failure F(t)) / (the integral of R from 0 to t).
#ifndef LT_REPAIR_REPLACEMENT_H
#define LT_REPAIR_REPLACEMENT_H

#include "distribution/life.h"
#include "numeric/context.h"

typedef struct {
  const lt_life *life;
  double planned, failure; // what each kind of replacement costs
} lt_replacement;

typedef struct {
  double age, cost_rate; // the age is infinite if none saves a millionth of the cost
  double rate_to_failure;
  bool wears_out; // the hazard rises somewhere
} lt_best_replacement;

// The age may be infinite, for running to failure.
lt_status lt_replacement_cost_rate(const lt_replacement *policy, double age, double *rate);

// The best of all ages, also where the cost has several dips.
lt_status lt_find_best_replacement(const lt_replacement *policy, lt_best_replacement *best);

#endif
