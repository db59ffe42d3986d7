// The log ratio as a random walk on a lattice of `cells` between the outermost bounds.
#ifndef LT_WALK_H
#define LT_WALK_H

#include "sequential/increment.h"
#include "sequential/rule.h"

// Returns the range from the lowest accept bound to the highest reject bound.
lt_bounds lt_rule_span(const lt_rule *rule);

// Carries the distribution of the log ratio forward, one unit at a time, until the chance of being undecided is less
// than `remainder`. Returns LT_TOO_LARGE if that takes more than `budget` multiplications.
lt_status lt_walk_forward(lt_context *context, const lt_rule *rule, const lt_increment *law, size_t cells,
                          double remainder, double budget, lt_performance *result);

// A corridor is a rule with constant bounds and no limit on the units. For each cell from which the log ratio may
// start, this holds the chances of accepting and rejecting and the expected further units. They solve one Toeplitz
// system, which depends only on the distance between the bounds, so one solution serves wherever the bounds lie.
typedef struct {
  const lt_increment *law;
  size_t cells;
  double width, *accept, *reject, *units, *start;
} lt_corridor;

lt_status lt_solve_corridor(lt_context *context, const lt_increment *law, double width, size_t cells,
                            lt_corridor *corridor);
lt_performance lt_corridor_performance(const lt_corridor *corridor, double reject_bound);

#endif
