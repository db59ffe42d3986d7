#include "solve/inference.h"

#include "numeric/random.h"
#include "numeric/special.h"
#include "solve/safeguarded.h"

#include <math.h>
#include <string.h>

enum { MAX_MULTIPLIER_STEPS = 12 };

// In standard errors of one parameter given the others. Central differences then err by about its square.
static const double DIFFERENCE_STEP = 1e-3;

// In standard errors of the quantity.
static const double CONSTRAINT_TOLERANCE = 1e-6;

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

lt_status lt_factor_covariance(const lt_objective *objective, const double *theta, lt_covariance *factors) {
  LT_TRY(lt_find_covariance(objective, theta, factors));
  return lt_cholesky(factors->of, factors->order, 0) ? LT_OK : LT_NO_CONVERGENCE;
}

// The centre plus L times normal values of variances D.
void lt_draw_parameters(const lt_covariance *factors, const double *centre, lt_random *random, double *theta) {
  double normal[LT_MAX_ORDER];
  for (size_t i = 0; i < factors->order; i++) {
    normal[i] = sqrt(factors->of[i][i]) * lt_normal_quantile(lt_tails_of(lt_uniform(random)));
    theta[i] = centre[i] + normal[i];
    for (size_t j = 0; j < i; j++) theta[i] += factors->of[i][j] * normal[j];
  }
}

// The quantity with parameter i moved by `first` steps, and j by `second`.
static double moved_value(const lt_covariance *covariance, const lt_quantity *quantity, const double *theta, size_t i,
                          int first, size_t j, int second) {
  double moved[LT_MAX_ORDER];
  memcpy(moved, theta, covariance->order * sizeof(double));
  moved[i] += first * covariance->step[i];
  moved[j] += second * covariance->step[j];
  return quantity->value(quantity->data, moved);
}

// A quantity is a closed formula, so central differences of it cost no fit.
static void find_gradient(const lt_covariance *covariance, const lt_quantity *quantity, const double *theta,
                          double *gradient) {
  for (size_t i = 0; i < covariance->order; i++)
    gradient[i] =
        (moved_value(covariance, quantity, theta, i, 1, i, 0) - moved_value(covariance, quantity, theta, i, -1, i, 0)) /
        (2 * covariance->step[i]);
}

static double second_derivative(const lt_covariance *covariance, const lt_quantity *quantity, const double *theta,
                                size_t i, size_t j) {
  double sum = 0;
  for (int first = -1; first <= 1; first += 2)
    for (int second = -1; second <= 1; second += 2)
      sum += first * second * moved_value(covariance, quantity, theta, i, first, j, second);
  return sum / (4 * covariance->step[i] * covariance->step[j]);
}

double lt_delta_error(const lt_covariance *covariance, const lt_quantity *quantity, const double *theta) {
  double gradient[LT_MAX_ORDER], variance = 0;
  find_gradient(covariance, quantity, theta, gradient);
  for (size_t i = 0; i < covariance->order; i++)
    for (size_t j = 0; j < covariance->order; j++) variance += gradient[i] * covariance->of[i][j] * gradient[j];
  return sqrt(variance);
}

// The augmented Lagrangian (Hestenes; Powell): log likelihood - multiplier * gap - penalty * gap^2 / 2, where the gap
// is the quantity less the value at which it is held.
typedef struct {
  const lt_objective *objective;
  const lt_covariance *covariance;
  const lt_quantity *quantity;
  double value, multiplier, penalty;
} lagrangian;

static double gap_at(const lagrangian *self, const double *theta) {
  return self->quantity->value(self->quantity->data, theta) - self->value;
}

static double penalty_at(const lagrangian *self, double gap) {
  return gap * (self->multiplier + self->penalty * gap / 2);
}

static void lagrangian_score(const void *model, const double *theta, lt_score *score) {
  const lagrangian *self = model;
  double gap = gap_at(self, theta), force = self->multiplier + self->penalty * gap, gradient[LT_MAX_ORDER];
  self->objective->score(self->objective->model, theta, score);
  score->value = isfinite(gap) ? score->value - penalty_at(self, gap) : -INFINITY;
  if (!isfinite(score->value)) return;
  find_gradient(self->covariance, self->quantity, theta, gradient);
  for (size_t i = 0; i < self->covariance->order; i++) {
    score->gradient[i] -= force * gradient[i];
    for (size_t j = 0; j <= i; j++)
      score->information[i][j] += self->penalty * gradient[i] * gradient[j] +
                                  force * second_derivative(self->covariance, self->quantity, theta, i, j);
  }
}

lt_status lt_maximize_holding(const lt_context *context, const lt_objective *objective, const lt_covariance *covariance,
                              const lt_quantity *quantity, double value, double *theta, double *maximum) {
  double error = lt_delta_error(covariance, quantity, theta), previous_gap = INFINITY;
  lagrangian self = {objective, covariance, quantity, value, 0, 10 / (error * error)};
  lt_objective augmented = {objective->order, lagrangian_score, &self, objective->is_slow, objective->most_steps};
  *maximum = -INFINITY;
  if (!isfinite(self.penalty)) return LT_INFEASIBLE;
  for (int step = 0; step < MAX_MULTIPLIER_STEPS; step++) {
    // The Lagrangian's maximum differs from the constrained one only in the second order of the gap.
    // Along a ridge to infinity the best value reached serves as well.
    lt_status status = lt_maximize(context, &augmented, theta, maximum);
    if (status != LT_NO_CONVERGENCE) LT_TRY(status);
    double gap = gap_at(&self, theta);
    if (fabs(gap) <= CONSTRAINT_TOLERANCE * error * (status == LT_OK ? 1 : 1e3)) return status;
    self.multiplier += self.penalty * gap;
    if (fabs(gap) > fabs(previous_gap) / 50) self.penalty *= 10;
    previous_gap = gap;
  }
  return LT_NO_CONVERGENCE;
}
