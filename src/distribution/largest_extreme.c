// The largest extreme value law, F(z) = exp(-e^-z): the inverse Weibull. It mirrors the smallest.
#include "distribution/kernel.h"

static const lt_kernel *const mirror = &lt_smallest_extreme_kernel;

static lt_terms log_density(double z, double shape) {
  lt_terms terms = mirror->log_density(-z, shape);
  terms.slope = -terms.slope;
  return terms;
}

static lt_tails tails(double z, double shape) { return lt_tails_swapped(mirror->tails(-z, shape)); }

static double log_hazard(double z, double shape) { return log_density(z, shape).value - tails(z, shape).log_upper; }

static double quantile(lt_tails p, double shape) { return -mirror->quantile(lt_tails_swapped(p), shape); }

static lt_log_moments moments(double sigma, double shape) { return mirror->moments(-sigma, shape); }

static void from_uniform_each(double *values, size_t count) {
  mirror->from_uniform_each(values, count);
  for (size_t i = 0; i < count; i++) values[i] = -values[i];
}

const lt_kernel lt_largest_extreme_kernel = {
    .log_density = log_density,
    .tails = tails,
    .log_hazard = log_hazard,
    .quantile = quantile,
    .moments = moments,
    .lower_rate = INFINITY,
    .upper_rate = 1,
    .from_uniform_each = from_uniform_each,
};
