// What would decide a test in progress, and whether its observations look independent.
#ifndef LT_OUTLOOK_H
#define LT_OUTLOOK_H

#include "numeric/search.h"
#include "sequential/rule.h"

typedef struct {
  double from, to;
  lt_decision decision;
} lt_time_range;

enum { LT_MAX_RANGES = 16 };

// Divides the positive times into ranges by the decision that one more failure at that time would bring, and returns
// the number of ranges. `pair` is used to choose the times that are tried.
typedef lt_decision (*lt_decision_function)(double time, void *data);
size_t lt_next_failure_ranges(const lt_hypotheses *pair, lt_decision_function decision_at, void *data,
                              lt_time_range *ranges);

// Finds how much longer all the survivors must run for the test to accept. `distance_at` gives the log likelihood ratio
// minus the accept bound, as a function of that extra time. `*extra` is its first root, or infinity if it has none.
// `pair` sets the scale of time for the search.
lt_status lt_time_to_accept(const lt_context *context, const lt_hypotheses *pair, lt_function distance_at, void *data,
                            double *extra);

// The chance that times in random order have as few inversions as these (Mann's test of an upward trend).
// Only the first LT_MOST_TREND_TIMES are read.
enum { LT_MOST_TREND_TIMES = 200 };
double lt_trend_p_value(const double *times, size_t count);

#endif
