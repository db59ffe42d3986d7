// A fast simulation of the simplest procedure, in which units are run to failure one at a time and both hypotheses are
// fully known. It draws log ratios in blocks and stores only totals, so it can make any number of runs. A spec checks
// it against the exact recursion.
#ifndef LT_SIMULATE_H
#define LT_SIMULATE_H

#include "sequential/rule.h"

typedef struct {
  lt_performance performance; // its error is the standard error of the probabilities
  double units_error;         // the standard error of the expected units
} lt_simulation;

// Runs the rule on lives drawn from `life`, in memory that does not grow with `runs`.
lt_status lt_simulate_rule(lt_context *context, const lt_hypotheses *pair, const lt_rule *rule, const lt_life *life,
                           size_t runs, uint64_t seed, lt_simulation *result);

#endif
