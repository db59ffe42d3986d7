// The likelihood of readings that are linear in two normal effects. It is the exact marginal likelihood of random
// lines.
//
// A rotation turns a unit's n readings into two numbers w = design * (rate, level) + error, and n - 2 pure errors. So w
// and the sum of those squared errors say all that the readings do. Units with the same design form one group, and the
// cost of the likelihood is in proportion to the number of groups.
#ifndef LT_DEGRADATION_LINES_H
#define LT_DEGRADATION_LINES_H

#include "degradation/study.h"

typedef struct {
  size_t stress;
  double units, readings; // the second is the number for each unit
  double design[2][2];
  double mean[2], scatter[3]; // of w: its mean, and the sums of squares and products (11, 12, 22) about that mean
  double squared_errors;
} lt_line_group;

// One unit as a group of its own.
lt_line_group lt_line_of_unit(const lt_study *study, size_t unit);

// Fills `groups`, which has room for one a unit, and gives their number.
size_t lt_group_lines(const lt_study *study, lt_line_group *groups);

// `log_variance` is ln(noise^2), which the caller has at hand for all the groups.
double lt_lines_log_likelihood(const lt_line_group *group, const lt_effects *effects, double log_variance);

// Replaces the group's data by a new sample.
void lt_simulate_lines(lt_line_group *group, const lt_effects *effects, lt_random *random);

// The normal law of one unit's own effects, given its readings.
lt_effects lt_effects_given(const lt_line_group *unit, const lt_effects *effects);

#endif
