#include "solve/inference.h"

#include "numeric/random.h"
#include "numeric/special.h"

#include <math.h>
#include <string.h>

// The step for numerical derivatives, in standard errors of one parameter when the others are known.
static const double DIFFERENCE_STEP = 1e-3;

lt_status lt_find_covariance(const lt_objective *objective, const double *theta, lt_covariance *covariance) {
  lt_score score;
  size_t order = objective->order;
  objective->score(objective->model, theta, &score);
  *covariance = (lt_covariance){.order = order};
  if (!isfinite(score.value)) return LT_NO_CONVERGENCE;
  for (size_t i = 0; i < order; i++) covariance->step[i] = DIFFERENCE_STEP / sqrt(score.information[i][i]);
  if (!lt_cholesky(score.information, order, 1e-14)) return LT_NO_CONVERGENCE;
  for (size_t i = 0; i < order; i++) {
    covariance->of[i][i] = 1;
    lt_cholesky_solve(score.information, order, covariance->of[i]);
  }
  return LT_OK;
}

// With the covariance factored as L D L', the draw is the centre plus L times independent normals of variances D.
void lt_draw_parameters(const lt_covariance *factors, const double *centre, lt_random *random, double *theta) {
  double normal[LT_MAX_ORDER];
  for (size_t i = 0; i < factors->order; i++) {
    normal[i] = sqrt(factors->of[i][i]) * lt_normal_quantile(lt_tails_of(lt_uniform(random)));
    theta[i] = centre[i] + normal[i];
    for (size_t j = 0; j < i; j++) theta[i] += factors->of[i][j] * normal[j];
  }
}

// A quantity is a closed formula, so evaluating it needs no fit. The gradient uses central differences. The mixed
// second derivatives only guide a search, so they use the cheaper forward differences.
void lt_difference_quantity(const lt_covariance *covariance, const lt_quantity *quantity, const double *theta,
                            bool wants_curvature, lt_score *score) {
  const double *step = covariance->step;
  double moved[LT_MAX_ORDER] = {0}, ahead[LT_MAX_ORDER];
  memcpy(moved, theta, covariance->order * sizeof(double));
  score->value = quantity->value(quantity->data, moved);
  for (size_t i = 0; i < covariance->order; i++) {
    moved[i] = theta[i] - step[i];
    double behind = quantity->value(quantity->data, moved);
    moved[i] = theta[i] + step[i];
    ahead[i] = quantity->value(quantity->data, moved);
    score->gradient[i] = (ahead[i] - behind) / (2 * step[i]);
    score->information[i][i] = (2 * score->value - ahead[i] - behind) / (step[i] * step[i]);
    for (size_t j = 0; j < i && wants_curvature; j++) {
      moved[j] = theta[j] + step[j];
      double both = quantity->value(quantity->data, moved);
      score->information[i][j] = (ahead[i] + ahead[j] - both - score->value) / (step[i] * step[j]);
      moved[j] = theta[j];
    }
    moved[i] = theta[i];
  }
}

// The standard error is sqrt(g' C g), where g is the quantity's gradient and C is the covariance.
double lt_delta_error(const lt_covariance *covariance, const lt_quantity *quantity, const double *theta) {
  lt_score score;
  double variance = 0;
  lt_difference_quantity(covariance, quantity, theta, false, &score);
  for (size_t i = 0; i < covariance->order; i++)
    for (size_t j = 0; j < covariance->order; j++)
      variance += score.gradient[i] * covariance->of[i][j] * score.gradient[j];
  return sqrt(variance);
}
