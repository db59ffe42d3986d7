// Stable sorts for long arrays, by radix on the bits of the numbers. GSL has only a heapsort, which on a million
// values spends most of its time waiting for memory. No value may be NaN.
#ifndef LT_NUMERIC_SORT_H
#define LT_NUMERIC_SORT_H

#include "numeric/context.h"

// Sorts the values, ascending, and moves each one's companion with it. `companions` may be NULL.
lt_status lt_sort(lt_context *context, double *values, double *companions, size_t count);

// The indexes of the values in ascending order, as scratch of the context. NULL if there is no memory.
size_t *lt_sorted_order(lt_context *context, const double *values, size_t count);

// Returns how many of the values are at most `limit`, which is the index of the first one above it. The values must be
// in ascending order.
static inline size_t lt_count_up_to(const double *values, size_t count, double limit) {
  size_t low = 0;
  while (low < count) {
    size_t middle = low + (count - low) / 2;
    if (values[middle] <= limit)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

#endif
