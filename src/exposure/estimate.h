// The estimate of a model with profiles. Its likelihood need not be concave, so the search has several starts.
#ifndef LT_EXPOSURE_ESTIMATE_H
#define LT_EXPOSURE_ESTIMATE_H

#include "exposure/model.h"

typedef struct {
  double theta[LT_MAX_ORDER], log_likelihood;
  double inflation; // of the variance of ln spread, by not knowing the coefficients; NaN if it is fixed
} lt_exposure_estimate;

// LT_SLOPE_UNBOUNDED if the likelihood has no maximum that tells the parameters apart.
lt_status lt_estimate_exposure(lt_context *context, const lt_exposure_model *model, lt_exposure_estimate *estimate);

#endif
