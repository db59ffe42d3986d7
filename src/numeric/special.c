#include "numeric/special.h"

#include "numeric/search.h"

#include <float.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_erf.h>
#include <gsl/gsl_sf_gamma.h>

enum { MAX_TERMS = 2000000, MAX_NEWTON_STEPS = 100 };

// Written around the mode, with Stirling's factor taken out, so that a large shape cancels nothing.
double lt_log_gamma_density(double z, double shape) {
  if (shape < 20) return shape * z - exp(z) - lt_log_gamma(shape);
  double offset = z - log(shape);
  return shape * (offset - expm1(offset)) + 0.5 * log(shape / (2 * M_PI)) - log(gsl_sf_gammastar(shape));
}

// P / density = sum of x^n / (shape (shape + 1) ... (shape + n)).
static double lower_series(double x, double shape) {
  double term = 1 / shape, sum = term;
  for (int n = 1; n < MAX_TERMS && term > sum * DBL_EPSILON / 4; n++) {
    term *= x / (shape + n);
    sum += term;
  }
  return sum;
}

// density / Q, by Legendre's continued fraction in Lentz's form; x >= shape + 1 keeps every denominator positive.
static double upper_fraction(double x, double shape) {
  double value = x + 1 - shape, forward = value, backward = 0;
  for (int n = 1; n < MAX_TERMS; n++) {
    double numerator = n * (shape - n), denominator = x + 2 * n + 1 - shape;
    backward = 1 / (denominator + numerator * backward);
    forward = denominator + numerator / forward;
    value *= forward * backward;
    if (fabs(forward * backward - 1) <= 2 * DBL_EPSILON) break;
  }
  return value;
}

lt_tails lt_gamma_tails(double z, double shape, double *log_hazard) {
  double x = exp(z), density = lt_log_gamma_density(z, shape), hazard = z;
  lt_tails tails = {0, -INFINITY};
  if (x < shape + 1) {
    tails = lt_tails_swapped(lt_tails_of_log_upper(fmin(0, density + log(lower_series(x, shape)))));
    hazard = density - tails.log_upper;
  } else if (x < 1e300) {
    hazard = log(upper_fraction(x, shape));
    tails = lt_tails_of_log_upper(density - hazard);
  }
  if (log_hazard) *log_hazard = hazard;
  return tails;
}

// Both log tails are concave in z, so Newton's steps approach the root from one side after the first.
double lt_gamma_log_quantile(lt_tails p, double shape) {
  if (isinf(p.log_lower)) return -INFINITY;
  if (isinf(p.log_upper)) return INFINITY;
  bool lower = p.log_lower < p.log_upper;
  double cube_root = 1 - 1 / (9 * shape) + lt_normal_quantile(p) / (3 * sqrt(shape)); // Wilson and Hilferty
  double z = cube_root > 0.1 ? log(shape) + 3 * log(cube_root) : (p.log_lower + lt_log_gamma(shape + 1)) / shape;
  for (int i = 0; i < 10 * MAX_NEWTON_STEPS; i++) {
    double log_hazard;
    lt_tails here = lt_gamma_tails(z, shape, &log_hazard);
    double step = lower ? (p.log_lower - here.log_lower) / exp(lt_log_gamma_density(z, shape) - here.log_lower)
                        : (here.log_upper - p.log_upper) / exp(log_hazard);
    z += lower ? step : fmin(step, 1 + fabs(z) / 2);
    if (fabs(step) * sqrt(1 + shape) <= 1e-8 || fabs(step) <= 1e-14 * fabs(z)) return z;
  }
  return NAN;
}

double lt_normal_quantile(lt_tails p) {
  double smaller = fmin(p.log_lower, p.log_upper), sign = p.log_lower < p.log_upper ? -1 : 1;
  if (smaller > -700) return -sign * gsl_cdf_ugaussian_Pinv(exp(smaller));
  if (isinf(smaller)) return sign * INFINITY;
  double z = sqrt(-2 * smaller);
  for (int i = 0; i < 6; i++) z += (gsl_sf_log_erfc(z / M_SQRT2) - M_LN2 - smaller) / gsl_sf_hazard(z);
  return sign * z;
}

// Summed upward from no failure, in logarithms.
double lt_binomial_log_cdf(double failures, double units, lt_tails p) {
  if (units <= failures || isinf(p.log_lower)) return 0;
  if (isinf(p.log_upper)) return -INFINITY;
  double log_term = units * p.log_upper, log_sum = log_term;
  for (long j = 1; j <= (long)failures; j++) {
    log_term += log((units - (double)j + 1) / (double)j) + p.log_lower - p.log_upper;
    log_sum += lt_log1pexp(log_term - log_sum);
  }
  return fmin(0, log_sum);
}
