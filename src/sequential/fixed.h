// The best test of a fixed number of complete lives.
#ifndef LT_SEQUENTIAL_FIXED_H
#define LT_SEQUENTIAL_FIXED_H

#include "sequential/problem.h"

typedef struct {
  size_t units;
  double threshold; // on the sum of the log ratios; it leaves room under both risks
  lt_risks risks;
} lt_fixed_test;

// The smallest Neyman-Pearson test. LT_TOO_LARGE past about four million units.
lt_status lt_design_fixed(lt_context *context, const lt_problem *problem, lt_fixed_test *test);

// LT_INFEASIBLE, unless one unit holds both risks, or all failures that decide nothing weigh alike.
// No choice of bounds
// attains the risks then, and the best rule is the fixed test, ended early by a time that one hypothesis forbids.
lt_status lt_design_trivial(const lt_problem *problem, lt_fixed_test *test);

#endif
