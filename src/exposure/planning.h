// Predicts the precision of a planned test, for any stress profiles and any family. The levels need no data, since
// these functions supply them.
#ifndef LT_EXPOSURE_PLANNING_H
#define LT_EXPOSURE_PLANNING_H

#include "exposure/model.h"
#include "plan/accelerated_simulation.h"

typedef struct {
  lt_exposure_model model; // with the true life in `fixed`, and the true coefficients in its relation
  const double *units;     // at each level
  double test_time, quantile;
} lt_exposure_plan;

// The large-sample variance of the log quantile at use, which is infinite if the test cannot estimate the model.
// failing[i] receives the chance that a unit of level i fails.
lt_status lt_exposure_variance(lt_context *context, const lt_exposure_plan *plan, double *variance, double *failing);

lt_status lt_simulate_exposure(lt_context *context, const lt_exposure_plan *plan, size_t runs, uint64_t seed,
                               lt_plan_simulation *result);

#endif
