#include "distribution/derivatives.h"

enum { N = LT_LIFE_VARIABLES };

// Below this width in z, the difference of two tails loses more digits than the midpoint rule does.
static const double NARROW = 1e-5;

static lt_jet variable(int which, double value) {
  lt_jet jet = {.value = value};
  jet.gradient[which] = 1;
  return jet;
}

// one + factor * other
static lt_jet added(lt_jet one, double factor, const lt_jet *other) {
  one.value += factor * other->value;
  for (int i = 0; i < N; i++) {
    one.gradient[i] += factor * other->gradient[i];
    for (int j = 0; j < N; j++) one.hessian[i][j] += factor * other->hessian[i][j];
  }
  return one;
}

// The product rule.
static lt_jet product(const lt_jet *one, const lt_jet *other) {
  lt_jet jet = {.value = one->value * other->value};
  for (int i = 0; i < N; i++) {
    jet.gradient[i] = one->gradient[i] * other->value + one->value * other->gradient[i];
    for (int j = 0; j < N; j++)
      jet.hessian[i][j] = one->hessian[i][j] * other->value + one->gradient[i] * other->gradient[j] +
                          one->gradient[j] * other->gradient[i] + one->value * other->hessian[i][j];
  }
  return jet;
}

// The chain rule, given the outer function's value and derivatives at inner->value.
static lt_jet composed(lt_terms outer, const lt_jet *inner) {
  lt_jet jet = {.value = outer.value};
  for (int i = 0; i < N; i++) {
    jet.gradient[i] = outer.slope * inner->gradient[i];
    for (int j = 0; j < N; j++)
      jet.hessian[i][j] =
          outer.slope * inner->hessian[i][j] + outer.curvature * inner->gradient[i] * inner->gradient[j];
  }
  return jet;
}

// Returns the jet of c e^-x in the variable `which`, at the point where that function equals `value`.
static lt_jet decaying(int which, double value) {
  lt_jet x = variable(which, 0);
  return composed((lt_terms){value, -value, value}, &x);
}

// Adds what a kernel's shape contributes to a function of z and the shape, whose variable is ln(shape).
static void add_shape(lt_jet *jet, const lt_jet *z, double shape, lt_derivatives by_shape, double cross) {
  jet->gradient[LT_BY_LOG_SPREAD] += shape * by_shape.first;
  jet->hessian[LT_BY_LOG_SPREAD][LT_BY_LOG_SPREAD] += shape * (by_shape.first + shape * by_shape.second);
  for (int i = 0; i < N; i++) {
    jet->hessian[i][LT_BY_LOG_SPREAD] += shape * cross * z->gradient[i];
    jet->hessian[LT_BY_LOG_SPREAD][i] += shape * cross * z->gradient[i];
  }
}

// A time as y and z. `is_inside` is false at or before the minimum life, where they do not exist.
typedef struct {
  bool is_inside;
  lt_jet y, z;
} standardized_time;

static standardized_time standardize(const lt_location_scale *life, double log_factor, double t) {
  standardized_time time = {.y = decaying(LT_BY_LOG_FACTOR, t * exp(-log_factor))};
  time.is_inside = life->family->logarithmic ? time.y.value > life->location : t > -INFINITY;
  if (!time.is_inside) return time;
  if (life->family->logarithmic) {
    // The excess over the minimum life is divided by its own value before its logarithm is differentiated, which keeps
    // the derivatives in range for any unit of time.
    lt_jet location = variable(LT_BY_LOCATION, life->location), excess = added(time.y, -1, &location);
    lt_jet relative = added((lt_jet){0}, 1 / excess.value, &excess);
    time.y = composed((lt_terms){log(excess.value), 1, -1}, &relative);
  }
  lt_jet mu = variable(LT_BY_MU, life->mu), steepness = decaying(LT_BY_LOG_SPREAD, 1 / life->sigma);
  time.z = added(time.y, -1, &mu);
  if (!life->family->unit_sigma) time.z = product(&time.z, &steepness);
  return time;
}

// ln f(z) + ln(dz / dt).
static lt_jet log_density(const lt_location_scale *life, double log_factor, double t) {
  const lt_kernel *kernel = life->family->kernel;
  standardized_time time = standardize(life, log_factor, t);
  if (!time.is_inside) return (lt_jet){.value = -INFINITY};
  lt_jet jet = composed(kernel->log_density(time.z.value, life->shape), &time.z);
  if (kernel->by_shape) {
    lt_shape_terms terms = kernel->by_shape(time.z.value, life->shape);
    add_shape(&jet, &time.z, life->shape, terms.density, terms.density_cross);
  }
  lt_jet factor = variable(LT_BY_LOG_FACTOR, log_factor), log_sigma = variable(LT_BY_LOG_SPREAD, log(life->sigma));
  if (!life->family->unit_sigma) jet = added(jet, -1, &log_sigma);
  if (life->family->logarithmic) jet = added(jet, -1, &time.y);
  return added(jet, -1, &factor);
}

// ln F or ln R. Its slope in z is s = f / F or -f / R, and its curvature s ((ln f)' - s).
static lt_jet log_tail(const lt_location_scale *life, const standardized_time *time, bool upper) {
  const lt_kernel *kernel = life->family->kernel;
  if (!time->is_inside) return (lt_jet){.value = upper ? 0 : -INFINITY};
  double z = time->z.value;
  lt_terms density = kernel->log_density(z, life->shape);
  lt_tails tails = kernel->tails(z, life->shape);
  double slope = upper ? -exp(kernel->log_hazard(z, life->shape)) : exp(density.value - tails.log_lower);
  double curvature = slope != 0 ? slope * (density.slope - slope) : 0;
  lt_jet jet = composed((lt_terms){upper ? tails.log_upper : tails.log_lower, slope, curvature}, &time->z);
  if (kernel->by_shape) {
    lt_shape_terms terms = kernel->by_shape(z, life->shape);
    lt_derivatives tail = upper ? terms.upper : terms.lower;
    add_shape(&jet, &time->z, life->shape, tail, slope * (terms.density.first - tail.first));
  }
  return jet;
}

// ln(e^larger - e^smaller) = larger + ln(1 - e^d), with d the difference.
static lt_jet log_difference(lt_jet larger, lt_jet smaller) {
  if (isinf(smaller.value)) return larger;
  lt_jet difference = added(smaller, -1, &larger);
  double odds = 1 / expm1(-difference.value);
  lt_jet rest = composed((lt_terms){lt_log1mexp(difference.value), -odds, -odds * (1 + odds)}, &difference);
  return added(larger, 1, &rest);
}

lt_jet lt_log_likelihood_jet(const lt_location_scale *life, double log_factor, double from, double to) {
  if (from == to) return log_density(life, log_factor, from);
  standardized_time start = standardize(life, log_factor, from);
  if (isinf(to)) return log_tail(life, &start, true);
  standardized_time end = standardize(life, log_factor, to);
  if (start.is_inside && end.z.value - start.z.value < NARROW) {
    lt_jet jet = log_density(life, log_factor, (from + to) / 2);
    jet.value += log(to - from);
    return jet;
  }
  lt_jet failed = log_tail(life, &end, false), survived = log_tail(life, &start, true);
  if (failed.value <= survived.value) return log_difference(failed, log_tail(life, &start, false));
  return log_difference(survived, log_tail(life, &end, true));
}
