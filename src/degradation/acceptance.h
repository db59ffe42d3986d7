// A test that accepts or rejects a product from random lines. Each unit's own line, fitted by least squares, is
// extended to the required time. The product passes if the mean of those values is at least `factor` of their standard
// deviations short of the threshold. The values are independent and normal, so this is a plan for sampling by
// variables.
#ifndef LT_DEGRADATION_ACCEPTANCE_H
#define LT_DEGRADATION_ACCEPTANCE_H

#include "degradation/study.h"
#include "numeric/context.h"

// The chance of passing, if the true mean of the values is `margin` of their standard deviations short of the
// threshold. It is a tail of the noncentral t distribution.
double lt_chance_of_margin(double units, double factor, double margin);

// The factor at which a product with that margin passes with that chance.
lt_status lt_factor_for_chance(double units, double margin, double chance, double *factor);

typedef struct {
  lt_effects lines; // they rise toward the threshold
  double threshold, required_u, factor;
  size_t units, readings;
  const double *u; // of each reading
} lt_line_test;

// The share of simulated tests that pass. Every reading of every unit is drawn, and no formula above is used.
lt_status lt_simulate_line_test(const lt_context *context, const lt_line_test *test, size_t runs, uint64_t seed,
                                double *share);

#endif
