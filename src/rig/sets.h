// Two hypotheses, each a set of lives, and the rule that judges between them.
//
// Each side has a grid of lives. The log ratio is that of the two sides' mean likelihoods. Each grid life has a price,
// and a side's bound is the logarithm of its mean price, weighted by how likely each of its lives has become. So the
// test decides against a side once that side's priced likelihood falls below the other's mean one. These are the
// stopping rules of Lorden's "Nearly-Optimal Sequential Tests for Finitely Many Parameter Values". With one life on
// each side, they are the usual two constant bounds.
#ifndef LT_RIG_SETS_H
#define LT_RIG_SETS_H

#include "sequential/rule.h"

enum { LT_MAX_GRID = 256 };

typedef struct {
  lt_life life;
  size_t side;    // 0 for h0, 1 for h1
  size_t nearest; // the grid life whose price guards this one's risk
  double prior;   // of a grid life: its weight in its side's mean likelihood
  double share;   // its weight in a mean over its side, such as the expected cost
} lt_member;

// The grid of h0 comes first, then that of h1, then for each side the lives between at which the risks are only
// checked.
typedef struct {
  size_t grid_h0, grid, checked_h0, count; // where each of those four stretches ends
  lt_member *members;
} lt_sets;

// For each grid life.
typedef struct {
  double log_price[LT_MAX_GRID];
  // lt_settle_prices() fills these in: prior times price; and for each side, that and the prior on its own lives, with
  // 0 on the other's.
  double weighted[LT_MAX_GRID], weighted_on[2][LT_MAX_GRID], prior_on[2][LT_MAX_GRID];
} lt_prices;

void lt_settle_prices(const lt_sets *sets, lt_prices *prices);

typedef struct {
  double log_ratio;
  lt_bounds bounds;
} lt_standing;

// From each grid life's log likelihood. At the last look the bounds meet where the two priced likelihoods are equal.
lt_standing lt_weigh(const lt_sets *sets, const lt_prices *prices, const double *log_likelihood, bool is_last);

// fmin() is a call, which every simulated event would feel.
static inline double lt_lesser(double one, double other) { return one < other ? one : other; }

double lt_clearance_of_sets(const lt_sets *sets, const lt_prices *prices, const double *log_likelihood);

// Where this is above 0, lt_weigh() would lie at least so far within its bounds before the last look. It takes no
// logarithm, so a simulation asks this first.
static inline double lt_clearance(const lt_sets *sets, const lt_prices *prices, const double *log_likelihood) {
  if (sets->grid > 2) return lt_clearance_of_sets(sets, prices, log_likelihood);
  double log_ratio = log_likelihood[1] - log_likelihood[0];
  return lt_lesser(log_ratio + prices->log_price[1], prices->log_price[0] - log_ratio);
}

// With bounds that need no calibration, from the log likelihoods of all the members. A side's mean likelihood over
// that of any life of the other is a martingale under that life, so by Ville's inequality it reaches 1 / risk no
// more often than that risk, however often one looks.
lt_standing lt_weigh_by_ville(const lt_sets *sets, lt_risks risks, const double *log_likelihood);

// Adds `units` that each failed in `span`, or survived it, to the log likelihoods of the first `count` members.
void lt_add_evidence(const lt_sets *sets, size_t count, lt_time_span span, double units, double *log_likelihood);

#endif
