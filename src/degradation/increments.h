// The likelihood of the Wiener and gamma processes, whose increments between readings are independent.
//
// Over a step s of u, a Wiener increment is normal with mean rate * s and variance noise^2 * s. A gamma increment has
// the scale `noise` and the mean exp(rate) * s. Increments with the same step and stress form one group.
#ifndef LT_DEGRADATION_INCREMENTS_H
#define LT_DEGRADATION_INCREMENTS_H

#include "degradation/study.h"

typedef struct {
  size_t stress;
  double step, count, mean;
  double scatter; // the sum of squares about the mean
  double log_sum; // the sum of the logarithms, for a gamma process
} lt_increment_group;

// Fills `groups`, which has room for one a row, and gives their number.
size_t lt_group_increments(const lt_study *study, lt_increment_group *groups);

double lt_increments_log_likelihood(lt_path_kind kind, const lt_increment_group *group, const lt_effects *effects);

// Replaces the group's data by a new sample.
void lt_simulate_increments(lt_path_kind kind, lt_increment_group *group, const lt_effects *effects, lt_random *random);

// The standard normal value that has the same probability below it as one increment has.
double lt_increment_score(lt_path_kind kind, const lt_effects *effects, double step, double increment);

#endif
