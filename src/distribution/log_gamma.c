// The logarithm of a gamma variable with scale 1: the gamma family, whose sigma is always 1.
#include "distribution/kernel.h"

#include <gsl/gsl_sf_psi.h>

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

// ln f = shape z - e^z - ln Gamma(shape), whose last term differentiates to the digamma and trigamma functions.
static lt_shape_terms by_shape(double z, double shape) {
  lt_shape_terms terms = {.density = {z - gsl_sf_psi(shape), -gsl_sf_psi_1(shape)}, .density_cross = 1};
  lt_gamma_tail_derivatives(z, shape, &terms.lower, &terms.upper);
  return terms;
}

// The density at the mode is found once. With d = z - mode, ln f falls from there by shape (e^d - 1 - d).
static void log_density_each(double shape, const double *z, size_t count, const lt_term_block *out) {
  double mode = log(shape), at_mode = lt_log_gamma_density(mode, shape);
  for (size_t i = 0; i < count; i++) {
    double offset = z[i] - mode, rise = expm1(offset);
    out->value[i] = at_mode + shape * (offset - rise);
    out->slope[i] = -shape * rise;
    out->curvature[i] = offset > -1 ? -shape * (1 + rise) : -exp(z[i]);
  }
}

const lt_kernel lt_log_gamma_kernel = {
    .log_density = log_density,
    .tails = tails,
    .log_hazard = log_hazard,
    .quantile = lt_gamma_log_quantile,
    .moments = moments,
    .lower_rate = NAN,
    .upper_rate = INFINITY,
    .by_shape = by_shape,
    .log_density_each = log_density_each,
};
