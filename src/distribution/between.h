// The log probability of intervals of z, with its derivatives in two directions: moving both ends by the same amount
// ("shift"), and moving the upper end alone by one width ("widen"). Both stay well scaled however narrow it is.
#ifndef LT_DISTRIBUTION_BETWEEN_H
#define LT_DISTRIBUTION_BETWEEN_H

#include "distribution/kernel.h"

typedef struct {
  double value[LT_BLOCK], shift[LT_BLOCK], widen[LT_BLOCK];
  double shift_shift[LT_BLOCK], shift_widen[LT_BLOCK], widen_widen[LT_BLOCK];
} lt_interval_block;

// For up to LT_BLOCK intervals. An infinite width stands for one with no lower end.
void lt_log_between_each(const lt_kernel *kernel, double shape, const double *z_upper, const double *width,
                         size_t count, lt_interval_block *out);

#endif
