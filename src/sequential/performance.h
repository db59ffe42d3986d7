// The risks and the size of a rule, by numerical recursion.
#ifndef LT_SEQUENTIAL_PERFORMANCE_H
#define LT_SEQUENTIAL_PERFORMANCE_H

#include "sequential/increment.h"
#include "sequential/rule.h"

// Computes how the rule performs when the increments follow `law`. The lattice is refined until two results agree, and
// `result->error` estimates the error that remains. Returns LT_TOO_LARGE if the increments are too small for any
// affordable lattice.
lt_status lt_rule_performance(lt_context *context, const lt_rule *rule, const lt_increment *law, bool with_percentiles,
                              lt_performance *result);

#endif
