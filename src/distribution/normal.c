// The standard normal law: the normal and the lognormal.
#include "distribution/kernel.h"

#include <gsl/gsl_sf_erf.h>

static const double LOG_SQRT_2PI = 0.918938533204672741780329736406;

static lt_terms log_density(double z, double shape) {
  (void)shape;
  return (lt_terms){-z * z / 2 - LOG_SQRT_2PI, -z, -1};
}

static lt_tails tails(double z, double shape) {
  double far = fabs(z);
  lt_tails upper;
  if (far < 30) {
    double tail = erfc(far / M_SQRT2) / 2;
    upper = (lt_tails){log1p(-tail), log(tail)};
  } else {
    upper = lt_tails_of_log_upper(log_density(far, shape).value - log(far < 1e9 ? gsl_sf_hazard(far) : far));
  }
  return z > 0 ? upper : lt_tails_swapped(upper);
}

static double log_hazard(double z, double shape) {
  if (z < 30) return log_density(z, shape).value - tails(z, shape).log_upper;
  return log(z < 1e9 ? gsl_sf_hazard(z) : z);
}

static double quantile(lt_tails p, double shape) {
  (void)shape;
  return lt_normal_quantile(p);
}

static lt_log_moments moments(double sigma, double shape) {
  (void)shape;
  return (lt_log_moments){sigma * sigma / 2, sigma * sigma};
}

const lt_kernel lt_normal_kernel = {
    .log_density = log_density,
    .tails = tails,
    .log_hazard = log_hazard,
    .quantile = quantile,
    .moments = moments,
    .lower_rate = INFINITY,
    .upper_rate = INFINITY,
};
