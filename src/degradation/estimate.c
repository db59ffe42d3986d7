// The search has two stages. It first fits one common path to all the units, which finds the means and the laws. It
// then frees the spreads between units, from a few starts.
#include "degradation/estimate.h"

#include "solve/safeguarded.h"

#include <string.h>

enum { MOST_STEPS = 200, MOST_SLOW_STEPS = 80, FEW_UNITS = 50 };
// On the standard scale the readings span about 1, so an error below this is only rounding.
static const double LEAST_NOISE = 1e-7;
// Quadrature leaves the likelihood of saturating paths a little rough, so its search may stop this short of the top.
static const double NEGLIGIBLE_GAIN = 1e-6;

static bool is_at_top(const lt_objective *objective, const double *theta) {
  lt_score score;
  double step[LT_MAX_ORDER], gain = 0;
  objective->score(objective->model, theta, &score);
  if (!isfinite(score.value) || !lt_cholesky(score.information, objective->order, 1e-7)) return false;
  memcpy(step, score.gradient, sizeof step);
  lt_cholesky_solve(score.information, objective->order, step);
  for (size_t i = 0; i < objective->order; i++) {
    if (fabs(step[i]) > 1e-2) return false;
    gain += step[i] * score.gradient[i] / 2;
  }
  return gain < NEGLIGIBLE_GAIN;
}

static lt_status climb(const lt_context *context, const lt_degradation *self, double *all, double *log_likelihood) {
  lt_objective objective = lt_degradation_objective(self);
  double theta[LT_MAX_ORDER] = {0};
  objective.most_steps = objective.is_slow ? MOST_SLOW_STEPS : MOST_STEPS;
  lt_forget_steps(self);
  lt_theta_of(&self->study, all, theta);
  lt_status status = lt_maximize(context, &objective, theta, log_likelihood);
  lt_all_parameters(&self->study, theta, all);
  return status == LT_NO_CONVERGENCE && is_at_top(&objective, theta) ? LT_OK : status;
}

// On the standard scales a typical path rises by about 1 over the test.
static void rough_start(const lt_study *study, double *all) {
  memset(all, 0, LT_MAX_ORDER * sizeof(double));
  all[LT_RATE] = study->kind == LT_GAMMA_PROCESS ? 0 : 0.5;
  all[LT_NOISE] = log(0.3);
}

static lt_status fit_common_path(const lt_context *context, const lt_degradation *self, double *all) {
  lt_degradation common = *self;
  double log_likelihood;
  common.study.fixed[LT_RATE_SPREAD] = common.study.fixed[LT_SHARED_SPREAD] = common.study.fixed[LT_LEVEL_SPREAD] = 0;
  common.study.fixed[LT_NOISE] = NAN;
  return climb(context, &common, all, &log_likelihood);
}

// The scatter of the readings about each unit's own line. It is NaN if that cannot be told.
static double noise_within_units(const lt_degradation *self) {
  double squares = 0, degrees = 0;
  for (size_t i = 0; self->lines && i < self->groups; i++) {
    squares += self->lines[i].squared_errors;
    degrees += self->lines[i].units * fmax(0, self->lines[i].readings - 2);
  }
  return degrees > 0 ? sqrt(squares / degrees) : NAN;
}

static lt_status fit_spreads(const lt_context *context, const lt_degradation *self, double *all,
                             double *log_likelihood) {
  // The three spreads, as multiples of the scatter about the common path.
  static const double STARTS[][3] = {{1.5, 0, 0.5}, {1, 1, 0.2}, {1, -1, 0.2}, {0.2, 0, 1}};
  double common[LT_MAX_ORDER], scatter = exp(all[LT_NOISE]), noise = noise_within_units(self);
  if (noise < LEAST_NOISE && isnan(self->study.fixed[LT_NOISE])) return LT_SPREAD_VANISHES;
  memcpy(common, all, sizeof common);
  bool tries_all = self->lines && self->study.units < FEW_UNITS;
  lt_status best = LT_NO_CONVERGENCE;
  for (size_t i = 0; i < sizeof STARTS / sizeof STARTS[0] && (tries_all || best != LT_OK); i++) {
    double trial[LT_MAX_ORDER], reached;
    memcpy(trial, common, sizeof trial);
    for (size_t j = 0; j < 3; j++) trial[LT_RATE_SPREAD + j] = STARTS[i][j] * (self->lines ? scatter : 0.25);
    trial[LT_NOISE] = log(noise > 0 ? noise : scatter / 3);
    lt_status status = climb(context, self, trial, &reached);
    if (lt_is_fatal(status)) return status;
    if (status != LT_OK && trial[LT_NOISE] < log(10 * LEAST_NOISE)) return LT_SPREAD_VANISHES;
    if (status != LT_OK || (best == LT_OK && reached <= *log_likelihood + 1e-9)) continue;
    memcpy(all, trial, sizeof trial);
    *log_likelihood = reached;
    best = LT_OK;
  }
  return best;
}

lt_status lt_estimate_degradation(const lt_context *context, lt_degradation *self, double *all,
                                  double *log_likelihood) {
  const lt_study *study = &self->study;
  rough_start(study, all);
  lt_status status;
  if (study->kind == LT_LINES || study->kind == LT_SATURATING) {
    status = fit_common_path(context, self, all);
    if (lt_is_fatal(status)) return status;
    if (status != LT_OK && study->kind == LT_SATURATING) rough_start(study, all);
    return fit_spreads(context, self, all, log_likelihood);
  }
  status = climb(context, self, all, log_likelihood);
  return !lt_is_fatal(status) && all[LT_NOISE] < log(LEAST_NOISE) ? LT_SPREAD_VANISHES : status;
}
