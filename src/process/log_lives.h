// The mean and deviation of log lives, on which capability, control charts and robust design rest.
#ifndef LT_LOG_LIVES_H
#define LT_LOG_LIVES_H

#include "data/data.h"

typedef struct {
  double mean, sd, least, most;
} lt_log_summary;

// Summarises the logarithms of the exact failure times. The standard deviation has the divisor n - 1.
lt_log_summary lt_summarize_log_lives(const lt_data *data);

// Summarises ln(-ln(1 - (i - 0.3) / (n + 0.4))) for i = 1 to n: the log lives of a standard Weibull at the median
// ranks.
lt_log_summary lt_summarize_median_ranks(size_t units);

#endif
