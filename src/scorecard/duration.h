// How long a scorecard takes. A round ends when its last unit fails or reaches the last age, or as soon as it is sure
// to end the test: when the total would accept even if every running unit failed now, or would reject even if they all
// reached the last age. With `inspect_every` above 0 the rig is seen only that often, and the card's ages are visits.
#ifndef LT_SCORECARD_DURATION_H
#define LT_SCORECARD_DURATION_H

#include "numeric/context.h"
#include "scorecard/card.h"

// The mean is the integral, over the time since a round began, of the expected number of rounds that are still running.
// That number comes from the chain of totals, and the integral is by the midpoint rule, or a sum over visits.
lt_status lt_scorecard_mean_duration(lt_context *context, const lt_scorecard *card, const lt_life *life,
                                     double inspect_every, double *mean);

// The 95th percentile of the duration among `runs` simulated tests. The random numbers are always the same.
lt_status lt_scorecard_duration_95(lt_context *context, const lt_scorecard *card, const lt_life *life,
                                   double inspect_every, size_t runs, double *duration);

#endif
