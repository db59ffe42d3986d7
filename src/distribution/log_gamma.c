// The logarithm of a gamma variable with scale 1: the gamma family, whose sigma is always 1.
#include "distribution/kernel.h"

static lt_terms log_density(double z, double shape) {
  double x = exp(z);
  return (lt_terms){lt_log_gamma_density(z, shape), shape - x, -x};
}

static lt_tails tails(double z, double shape) { return lt_gamma_tails(z, shape, NULL); }

static double log_hazard(double z, double shape) {
  double value;
  lt_gamma_tails(z, shape, &value);
  return value;
}

static lt_log_moments moments(double sigma, double shape) {
  (void)sigma;
  return (lt_log_moments){log(shape), log1p(1 / shape)};
}

const lt_kernel lt_log_gamma_kernel = {
    .log_density = log_density,
    .tails = tails,
    .log_hazard = log_hazard,
    .quantile = lt_gamma_log_quantile,
    .moments = moments,
    .lower_rate = NAN,
    .upper_rate = INFINITY,
    .has_shape = true,
};
