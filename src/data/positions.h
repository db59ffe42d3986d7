#ifndef LT_POSITIONS_H
#define LT_POSITIONS_H

#include "data/data.h"

typedef struct {
  size_t count;
  double *time, *probability;
} lt_positions;

// Points for probability paper, ascending, thinned evenly in log odds to about `most`. They are median ranks, or
// for data with intervals Turnbull's estimate ("The Empirical Distribution Function with Arbitrarily Grouped,
// Censored and Truncated Data") at the upper end of each interval that holds mass.
lt_status lt_plotting_positions(lt_context *context, const lt_data *data, size_t most, lt_positions *positions);

#endif
