// Special functions in logarithms, where GSL's own underflow, lose a tail or fail for large arguments.
#ifndef LT_SPECIAL_H
#define LT_SPECIAL_H

#include <math.h>
#include <stddef.h>

// ln(1 - e^x) for x <= 0.
static inline double lt_log1mexp(double x) { return x > -M_LN2 ? log(-expm1(x)) : log1p(-exp(x)); }

// ln(1 + e^x).
static inline double lt_log1pexp(double x) { return x > 0 ? x + log1p(exp(-x)) : log1p(exp(x)); }

// ln(e^x + e^y).
static inline double lt_log_add(double x, double y) {
  if (isinf(x) || isinf(y)) return isnan(x) || isnan(y) ? NAN : fmax(x, y);
  return x > y ? x + log1p(exp(y - x)) : y + log1p(exp(x - y));
}

// ln Gamma(x) for x > 0. C's lgamma() writes a global, so threads cannot share it.
double lt_log_gamma(double x);

// A probability p held as ln p and ln(1 - p), so that both tails keep their digits.
typedef struct {
  double log_lower, log_upper;
} lt_tails;

static inline lt_tails lt_tails_of(double p) { return (lt_tails){log(p), log1p(-p)}; }
static inline lt_tails lt_tails_of_log_odds(double s) { return (lt_tails){-lt_log1pexp(-s), -lt_log1pexp(s)}; }
static inline lt_tails lt_tails_of_log_upper(double x) { return (lt_tails){lt_log1mexp(x), x}; }
static inline lt_tails lt_tails_swapped(lt_tails p) { return (lt_tails){p.log_upper, p.log_lower}; }

// ln(x^shape e^-x / Gamma(shape)) at x = e^z: the density of the logarithm of a gamma variable.
double lt_log_gamma_density(double z, double shape);

// The regularised incomplete gamma functions P and Q at x = e^z, for shape up to 1e10.
// *log_hazard, if asked for, is the log density above minus ln Q, without the cancellation.
lt_tails lt_gamma_tails(double z, double shape, double *log_hazard);

// P and Q themselves for up to LT_BLOCK values of x, given e^lt_log_gamma_density() at each.
void lt_gamma_tails_each(double shape, const double *x, const double *density, size_t count, double *lower,
                         double *upper);

// The first and second derivative of a function in one variable.
typedef struct {
  double first, second;
} lt_derivatives;

// Computes the derivatives of ln P and ln Q with respect to the shape, at x = e^z. `density` holds the derivatives of
// the log density with respect to the shape.
void lt_gamma_tail_derivatives(double z, double shape, lt_derivatives density, lt_derivatives *lower,
                               lt_derivatives *upper);

// ln x where P(shape, x) = p.
double lt_gamma_log_quantile(lt_tails p, double shape);

// Returns a starting value for lt_gamma_log_quantile(), given the standard normal quantile at p, and ln p.
double lt_rough_gamma_log_quantile(double normal_quantile, double log_lower, double shape);

// The z where the standard normal CDF is p.
double lt_normal_quantile(lt_tails p);

// ln P(at most `failures` of `units` fail), each with probability p. `units` need not be whole.
double lt_binomial_log_cdf(double failures, double units, lt_tails p);

#endif
