// Adaptive quadrature by halving, with GSL's 21-point Gauss-Kronrod rule.
//
// GSL's QAGP does not serve. Its tolerance is relative to the integral, and ours often cancel to 0, as a log ratio's
// mean does between the hypotheses: the tolerance must be relative to the integral of |f|. Its extrapolation is for
// singular ends, which integrals over log odds do not have, and its workspace would lie outside the memory limit.
#include "numeric/integrate.h"

#include <gsl/gsl_integration.h>
#include <math.h>

enum { MAX_DEPTH = 48, MAX_SPLITS = 20000 };
static const double RELATIVE_TOLERANCE = 1e-12, ACCEPTABLE_ERROR = 1e-8;

typedef struct {
  gsl_function function;
  double tolerance, sum, error;
  int splits;
} quadrature;

// Adds one interval by Gauss-Kronrod, halving it while its error is above the tolerance.
static void add_interval(quadrature *self, double from, double to, int depth) {
  double value, error, magnitude, variation;
  gsl_integration_qk21(&self->function, from, to, &value, &error, &magnitude, &variation);
  if (error > self->tolerance && depth < MAX_DEPTH && self->splits++ < MAX_SPLITS) {
    add_interval(self, from, (from + to) / 2, depth + 1);
    add_interval(self, (from + to) / 2, to, depth + 1);
    return;
  }
  self->sum += value;
  self->error += error;
}

lt_status lt_integrate(lt_function function, void *data, const double *breaks, size_t count, double *integral) {
  quadrature self = {.function = {function, data}};
  double total = 0;
  for (size_t i = 1; i < count; i++) {
    double value, error, magnitude, variation;
    gsl_integration_qk21(&self.function, breaks[i - 1], breaks[i], &value, &error, &magnitude, &variation);
    total += magnitude;
  }
  if (!isfinite(total)) return LT_NO_CONVERGENCE;
  self.tolerance = RELATIVE_TOLERANCE * total + GSL_DBL_MIN;
  for (size_t i = 1; i < count; i++) add_interval(&self, breaks[i - 1], breaks[i], 0);
  *integral = self.sum;
  return self.error <= ACCEPTABLE_ERROR * total + 1e-300 ? LT_OK : LT_NO_CONVERGENCE;
}

// Even steps in asinh. e^-700 is near the least double.
void lt_log_odds_breaks(double *breaks, size_t count) {
  for (size_t i = 0; i < count; i++) breaks[i] = sinh(asinh(700) * (2 * (double)i / (double)(count - 1) - 1));
}

lt_unit_rule lt_tanh_sinh_rule(void) {
  const double step = 0.125;
  lt_unit_rule rule;
  for (int i = 0; i < LT_RULE_NODES; i++) {
    double x = step * (i - (LT_RULE_NODES - 1) / 2.0), odds = exp(M_PI * sinh(x));
    rule.node[i] = odds / (1 + odds);
    rule.weight[i] = step * M_PI * cosh(x) * rule.node[i] / (1 + odds);
  }
  return rule;
}
