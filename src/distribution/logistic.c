// The logistic law, F(z) = 1 / (1 + e^-z): the loglogistic.
#include "distribution/kernel.h"

static lt_tails tails(double z, double shape) {
  (void)shape;
  return lt_tails_of_log_odds(z);
}

static lt_terms log_density(double z, double shape) {
  (void)shape;
  double value = -fabs(z) - 2 * log1p(exp(-fabs(z)));
  return (lt_terms){value, -tanh(z / 2), -2 * exp(value)};
}

static double log_hazard(double z, double shape) { return tails(z, shape).log_lower; }

static double quantile(lt_tails p, double shape) {
  (void)shape;
  return p.log_lower - p.log_upper;
}

// A logistic variable is the sum of a smallest and a largest extreme value.
static lt_log_moments moments(double sigma, double shape) {
  lt_log_moments smallest = lt_smallest_extreme_kernel.moments(sigma, shape);
  lt_log_moments largest = lt_largest_extreme_kernel.moments(sigma, shape);
  return (lt_log_moments){smallest.log_mean + largest.log_mean, smallest.log_dispersion + largest.log_dispersion};
}

const lt_kernel lt_logistic_kernel = {
    .log_density = log_density,
    .tails = tails,
    .log_hazard = log_hazard,
    .quantile = quantile,
    .moments = moments,
    .lower_rate = 1,
    .upper_rate = 1,
};
