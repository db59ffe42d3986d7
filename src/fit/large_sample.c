#include "fit/large_sample.h"

#include "fit/likelihood.h"
#include "solve/inference.h"

lt_status lt_draw_large_sample(const lt_model *model, const lt_estimate *estimate, uint64_t seed, size_t count,
                               lt_estimate *draws) {
  lt_likelihood likelihood = lt_likelihood_near(model, estimate);
  lt_objective objective = lt_objective_of(&likelihood);
  lt_random random = lt_random_stream(seed, 0);
  lt_covariance factors;
  double centre[LT_MAX_ORDER], theta[LT_MAX_ORDER];
  lt_parameters_of(&likelihood, estimate, centre);
  LT_TRY(lt_factor_covariance(&objective, centre, &factors));
  for (size_t draw = 0; draw < count; draw++) {
    lt_draw_parameters(&factors, centre, &random, theta);
    draws[draw] = lt_estimate_at(&likelihood, theta);
    draws[draw].life.location = fmax(0, draws[draw].life.location);
  }
  return LT_OK;
}
