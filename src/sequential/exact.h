// Sequential tests of complete lives whose true risks are at most the stated ones.
#ifndef LT_SEQUENTIAL_EXACT_H
#define LT_SEQUENTIAL_EXACT_H

#include "sequential/problem.h"
#include "sequential/rule.h"

// Designs the rule. If max_units is 0, its bounds are constant. Otherwise they vary with the number of units, and
// minimise the average of the expected sample sizes under h0 and h1. The bounds are allocated in the context's scratch
// memory. Returns LT_INFEASIBLE if no test of at most max_units holds the risks.
lt_status lt_design_exact(lt_context *context, const lt_problem *problem, size_t max_units, lt_rule *rule);

#endif
