// Sequential tests in total time on test, where failures are a Poisson process. Times are in units of h0's mean,
// so the rate is 1 under h0 and `ratio` (above 1) under h1.
#ifndef LT_TIME_PLAN_H
#define LT_TIME_PLAN_H

#include "sequential/ratio.h"

// Reaching accept[k] with k failures accepts. The k-th failure at or before reject[k] rejects (0 for never), and
// failure number `failures` always does. Both arrays hold k = 0 to failures - 1.
typedef struct {
  size_t failures;
  double *accept, *reject;
} lt_time_plan;

typedef struct {
  double accept, reject, time, failures;
} lt_time_performance;

// Exact but for rounding: between two boundary times the failure count moves by a Poisson step.
lt_status lt_time_plan_performance(lt_context *context, const lt_time_plan *plan, double rate,
                                   lt_time_performance *result);

// The plans below are scratch of the context.
// Wald's lines, listed so far that no life runs past the end.
lt_status lt_wald_time_plan(lt_context *context, double ratio, lt_risks risks, lt_time_plan *plan);

// MIL-HDBK-781A 5.9. Its time limit is accept[failures - 1] or later, and is that of the smallest fixed-time test.
lt_status lt_handbook_time_plan(lt_context *context, double ratio, lt_risks risks, lt_time_plan *plan,
                                double *max_time);

// The plan within `max_time` that has the risks and the least mean of the expected failures under h0 and h1.
lt_status lt_exact_time_plan(lt_context *context, double ratio, lt_risks risks, double max_time, lt_time_plan *plan);

#endif
