#ifndef LT_SEQUENTIAL_INDUCTION_H
#define LT_SEQUENTIAL_INDUCTION_H

#include "sequential/increment.h"
#include "sequential/rule.h"

// The Bayes rule that minimises (E0 n + E1 n) / 2 + reject_cost * producer + accept_cost * consumer, by backward
// induction. Fills rule->bounds, which has room for rule->max_units.
lt_status lt_induce_bounds(lt_context *context, const lt_increment *under_h0, double log_reject_cost,
                           double log_accept_cost, lt_rule *rule);

#endif
