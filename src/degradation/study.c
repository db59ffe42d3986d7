#include "degradation/study.h"

double lt_scaled_time(lt_time_scale scale, double time) {
  if (scale == LT_IN_TIME) return time;
  return scale == LT_IN_ROOT_TIME ? sqrt(time) : log(time);
}

double lt_unscaled_time(lt_time_scale scale, double u) {
  if (scale == LT_IN_LOG_TIME) return exp(u);
  return scale == LT_IN_ROOT_TIME ? u * fabs(u) : u;
}

size_t lt_free_parameters(const lt_study *study) {
  size_t count = 0;
  for (size_t i = 0; i < LT_PATH_PARAMETERS + study->terms; i++) count += isnan(study->fixed[i]) ? 1 : 0;
  return count;
}

void lt_all_parameters(const lt_study *study, const double *theta, double *all) {
  for (size_t i = 0; i < LT_PATH_PARAMETERS + study->terms; i++)
    all[i] = isnan(study->fixed[i]) ? *theta++ : study->fixed[i];
}

void lt_theta_of(const lt_study *study, const double *all, double *theta) {
  for (size_t i = 0; i < LT_PATH_PARAMETERS + study->terms; i++)
    if (isnan(study->fixed[i])) *theta++ = all[i];
}

double lt_stress_shift(const lt_study *study, const double *all, size_t stress) {
  const double *row = study->design + stress * (study->terms + 1);
  double shift = row[0];
  for (size_t j = 0; j < study->terms; j++) shift += all[LT_PATH_PARAMETERS + j] * row[j + 1];
  return shift;
}

// A stress multiplies time by exp(-shift). That multiplies u by a power of it, or on the log scale subtracts the shift.
lt_effects lt_effects_at(const lt_study *study, const double *all, size_t stress) {
  lt_effects effects = {all[LT_RATE],          all[LT_LEVEL],        all[LT_RATE_SPREAD],
                        all[LT_SHARED_SPREAD], all[LT_LEVEL_SPREAD], exp(all[LT_NOISE])};
  double shift = lt_stress_shift(study, all, stress);
  if (shift == 0) return effects;
  double log_factor = study->time_scale == LT_IN_ROOT_TIME ? -shift / 2 : -shift;
  if (study->time_scale == LT_IN_LOG_TIME) {
    effects.level -= shift * effects.rate;
    effects.shared_spread -= shift * effects.rate_spread;
  } else if (study->kind == LT_SATURATING || study->kind == LT_GAMMA_PROCESS) {
    effects.rate += log_factor;
  } else {
    double factor = exp(log_factor);
    effects.rate *= factor;
    effects.rate_spread *= factor;
    if (study->kind == LT_WIENER) effects.noise *= sqrt(factor);
  }
  return effects;
}

// The method of Box and Muller.
double lt_draw_normal(lt_random *random) {
  double radius = sqrt(-2 * log(lt_uniform(random)));
  return radius * cos(2 * M_PI * lt_uniform(random));
}

// A gamma variable of shape a is one of shape a + 1, times a uniform variable to the power 1 / a.
double lt_draw_log_gamma(lt_random *random, double shape) {
  if (shape >= 1) return log(lt_random_gamma(random, shape));
  double larger = log(lt_random_gamma(random, shape + 1));
  return larger + log(lt_uniform(random)) / shape;
}
