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

// With many units at one stress, the moments of their own least squares lines are nearly the estimate.
static bool start_from_moments(const lt_degradation *self, double *all) {
  const lt_study *study = &self->study;
  double noise = noise_within_units(self), count = 0, slopes = 0, starts = 0, of_slope = 0, shared = 0, of_start = 0;
  if (study->kind != LT_LINES || study->stresses > 1 || study->units < FEW_UNITS || !(noise > LEAST_NOISE))
    return false;
  for (size_t unit = 0; unit < study->units; unit++) {
    lt_line_group line = lt_line_of_unit(study, unit);
    if (line.design[1][0] == 0) continue;
    double mean_u = line.design[0][0] / line.design[0][1], slope = line.mean[1] / line.design[1][0];
    double start = line.mean[0] / line.design[0][1] - slope * mean_u;
    double error = noise * noise / (line.design[1][0] * line.design[1][0]); // the variance of that slope's error
    count++;
    slopes += slope;
    starts += start;
    of_slope += slope * slope - error;
    shared += slope * start + error * mean_u;
    of_start += start * start - error * mean_u * mean_u - noise * noise / line.readings;
  }
  all[LT_RATE] = slopes / count;
  all[LT_LEVEL] = starts / count;
  all[LT_RATE_SPREAD] = sqrt(of_slope / count - all[LT_RATE] * all[LT_RATE]);
  all[LT_SHARED_SPREAD] = (shared / count - all[LT_RATE] * all[LT_LEVEL]) / all[LT_RATE_SPREAD];
  all[LT_LEVEL_SPREAD] =
      sqrt(of_start / count - all[LT_LEVEL] * all[LT_LEVEL] - all[LT_SHARED_SPREAD] * all[LT_SHARED_SPREAD]);
  all[LT_NOISE] = log(noise);
  return all[LT_LEVEL_SPREAD] > 0;
}

lt_status lt_estimate_degradation(const lt_context *context, lt_degradation *self, double *all,
                                  double *log_likelihood) {
  const lt_study *study = &self->study;
  lt_status status = start_from_moments(self, all) ? climb(context, self, all, log_likelihood) : LT_NO_CONVERGENCE;
  if (status == LT_OK || lt_is_fatal(status)) return status;
  rough_start(study, all);
  if (study->kind == LT_LINES || study->kind == LT_SATURATING) {
    status = fit_common_path(context, self, all);
    if (lt_is_fatal(status)) return status;
    if (status != LT_OK && study->kind == LT_SATURATING) rough_start(study, all);
    return fit_spreads(context, self, all, log_likelihood);
  }
  status = climb(context, self, all, log_likelihood);
  return !lt_is_fatal(status) && all[LT_NOISE] < log(LEAST_NOISE) ? LT_SPREAD_VANISHES : status;
}
