// The log ratio as a random walk on a lattice of `cells` between the outermost bounds.
#ifndef LT_WALK_H
#define LT_WALK_H

#include "sequential/increment.h"
#include "sequential/rule.h"

// From the least accept bound to the greatest reject bound.
lt_bounds lt_rule_span(const lt_rule *rule);

// Carries the distribution forward, unit by unit, until less than `remainder` is undecided.
// LT_TOO_LARGE once it has cost `budget` multiplications.
lt_status lt_walk_forward(lt_context *context, const lt_rule *rule, const lt_increment *law, size_t cells,
                          double remainder, double budget, lt_performance *result);

// For constant bounds without a last unit: what each starting cell leads to, from one Toeplitz system.
// It depends on the distance between the bounds alone, so one solution serves every position of them.
typedef struct {
  const lt_increment *law;
  size_t cells;
  double width, *accept, *reject, *units, *start;
} lt_corridor;

lt_status lt_solve_corridor(lt_context *context, const lt_increment *law, double width, size_t cells,
                            lt_corridor *corridor);
lt_performance lt_corridor_performance(const lt_corridor *corridor, double reject_bound);

#endif
