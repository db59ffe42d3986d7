// Control limits on the mean and the deviation of samples of standard Weibull log lives.
#ifndef LT_PROCESS_CONTROL_LIMITS_H
#define LT_PROCESS_CONTROL_LIMITS_H

#include "numeric/context.h"
#include <stdint.h>

typedef struct {
  size_t units;
  double false_alarm; // the chance that a sample crosses either limit; each alone is crossed equally often
  bool is_upper;      // of the mean's limit
  uint64_t seed;
} lt_chart_request;

typedef struct {
  double mean, sd;
} lt_control_limits;

// Simulated, with about 2,000 alarms. Where that would be long and the samples are large, they are computed.
lt_status lt_find_control_limits(lt_context *context, const lt_chart_request *request, lt_control_limits *limits);

// Always computed, for at least LT_LEAST_INVERTED_UNITS.
lt_status lt_compute_control_limits(lt_context *context, const lt_chart_request *request, lt_control_limits *limits);

#endif
