#include "solve/constrained.h"

#include "solve/safeguarded.h"

#include <math.h>
#include <string.h>

enum { MOST_NEWTON_STEPS = 12, MOST_MULTIPLIER_STEPS = 12 };

// CONSTRAINT_TOLERANCE is in standard errors of the quantity. The other three are squared lengths of a step, measured
// in standard errors.
static const double CONSTRAINT_TOLERANCE = 1e-6, NEGLIGIBLE_STEP = 1e-7, ROUGH_STEP = 3e-3, LONGEST_STEP = 9;

// The augmented Lagrangian (Hestenes; Powell) is log likelihood - multiplier * gap - penalty * gap^2 / 2, where the gap
// is the quantity less the value at which it is held.
typedef struct {
  const lt_objective *objective;
  const lt_covariance *covariance;
  const lt_quantity *quantity;
  double value, multiplier, penalty;
} lagrangian;

// Computes the score of the Lagrangian, and in `gap` the gap with its derivatives.
static void score_both(const lagrangian *self, const double *theta, lt_score *score, lt_score *gap) {
  self->objective->score(self->objective->model, theta, score);
  if (!isfinite(score->value)) return;
  lt_difference_quantity(self->covariance, self->quantity, theta, true, gap);
  gap->value -= self->value;
  double force = self->multiplier + self->penalty * gap->value;
  score->value -= gap->value * (self->multiplier + self->penalty * gap->value / 2);
  for (size_t i = 0; i < self->covariance->order; i++) {
    score->gradient[i] -= force * gap->gradient[i];
    for (size_t j = 0; j <= i; j++)
      score->information[i][j] += self->penalty * gap->gradient[i] * gap->gradient[j] - force * gap->information[i][j];
    if (!isfinite(score->value + score->information[i][i])) score->value = -INFINITY;
  }
}

static void lagrangian_score(const void *model, const double *theta, lt_score *score) {
  lt_score gap = {0};
  score_both(model, theta, score, &gap);
}

// Newton's method on the parameters and the multiplier together (sequential quadratic programming). It is quick but
// has no safeguard, so it gives up, and leaves `theta` alone, wherever the problem is not plainly concave.
static bool solve_by_newton(lagrangian self, double negligible_step, double *theta, double *maximum) {
  size_t order = self.objective->order;
  double trial[LT_MAX_ORDER], uphill[LT_MAX_ORDER], across[LT_MAX_ORDER];
  memcpy(trial, theta, order * sizeof(double));
  for (int iteration = 0; iteration < MOST_NEWTON_STEPS; iteration++) {
    lt_score score, gap = {0};
    score_both(&self, trial, &score, &gap);
    if (!isfinite(score.value) || !lt_cholesky(score.information, order, 1e-10)) return false;
    memcpy(uphill, score.gradient, sizeof uphill);
    memcpy(across, gap.gradient, sizeof across);
    lt_cholesky_solve(score.information, order, uphill);
    lt_cholesky_solve(score.information, order, across);
    double slope = lt_short_dot(gap.gradient, across, order),
           change = (lt_short_dot(gap.gradient, uphill, order) + gap.value) / slope;
    for (size_t i = 0; i < order; i++) uphill[i] -= change * across[i];
    double gain = lt_short_dot(score.gradient, uphill, order), length = gain + change * gap.value;
    if (!(length - self.penalty * gap.value * gap.value < LONGEST_STEP)) return false;
    for (size_t i = 0; i < order; i++) trial[i] += uphill[i];
    self.multiplier += change;
    if (length > negligible_step) continue;
    *maximum = score.value + gain - length / 2;
    memcpy(theta, trial, order * sizeof(double));
    return true;
  }
  return false;
}

lt_status lt_maximize_holding(const lt_context *context, const lt_objective *objective, const lt_covariance *covariance,
                              const lt_quantity *quantity, double value, bool is_rough, double *theta,
                              double *maximum) {
  double error = lt_delta_error(covariance, quantity, theta), previous_gap = INFINITY, reached;
  lagrangian self = {objective, covariance, quantity, value, 0, 1 / (error * error)};
  lt_objective augmented = {objective->order, lagrangian_score, &self, objective->is_slow, objective->most_steps};
  *maximum = -INFINITY;
  if (!isfinite(self.penalty)) return LT_INFEASIBLE;
  if (solve_by_newton(self, is_rough ? ROUGH_STEP : NEGLIGIBLE_STEP, theta, maximum)) return LT_OK;
  self.penalty *= 10;
  for (int step = 0; step < MOST_MULTIPLIER_STEPS; step++) {
    // The Lagrangian's maximum differs from the constrained maximum only by a term in the square of the gap. If the
    // search runs along an endless ridge and does not converge, the best value that it reached is used.
    lt_status status = (is_rough ? lt_maximize_roughly : lt_maximize)(context, &augmented, theta, &reached);
    if (status != LT_NO_CONVERGENCE) LT_TRY(status);
    double gap = quantity->value(quantity->data, theta) - value;
    if (fabs(gap) <= CONSTRAINT_TOLERANCE * fmin(error, 10) * (status == LT_OK && !is_rough ? 1 : 1e3)) {
      *maximum = reached;
      return status;
    }
    self.multiplier += self.penalty * gap;
    if (fabs(gap) > fabs(previous_gap) / 50) self.penalty *= 10;
    previous_gap = gap;
  }
  return LT_NO_CONVERGENCE;
}
