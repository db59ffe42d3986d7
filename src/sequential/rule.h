// A sequential rule, and how it performs.
#ifndef LT_RULE_H
#define LT_RULE_H

#include "sequential/ratio.h"

// A log ratio at or below `accept` accepts; else one at or above `reject` rejects.
typedef struct {
  double accept, reject;
} lt_bounds;

typedef struct {
  lt_bounds *bounds; // for n = 1 to count; the last pair holds from there on
  size_t count;
  size_t max_units; // 0 if there is no limit
  double threshold; // at max_units, the accept and reject bounds both equal this
} lt_rule;

static inline lt_bounds lt_bounds_at(const lt_rule *rule, size_t n) {
  if (n == rule->max_units) return (lt_bounds){rule->threshold, rule->threshold};
  return rule->bounds[lt_min_size(n, rule->count) - 1];
}

typedef enum { LT_CONTINUE, LT_ACCEPT, LT_REJECT, LT_IMPOSSIBLE } lt_decision;

static inline lt_decision lt_decide(lt_bounds bounds, double log_ratio) {
  if (isnan(log_ratio)) return LT_IMPOSSIBLE;
  if (log_ratio <= bounds.accept) return LT_ACCEPT;
  return log_ratio >= bounds.reject ? LT_REJECT : LT_CONTINUE;
}

// Wald's bounds, which would give the stated risks if the log ratio never overshot them.
static inline lt_bounds lt_wald_bounds(lt_risks risks) {
  return (lt_bounds){log(risks.consumer / (1 - risks.producer)), log((1 - risks.consumer) / risks.producer)};
}

enum { LT_PERCENTILES = 3 };
static const double LT_PERCENTILE_LEVELS[LT_PERCENTILES] = {0.5, 0.9, 0.99};

typedef struct {
  double accept, reject, units;
  double percentile[LT_PERCENTILES]; // percentiles of the number of units tested; NaN where not computed
  double error;                      // the estimated error: absolute for the probabilities, and relative for `units`
  size_t cells;                      // the number of cells in the lattice that gave this result
} lt_performance;

#endif
