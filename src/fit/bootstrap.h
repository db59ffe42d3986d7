// Bootstrap draws of a model's parameters, whose percentiles are confidence bounds.
//
// Complete data, and one sample stopped at a failure, are simulated from the fit, and each refit is reflected
// through the pivots (mu* - mu) / sigma* and sigma* / sigma: the bounds are then exact but for simulation error.
// Any other censoring has no such model. Its rows get random gamma weights instead (Xu, Gotwalt, Hong, King and
// Meeker, "Applications of the Fractional-Random-Weight Bootstrap"), which never leaves a resample without failures.
#ifndef LT_BOOTSTRAP_H
#define LT_BOOTSTRAP_H

#include "fit/model.h"

bool lt_bootstrap_is_pivotal(const lt_model *model);

typedef struct {
  size_t resamples;
  uint64_t seed;
  const lt_target *target; // with `values`
  double *values;          // NULL, or the target of each draw on its working scale; NaN where the refit failed
  lt_distribution *lives;  // NULL, or the life of each draw; its family is NULL where the refit failed
} lt_bootstrap_request;

lt_status lt_bootstrap(lt_context *context, const lt_model *model, const lt_estimate *estimate,
                       const lt_bootstrap_request *request);

#endif
