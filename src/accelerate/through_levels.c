#include "accelerate/through_levels.h"

#include "fit/fit.h"

// Least squares is the lognormal likelihood with sigma held, so a fit does it.
lt_status lt_fit_through_levels(lt_context *context, const lt_data *levels, lt_relation *relation, double *log_life) {
  lt_family_model model = lt_plain_model(lt_family_named("lognormal"), levels);
  lt_fitter fitter;
  lt_estimate estimate;
  model.fixed_spread = 1;
  LT_TRY(lt_add_terms(context, relation, &model));
  LT_TRY(lt_fitter_init(context, &fitter, &model));
  LT_TRY(lt_fit(&fitter, NULL, &estimate));
  lt_adopt_slopes(relation, estimate.slope);
  *log_life = estimate.life.mu;
  return LT_OK;
}
