// Sequential tests in total time on test, where failures are a Poisson process. Times are in units of h0's mean,
// so the rate is 1 under h0 and `ratio` (above 1) under h1.
#ifndef LT_TIME_PLAN_H
#define LT_TIME_PLAN_H

#include "sequential/ratio.h"

// The test accepts on reaching time accept[k] with k failures. It rejects if the k-th failure comes at or before time
// reject[k] (0 means never), and always rejects at failure number `failures`. Both arrays hold k = 0 to failures - 1.
typedef struct {
  size_t failures;
  double *accept, *reject;
} lt_time_plan;

typedef struct {
  double accept, reject, time, failures;
} lt_time_performance;

// Computes how the plan performs at the failure rate `rate`. The result is exact apart from rounding, because the
// number of failures between two boundary times has a Poisson distribution.
lt_status lt_time_plan_performance(lt_context *context, const lt_time_plan *plan, double rate,
                                   lt_time_performance *result);

// The three functions below allocate their plans in the context's scratch memory.
// This one gives Wald's straight lines, listed for so many failures that the chance of passing the end is negligible.
lt_status lt_wald_time_plan(lt_context *context, double ratio, lt_risks risks, lt_time_plan *plan);

// The truncated plan of MIL-HDBK-781A, section 5.9. `*max_time` is the length of the smallest fixed-time test, and is
// no earlier than accept[failures - 1].
lt_status lt_handbook_time_plan(lt_context *context, double ratio, lt_risks risks, lt_time_plan *plan,
                                double *max_time);

// Finds the plan that ends by `max_time`, holds the risks, and has the least average of the expected numbers of
// failures under h0 and h1.
lt_status lt_exact_time_plan(lt_context *context, double ratio, lt_risks risks, double max_time, lt_time_plan *plan);

#endif
