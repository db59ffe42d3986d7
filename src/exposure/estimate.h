// The estimate of a model with profiles. Its likelihood need not be concave, so the search has several starts.
#ifndef LT_EXPOSURE_ESTIMATE_H
#define LT_EXPOSURE_ESTIMATE_H

#include "exposure/model.h"

typedef struct {
  double theta[LT_MAX_ORDER], log_likelihood;
  // The factor by which estimating the coefficients raises the variance of ln spread; NaN if the spread is fixed.
  double inflation;
} lt_exposure_estimate;

// LT_SLOPE_UNBOUNDED if the likelihood has no maximum that tells the parameters apart.
lt_status lt_estimate_exposure(lt_context *context, const lt_exposure_model *model, lt_exposure_estimate *estimate);

#endif
