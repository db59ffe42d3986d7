// Sequential tests of complete lives whose true risks are at most the stated ones.
#ifndef LT_SEQUENTIAL_EXACT_H
#define LT_SEQUENTIAL_EXACT_H

#include "sequential/problem.h"
#include "sequential/rule.h"

// Constant bounds (max_units 0), or else the bounds that make the mean of the expected sizes under h0 and h1
// least. The rule's bounds are scratch of the context. LT_INFEASIBLE if max_units cannot hold the risks.
lt_status lt_design_exact(lt_context *context, const lt_problem *problem, size_t max_units, lt_rule *rule);

#endif
