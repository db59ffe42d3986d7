// Searches for the cheapest scorecard that holds both risks at each of the given lives.
//
// 1. For each last age, score.h gives real points. estimate.h ranks each such age with each size of round.
// 2. In that order, the points are rounded on several scales, improved by the estimate, and given exact limits.
// 3. The best few cards are improved one small change at a time, with exact limits for each change.
//
// The search uses no random numbers, and it measures its effort by counting multiplications and never by a clock. So it
// gives the same card everywhere. The card is the best that it finds, and is not proved to be the best there is.
#ifndef LT_SCORECARD_SEARCH_H
#define LT_SCORECARD_SEARCH_H

#include "scorecard/problem.h"

// `near` may be a card for nearly the same problem, with the same ages. If it can be mended, only step 3 is run.
// The status is LT_INFEASIBLE if no card was found, and LT_TOO_LARGE if any would have too many totals to compute.
lt_status lt_search_scorecard(lt_context *context, const lt_card_problem *problem, const lt_scorecard *near,
                              lt_scorecard *card);

#endif
