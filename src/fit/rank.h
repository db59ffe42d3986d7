#ifndef LT_RANK_H
#define LT_RANK_H

#include "fit/model.h"

// Least squares of y on the kernel's quantile of each plotting position (`time_on_rank`), or the reverse.
// For a plain model without intervals, a free location or a free spread that is no scale of y.
lt_status lt_fit_ranks(lt_context *context, const lt_family_model *model, bool time_on_rank, lt_estimate *estimate);

#endif
