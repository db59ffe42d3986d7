// The log-rank test that several groups have the same life (Mantel; Peto and Peto).
#ifndef LT_LOG_RANK_H
#define LT_LOG_RANK_H

#include "data/data.h"
#include "numeric/chi_square.h"

// For data without intervals, in which every row has a group from 1 to `groups`.
lt_status lt_log_rank(lt_context *context, const lt_data *data, size_t groups, lt_ratio_test *test);

#endif
