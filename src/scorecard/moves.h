// The small changes by which the search goes from one card to the next.
#ifndef LT_SCORECARD_MOVES_H
#define LT_SCORECARD_MOVES_H

#include "scorecard/problem.h"

// Moves are numbered from 0. The first LT_SCORE_MOVES leave the last age and the units in a round alone.
enum { LT_SCORE_MOVES = 7 * LT_MAX_LINES + 2, LT_CARD_MOVES = LT_SCORE_MOVES + 12 };

// Changes the card, and returns whether it is still a valid one.
bool lt_move_card(const lt_card_problem *problem, size_t move, lt_candidate *candidate);

#endif
