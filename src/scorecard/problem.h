// What the search for a scorecard is asked for, and what its parts share.
#ifndef LT_SCORECARD_PROBLEM_H
#define LT_SCORECARD_PROBLEM_H

#include "numeric/context.h"
#include "scorecard/card.h"

enum { LT_MAX_CARD_AGES = 80 };

// One figure counts as less than another only if it is so by this share. Rounding differs between platforms by far
// less, so it cannot decide a tie.
#define LT_TIE_MARGIN 1e-9

typedef struct {
  bool is_bad;                     // whether this life should be rejected
  double share;                    // its weight in the mean cost; those of all the lives sum to 1
  double failed[LT_MAX_CARD_AGES]; // the chance of failing before each age of the problem
} lt_card_life;

typedef struct {
  double ages[LT_MAX_CARD_AGES]; // rising: those that a card may use
  size_t age_count;
  const lt_card_life *lives; // the risks must hold at each
  size_t life_count;
  double producer, consumer;
  double unit_cost, time_cost;
  size_t stands;
  double max_units, deadline; // either may be infinite
  double inspect_every;       // 0 if the rig is watched all the time
} lt_card_problem;

// A card that the search is trying.
typedef struct {
  lt_scorecard card;
  size_t age_index[LT_MAX_LINES - 1]; // where its ages are among those of the problem
  int64_t grain;                      // the amount by which the search changes the points of one line
  double merit;                       // its cost, with a slight charge for being complicated; lower is better
} lt_candidate;

// Writes the chance that a unit ends on each line.
void lt_candidate_chances(const lt_candidate *candidate, const lt_card_life *life, double *chances);

// The mean cost of a round that runs until its last unit fails or reaches the age with the given index.
double lt_round_cost(const lt_card_problem *problem, const lt_card_life *life, size_t last_age, size_t units);

// How many whole rounds of this length end by the deadline.
double lt_rounds_by_deadline(const lt_card_problem *problem, double last_age);

// The factor, slightly above 1, by which a card's cost is raised for having many lines or large numbers.
double lt_complexity_factor(const lt_candidate *candidate);

#endif
