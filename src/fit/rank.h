#ifndef LT_RANK_H
#define LT_RANK_H

#include "fit/model.h"

// Rank regression fits a line to the probability plot by least squares. If `time_on_rank`, y is regressed on the
// standard quantile of each plotting position; otherwise the reverse. The model must have no stresses, no intervals and
// no estimated minimum life. An estimated spread must be a scale parameter of y.
lt_status lt_fit_ranks(lt_context *context, const lt_family_model *model, bool time_on_rank, lt_estimate *estimate);

#endif
