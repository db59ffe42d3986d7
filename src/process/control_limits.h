// Control limits on the mean and the deviation of samples of standard Weibull log lives.
#ifndef LT_PROCESS_CONTROL_LIMITS_H
#define LT_PROCESS_CONTROL_LIMITS_H

#include "numeric/context.h"
#include <stdint.h>

typedef struct {
  size_t units;
  double false_alarm; // the chance that a sample crosses either limit; the two limits are crossed equally often
  bool is_upper;      // true if the limit on the mean is an upper limit
  uint64_t seed;
} lt_chart_request;

typedef struct {
  double mean, sd;
} lt_control_limits;

// Finds the limits by simulating enough samples to give about 2,000 alarms. If that would take long and the samples are
// large, it uses lt_compute_control_limits() instead.
lt_status lt_find_control_limits(lt_context *context, const lt_chart_request *request, lt_control_limits *limits);

// Computes the limits without simulation. The samples must have at least LT_LEAST_INVERTED_UNITS units.
lt_status lt_compute_control_limits(lt_context *context, const lt_chart_request *request, lt_control_limits *limits);

#endif
