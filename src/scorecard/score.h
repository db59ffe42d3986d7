// Makes the first guess at a card's ages and points, for a given last age. A "score" is a card whose points have not
// yet been rounded to whole numbers.
//
// The best points for telling one life from another are the logarithms of the likelihood ratio. For two sets of lives,
// we take that ratio between the mixture of good lives and the mixture of bad ones that are closest in Hellinger
// distance. Points that follow it drift upwards under every good life, and downwards under every bad one (Le Cam,
// "Asymptotic Methods in Statistical Decision Theory", chapter 16). Lines are pooled where the ratio would fall.
#ifndef LT_SCORECARD_SCORE_H
#define LT_SCORECARD_SCORE_H

#include "scorecard/problem.h"

typedef struct {
  double good, bad; // the chance of ending on this line under each mixture
  size_t end;       // the index of the age at which the line ends; unused for the last line
} lt_score_line;

typedef struct {
  lt_score_line line[LT_MAX_CARD_AGES + 1];
  size_t count; // 1 if a longer life up to this age is no sign of a good product
} lt_score;

// Finds the score, with at most LT_MAX_LINES lines. The last age is given by its index.
void lt_closest_score(const lt_card_problem *problem, size_t last_age, lt_score *score);

// Rounds a score to a card of at most so many lines, whose points span about so many steps. It leaves the rounds and
// the limits to the caller. It returns false if the points do not run from negative to positive.
bool lt_round_score(const lt_card_problem *problem, const lt_score *score, size_t lines, double steps,
                    lt_candidate *candidate);

#endif
