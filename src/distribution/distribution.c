#include "distribution/distribution.h"

#include "numeric/vector.h"

#include <string.h>

static const lt_family families[] = {
    {"weibull", &lt_smallest_extreme_kernel, .logarithmic = true},
    {"exponential", &lt_smallest_extreme_kernel, .logarithmic = true, .unit_sigma = true},
    {"inverse_weibull", &lt_largest_extreme_kernel, .logarithmic = true},
    {"lognormal", &lt_normal_kernel, .logarithmic = true},
    {"normal", &lt_normal_kernel, .logarithmic = false},
    {"loglogistic", &lt_logistic_kernel, .logarithmic = true},
    {"gamma", &lt_log_gamma_kernel, .logarithmic = true, .unit_sigma = true},
};

const lt_family *lt_family_named(const char *name) {
  for (size_t i = 0; i < sizeof families / sizeof families[0]; i++)
    if (strcmp(families[i].name, name) == 0) return &families[i];
  return NULL;
}

double lt_support_start(const lt_distribution *life) { return life->family->logarithmic ? life->location : -INFINITY; }

double lt_excess_at(const lt_distribution *life, double z) {
  double y = life->mu + life->sigma * z;
  return life->family->logarithmic ? exp(y) : y;
}

// y for a time inside the support.
static double transformed(const lt_distribution *life, double t) {
  return life->family->logarithmic ? log(t - life->location) : t;
}

// ln(dt / dz).
static double log_stretch(const lt_distribution *life, double y) {
  return log(life->sigma) + (life->family->logarithmic ? y : 0);
}

// F grows like (t - location)^power, so the density there is infinite, 1 / scale or 0.
static double log_pdf_at_location(const lt_distribution *life) {
  const lt_kernel *kernel = life->family->kernel;
  double power = (kernel->has_shape ? life->shape : kernel->lower_rate) / life->sigma;
  if (power == 1) return -life->mu;
  return power < 1 ? INFINITY : -INFINITY;
}

double lt_log_pdf(const lt_distribution *life, double t) {
  if (isnan(t)) return NAN;
  if (isinf(t) || t < lt_support_start(life)) return -INFINITY;
  if (t == lt_support_start(life)) return log_pdf_at_location(life);
  double y = transformed(life, t);
  return life->family->kernel->log_density((y - life->mu) / life->sigma, life->shape).value - log_stretch(life, y);
}

lt_tails lt_log_tails(const lt_distribution *life, double t) {
  if (isnan(t)) return (lt_tails){NAN, NAN};
  if (t <= lt_support_start(life)) return (lt_tails){-INFINITY, 0};
  if (isinf(t)) return (lt_tails){0, -INFINITY};
  return life->family->kernel->tails((transformed(life, t) - life->mu) / life->sigma, life->shape);
}

double lt_hazard(const lt_distribution *life, double t) {
  if (!(t > lt_support_start(life))) return exp(lt_log_pdf(life, t));
  double y = transformed(life, fmin(t, 1e308));
  return exp(life->family->kernel->log_hazard((y - life->mu) / life->sigma, life->shape) - log_stretch(life, y));
}

double lt_quantile(const lt_distribution *life, lt_tails p) {
  return life->location + lt_excess_at(life, life->family->kernel->quantile(p, life->shape));
}

lt_moments lt_life_moments(const lt_distribution *life) {
  if (!life->family->logarithmic) return (lt_moments){life->mu, life->sigma * life->sigma};
  lt_log_moments standard = life->family->kernel->moments(life->sigma, life->shape);
  double excess = exp(life->mu + standard.log_mean);
  return (lt_moments){life->location + excess, excess * excess * expm1(standard.log_dispersion)};
}

void lt_sample(const lt_distribution *life, lt_random *random, double *times, size_t count) {
  lt_uniform_each(random, times, count);
  lt_from_uniform_each(life->family->kernel, life->shape, times, count);
  for (size_t i = 0; i < count; i++) times[i] = life->mu + life->sigma * times[i];
  if (!life->family->logarithmic) return;
  lt_exp_each(times, times, count);
  for (size_t i = 0; i < count; i++) times[i] += life->location;
}
