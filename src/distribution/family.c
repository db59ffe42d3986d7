#include "distribution/family.h"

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

bool lt_is_location_scale_family(const lt_family *family) { return !family->kernel->by_shape; }

bool lt_has_spread(const lt_family *family) { return !family->unit_sigma || family->kernel->by_shape; }

const lt_kernel *lt_paper_kernel(const lt_family *family) {
  return family->kernel->by_shape ? &lt_smallest_extreme_kernel : family->kernel;
}

// Only the gamma has such a spread. The variance of its y is about 1 / shape. The time taken by the incomplete gamma
// function grows as sqrt(shape), so a search starts no higher than e^8.
lt_spread_range lt_spread_range_of(const lt_family *family, double deviation) {
  (void)family;
  return (lt_spread_range){1e-8, 1e10, 1e-3, 1e8, fmin(exp(8), 1 / (deviation * deviation))};
}

lt_location_scale lt_family_member(const lt_family *family, double mu, double spread, double location) {
  return (lt_location_scale){family, mu, family->unit_sigma ? 1 : spread, family->kernel->by_shape ? spread : 0,
                             location};
}

double lt_spread(const lt_location_scale *life) { return life->family->kernel->by_shape ? life->shape : life->sigma; }

lt_location_scale lt_stretched(const lt_location_scale *life, double log_factor) {
  lt_location_scale stretched = *life;
  if (life->family->logarithmic) {
    stretched.mu += log_factor;
    if (life->location != 0) stretched.location *= exp(log_factor);
  } else {
    stretched.mu *= exp(log_factor);
    stretched.sigma *= exp(log_factor);
  }
  return stretched;
}

double lt_excess_at(const lt_location_scale *life, double z) {
  double y = life->mu + life->sigma * z;
  return life->family->logarithmic ? exp(y) : y;
}

bool lt_has_usable_spread(const lt_location_scale *life) {
  double spread = lt_spread(life);
  if (lt_is_location_scale_family(life->family)) return spread > 0 && isfinite(spread);
  lt_spread_range range = lt_spread_range_of(life->family, 1);
  return spread >= range.least && spread <= range.most;
}
