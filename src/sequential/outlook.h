// What would decide a test in progress, and whether its observations look independent.
#ifndef LT_OUTLOOK_H
#define LT_OUTLOOK_H

#include "sequential/rule.h"

typedef struct {
  double from, to;
  lt_decision decision;
} lt_time_range;

enum { LT_MAX_RANGES = 16 };

// Splits the positive times by what one more failure would decide. Gives the number of ranges.
size_t lt_next_failure_ranges(const lt_hypotheses *pair, double log_ratio, lt_bounds bounds, lt_time_range *ranges);

// How much longer the survivors must all run for the ratio to reach `accept_bound`; infinite if it never does.
// The data's times are multiplied by `factor` first, and the answer is in the multiplied time.
lt_status lt_time_to_accept(const lt_context *context, const lt_hypotheses *pair, const lt_data *data, double factor,
                            double accept_bound, double *extra);

// The chance that times in random order have as few inversions as these (Mann's test of an upward trend).
// Only the first LT_MOST_TREND_TIMES are read.
enum { LT_MOST_TREND_TIMES = 200 };
double lt_trend_p_value(const double *times, size_t count);

#endif
