// Tests of complete lives whose true risks are at most the stated ones.
#ifndef LT_DESIGN_H
#define LT_DESIGN_H

#include "sequential/rule.h"

typedef struct {
  lt_increment under_h0, under_h1;
  lt_risks risks;
} lt_problem;

lt_status lt_make_problem(lt_context *context, const lt_hypotheses *pair, lt_risks risks, lt_problem *problem);

typedef struct {
  size_t units;
  double threshold; // on the sum of the log ratios; it leaves room under both risks
  lt_risks risks;
} lt_fixed_test;

// The smallest Neyman-Pearson test. LT_TOO_LARGE past about four million units.
lt_status lt_design_fixed(lt_context *context, const lt_problem *problem, lt_fixed_test *test);

// True if one unit holds both risks, or if all failures that decide nothing weigh alike. No choice of bounds
// attains the risks then, and the best rule is the fixed test, ended early by a time that one hypothesis forbids.
bool lt_design_trivial(const lt_problem *problem, lt_fixed_test *test);

// Constant bounds (max_units 0), or else the bounds that make the mean of the expected sizes under h0 and h1
// least. The rule's bounds are scratch of the context. LT_INFEASIBLE if max_units cannot hold the risks.
lt_status lt_design_exact(lt_context *context, const lt_problem *problem, size_t max_units, lt_rule *rule);

// The Bayes rule that minimises (E0 n + E1 n) / 2 + reject_cost * producer + accept_cost * consumer, by backward
// induction. Fills rule->bounds, which has room for rule->max_units.
lt_status lt_induce_bounds(lt_context *context, const lt_increment *under_h0, double log_reject_cost,
                           double log_accept_cost, lt_rule *rule);

#endif
