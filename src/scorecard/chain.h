// The total of a scorecard is a Markov chain. This follows its distribution from round to round under one life, which
// gives the chance of each verdict with no error but rounding.
#ifndef LT_SCORECARD_CHAIN_H
#define LT_SCORECARD_CHAIN_H

#include "scorecard/card.h"
#include "scorecard/totals.h"

// Start from a zeroed struct. It can be prepared for one card after another, and then reuses its memory.
typedef struct {
  lt_totals round; // the points of one round
  lt_totals open;  // the totals of the tests that are undecided
  lt_totals unit, spare;
  double accepted, rejected, undecided; // chances so far
  double work;                          // multiplications so far
} lt_chain;

// Finds the distribution of a round's points from the chance of each line. It ignores the card's limits.
lt_status lt_chain_prepare(lt_context *context, lt_chain *chain, const lt_scorecard *card, const double *chances);

// Goes back to the start of the test, with a total of 0.
lt_status lt_chain_restart(lt_context *context, lt_chain *chain);

// Runs one more round, and takes out the tests that it decides.
lt_status lt_chain_step(lt_context *context, lt_chain *chain, lt_round_limits limits);

typedef struct {
  double accept, reject;
  double units;     // The mean. A last round that could not change the verdict is not started.
  size_t rounds_95; // At least 95% of tests end by this round.
} lt_card_outcome;

// What a card does under a life.
lt_status lt_scorecard_outcome(lt_context *context, const lt_scorecard *card, const lt_life *life,
                               lt_card_outcome *outcome);

// The share of tests that may run past a deadline. The margin keeps rounding from deciding a tie.
#define LT_LATE_SHARE (0.05 * (1 - 1e-9))

#endif
