// Wald's approximation to a card's limits and cost. It is a hundred times faster than the chain of totals, so the
// search uses it to choose which cards to work out exactly. No figure that is reported comes from it.
//
// If h > 0 solves E exp(h X) = 1 for the points X of a bad life, its total ever rises by a with a chance of about
// exp(-h a). Likewise for the fall of a good life's total (Wald, "Sequential Analysis", chapter 3).
#ifndef LT_SCORECARD_ESTIMATE_H
#define LT_SCORECARD_ESTIMATE_H

#include "scorecard/problem.h"

typedef struct {
  double accept, reject; // the totals at which tests end on average
  double deviation;      // of one unit's points, under the life that comes nearest to a wrong verdict
  double units[2];       // the mean under the good lives and under the bad, if they were run one at a time
  double fixed_units;    // of a test of fixed size with these points
} lt_card_estimate;

// Returns false unless the total drifts upwards under every good life, and downwards under every bad one.
bool lt_estimate_card(const lt_card_problem *problem, const lt_candidate *candidate, lt_card_estimate *estimate);

// How a card would be run.
typedef struct {
  size_t units_per_round;
  double round_cost[2]; // under the good lives and under the bad
  double most_units;    // that max_units and the deadline leave room for
} lt_schedule;

lt_schedule lt_schedule_of(const lt_card_problem *problem, size_t last_age, size_t units_per_round);

// The cost rises steeply as the room for units falls below what a test of fixed size needs.
double lt_estimate_cost(const lt_card_estimate *estimate, const lt_schedule *schedule);

// Gives the card limits that are a little narrower than it is likely to need.
void lt_guess_limits(const lt_card_estimate *estimate, lt_scorecard *card);

#endif
