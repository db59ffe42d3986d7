#include "solve/safeguarded.h"

#include <math.h>
#include <string.h>

enum { MAX_ITERATIONS = 500 };

// The search ends when the gain that a Newton step promises is negligible, and so is the step itself. The second test
// is needed because along a ridge that levels off toward infinity the gain vanishes too, but the steps do not shrink.
typedef struct {
  double gain, step;
} tolerance;
static const tolerance FINE = {1e-11, 1e-4}, ROUGH = {1e-3, 1e-2};

static const double LEAST_PIVOT = 1e-13, FIRST_DAMPING = 1e-3, MOST_DAMPING = 1e16;

// Solves (information + damping * diagonal(scale)) step = gradient. False unless that matrix is positive definite.
static bool damped_step(const lt_score *score, size_t order, const double *scale, double damping, double *step) {
  lt_matrix matrix;
  for (size_t i = 0; i < order; i++) {
    memcpy(matrix[i], score->information[i], (i + 1) * sizeof(double));
    matrix[i][i] += damping * scale[i];
    step[i] = score->gradient[i];
  }
  if (!lt_cholesky(matrix, order, LEAST_PIVOT)) return false;
  lt_cholesky_solve(matrix, order, step);
  return true;
}

// Takes the last Newton step if it is negligible.
static bool finish(const lt_score *score, size_t order, const double *scale, tolerance negligible, double *theta,
                   double *maximum) {
  double step[LT_MAX_ORDER], gain = 0;
  if (!damped_step(score, order, scale, 0, step)) return false;
  for (size_t i = 0; i < order; i++) {
    gain += score->gradient[i] * step[i] / 2;
    if (!(fabs(step[i]) <= negligible.step * (fabs(theta[i]) + 1 / sqrt(scale[i])))) return false;
  }
  if (gain > negligible.gain + 1e-14 * fabs(score->value)) return false;
  for (size_t i = 0; i < order; i++) theta[i] += step[i];
  *maximum = score->value + gain;
  return true;
}

// Moves theta if the damped step does not lower the likelihood by more than rounding.
static bool try_step(const lt_objective *objective, const double *scale, double damping, double *theta,
                     lt_score *score) {
  double trial[LT_MAX_ORDER];
  lt_score reached;
  if (!damped_step(score, objective->order, scale, damping, trial)) return false;
  for (size_t i = 0; i < objective->order; i++) trial[i] += theta[i];
  objective->score(objective->model, trial, &reached);
  if (!(reached.value >= score->value - 1e-14 * fabs(score->value) && isfinite(reached.value))) return false;
  memcpy(theta, trial, objective->order * sizeof(double));
  *score = reached;
  return true;
}

static lt_status maximize(const lt_context *context, const lt_objective *objective, tolerance negligible, double *theta,
                          double *maximum) {
  lt_score score;
  double scale[LT_MAX_ORDER] = {0}, damping = 0;
  objective->score(objective->model, theta, &score);
  *maximum = score.value;
  if (!isfinite(score.value)) return LT_INFEASIBLE;
  for (int iteration = 0;
       iteration < (objective->most_steps ? objective->most_steps : MAX_ITERATIONS) && damping < MOST_DAMPING;
       iteration++) {
    if (objective->is_slow || iteration % 32 == 31) LT_TRY(lt_poll(context, NAN));
    // Damping by the largest curvature seen makes the steps independent of each parameter's unit (More's scaling).
    for (size_t i = 0; i < objective->order; i++)
      scale[i] = fmax(fmax(scale[i], 1e-280), fabs(score.information[i][i]));
    if (finish(&score, objective->order, scale, negligible, theta, maximum)) return LT_OK;
    if (try_step(objective, scale, damping, theta, &score))
      damping = damping > 1e-12 ? damping / 10 : 0;
    else
      damping = damping > 0 ? 4 * damping : FIRST_DAMPING;
    *maximum = score.value;
  }
  return LT_NO_CONVERGENCE;
}

lt_status lt_maximize(const lt_context *context, const lt_objective *objective, double *theta, double *maximum) {
  return maximize(context, objective, FINE, theta, maximum);
}

lt_status lt_maximize_roughly(const lt_context *context, const lt_objective *objective, double *theta,
                              double *maximum) {
  return maximize(context, objective, ROUGH, theta, maximum);
}
