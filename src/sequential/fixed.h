// The best test of a fixed number of complete lives.
#ifndef LT_SEQUENTIAL_FIXED_H
#define LT_SEQUENTIAL_FIXED_H

#include "sequential/problem.h"

typedef struct {
  size_t units;
  double threshold; // the test rejects if the sum of the log likelihood ratios exceeds this
  lt_risks risks;
} lt_fixed_test;

// Finds the smallest Neyman-Pearson test that holds both risks. Returns LT_TOO_LARGE past about four million units.
lt_status lt_design_fixed(lt_context *context, const lt_problem *problem, lt_fixed_test *test);

// Handles two special cases: one unit is enough to hold both risks, or every failure that both hypotheses allow has the
// same log likelihood ratio. No choice of sequential bounds attains the risks exactly in these cases. The best rule is
// then the fixed test, ended early by a failure time that one hypothesis forbids. Returns LT_INFEASIBLE in any other
// case.
lt_status lt_design_trivial(const lt_problem *problem, lt_fixed_test *test);

#endif
