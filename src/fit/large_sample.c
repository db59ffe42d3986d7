#include "fit/large_sample.h"

#include "fit/likelihood.h"
#include "solve/inference.h"

// With the covariance factored as L D L', a draw is the estimate plus L times normal values of variances D.
lt_status lt_draw_large_sample(const lt_model *model, const lt_estimate *estimate, uint64_t seed, size_t count,
                               lt_estimate *draws) {
  lt_likelihood likelihood = lt_likelihood_near(model, estimate);
  lt_objective objective = lt_objective_of(&likelihood);
  lt_random random = lt_random_stream(seed, 0);
  lt_covariance factors;
  double centre[LT_MAX_ORDER];
  lt_parameters_of(&likelihood, estimate, centre);
  LT_TRY(lt_find_covariance(&objective, centre, &factors));
  if (!lt_cholesky(factors.of, factors.order, 0)) return LT_NO_CONVERGENCE;
  for (size_t draw = 0; draw < count; draw++) {
    double normal[LT_MAX_ORDER], theta[LT_MAX_ORDER];
    for (size_t i = 0; i < factors.order; i++) {
      normal[i] = sqrt(factors.of[i][i]) * lt_normal_quantile(lt_tails_of(lt_uniform(&random)));
      theta[i] = centre[i] + normal[i];
      for (size_t j = 0; j < i; j++) theta[i] += factors.of[i][j] * normal[j];
    }
    draws[draw] = lt_estimate_at(&likelihood, theta);
    draws[draw].life.location = fmax(0, draws[draw].life.location);
  }
  return LT_OK;
}
