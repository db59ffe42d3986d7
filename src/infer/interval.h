// Confidence intervals for any target of any model.
#ifndef LT_INFER_INTERVAL_H
#define LT_INFER_INTERVAL_H

#include "infer/model.h"

// The figures are as lt_natural_value() gives them. A bound that is not wanted, or that the data do not give, is the
// end of the target's range. LT_NO_FAILURE says that too many resamples have no fit.
lt_status lt_find_interval(lt_context *context, lt_model *model, const lt_interval_request *request,
                           lt_interval *interval);

#endif
