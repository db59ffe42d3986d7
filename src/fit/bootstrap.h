// Bootstrap draws of a model's parameters, whose percentiles are confidence bounds.
//
// Exact and right-censored data are simulated from the fit under their own censoring, and each refit is reflected
// through the pivots (mu* - mu) / sigma* and sigma* / sigma. Where there are intervals, or the model is not one of
// location and scale, the rows get random gamma weights instead (the fractional-random-weight bootstrap).
#ifndef LT_BOOTSTRAP_H
#define LT_BOOTSTRAP_H

#include "fit/target.h"

// The first two give bounds that are exact but for simulation error.
typedef enum { LT_COMPLETE, LT_STOPPED_AT_FAILURE, LT_STOPPED_AT_TIME, LT_CENSORED, LT_WEIGHTED } lt_resampling;

// Whether the model is a regression of location and scale.
bool lt_has_pivots(const lt_model *model);

lt_resampling lt_resampling_of(const lt_model *model);

typedef struct {
  size_t resamples;
  uint64_t seed;
  const lt_target *target; // with `values`
  double *values;          // NULL, or the target of each draw on its working scale; NaN where the refit failed
  lt_estimate *draws;      // NULL, or each draw; its life's family is NULL where the refit failed
} lt_bootstrap_request;

lt_status lt_bootstrap(lt_context *context, const lt_model *model, const lt_estimate *estimate,
                       const lt_bootstrap_request *request);

#endif
