#include "numeric/search.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_roots.h>
#include <math.h>

enum { MAX_ITERATIONS = 300 };

// GSL refuses infinities, and its interpolation must not overflow.
static const double HUGE_VALUE = 1e100;

static double bounded(double value) { return fmax(-HUGE_VALUE, fmin(HUGE_VALUE, value)); }

static lt_point point_at(const lt_search *search, double x) { return (lt_point){x, search->function(x, search->data)}; }

typedef struct {
  const lt_search *search;
  lt_point ends[2]; // known already, and perhaps costly
  double origin, unit;
  bool abandoned;
} adapter;

static double root_function(double x, void *data) {
  adapter *self = data;
  for (int end = 0; end < 2; end++)
    if (x == self->ends[end].x) return bounded(self->ends[end].value);
  double value = self->search->function(x, self->search->data);
  self->abandoned |= isnan(value);
  return isnan(value) ? 0 : bounded(value);
}

static lt_status iterate_root(gsl_root_fsolver *solver, adapter *self, double *root) {
  gsl_function function = {root_function, self};
  if (gsl_root_fsolver_set(solver, &function, self->ends[0].x, self->ends[1].x)) return LT_NO_CONVERGENCE;
  for (int i = 0; i < MAX_ITERATIONS; i++) {
    double previous = gsl_root_fsolver_root(solver);
    if (gsl_root_fsolver_iterate(solver) || self->abandoned) return LT_NO_CONVERGENCE;
    *root = gsl_root_fsolver_root(solver);
    double width = gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver);
    if (width <= self->search->tolerance + 4 * GSL_DBL_EPSILON * fabs(*root)) return LT_OK;
    if (i > 0 && previous == *root) return LT_OK;
  }
  return LT_NO_CONVERGENCE;
}

static lt_status root_between(const lt_search *search, lt_point left, lt_point right, double *root) {
  if (isnan(left.value) || isnan(right.value)) return LT_NO_CONVERGENCE;
  if (left.value == 0 || right.value == 0) {
    *root = left.value == 0 ? left.x : right.x;
    return LT_OK;
  }
  if ((left.value < 0) == (right.value < 0)) return LT_NO_ROOT;
  gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
  if (!solver) return LT_NO_MEMORY;
  lt_status status = iterate_root(solver, &(adapter){.search = search, .ends = {left, right}}, root);
  gsl_root_fsolver_free(solver);
  return status;
}

lt_status lt_root(const lt_search *search, double *root) {
  lt_point left = point_at(search, search->lowest);
  return root_between(search, left, point_at(search, search->highest), root);
}

static double within(const lt_search *search, double x) { return fmax(search->lowest, fmin(search->highest, x)); }

lt_status lt_root_from(const lt_search *search, double guess, double step, double *root) {
  lt_point near = point_at(search, within(search, guess));
  double direction = near.value > 0 ? -1 : 1;
  for (int i = 0; i < MAX_ITERATIONS && !isnan(near.value); i++) {
    *root = near.x;
    if (near.value == 0) return LT_OK;
    double x = within(search, near.x + direction * ldexp(step, i));
    if (near.x == (direction > 0 ? search->highest : search->lowest)) return LT_NO_ROOT;
    lt_point far = point_at(search, x);
    if (direction * far.value >= 0)
      return direction > 0 ? root_between(search, near, far, root) : root_between(search, far, near, root);
    near = far;
  }
  return LT_NO_CONVERGENCE;
}

static double valley_function(double u, void *data) {
  adapter *self = data;
  double value = self->search->function(self->origin + (u - 1) * self->unit, self->search->data);
  self->abandoned |= isnan(value);
  return isnan(value) ? 0 : -bounded(value);
}

// On entry *peak is the point between the adapter's two ends.
static lt_status iterate_peak(gsl_min_fminimizer *solver, adapter *self, lt_point *peak) {
  gsl_function function = {valley_function, self};
  lt_point left = self->ends[0], right = self->ends[1];
  if (gsl_min_fminimizer_set_with_values(solver, &function, 1, -bounded(peak->value),
                                         1 + (left.x - peak->x) / self->unit, -bounded(left.value),
                                         1 + (right.x - peak->x) / self->unit, -bounded(right.value)))
    return LT_NO_CONVERGENCE;
  for (int i = 0; i < MAX_ITERATIONS; i++) {
    if (gsl_min_fminimizer_iterate(solver) || self->abandoned) return LT_NO_CONVERGENCE;
    double u = gsl_min_fminimizer_x_minimum(solver);
    double width = gsl_min_fminimizer_x_upper(solver) - gsl_min_fminimizer_x_lower(solver);
    *peak = (lt_point){self->origin + (u - 1) * self->unit, -gsl_min_fminimizer_f_minimum(solver)};
    if (width <= 5 * GSL_SQRT_DBL_EPSILON * fmax(1, fabs(u))) return LT_OK;
  }
  return LT_NO_CONVERGENCE;
}

lt_status lt_peak_between(const lt_search *search, lt_point left, lt_point middle, lt_point right, lt_point *peak) {
  *peak = middle;
  if (isnan(left.value) || isnan(middle.value) || isnan(right.value)) return LT_NO_CONVERGENCE;
  double top = bounded(middle.value);
  if (!(top > bounded(left.value) && top > bounded(right.value))) return LT_OK; // flat to rounding
  // GSL's least step is sqrt(epsilon) * |u|, so u is centred on 1 and scaled to make that the tolerance.
  adapter self = {search, {left, right}, middle.x, search->tolerance / GSL_SQRT_DBL_EPSILON, false};
  gsl_min_fminimizer *solver = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
  if (!solver) return LT_NO_MEMORY;
  lt_status status = iterate_peak(solver, &self, peak);
  gsl_min_fminimizer_free(solver);
  return status;
}

// The maximum in the cell between an end of the range and its lower neighbour.
static lt_status peak_near_end(const lt_search *search, lt_point end, lt_point neighbour, lt_point *peak) {
  *peak = end;
  for (int i = 0; i < MAX_ITERATIONS && fabs(neighbour.x - end.x) > 4 * search->tolerance; i++) {
    lt_point inner = point_at(search, end.x + (neighbour.x - end.x) / 16);
    if (isnan(inner.value)) return LT_NO_CONVERGENCE;
    if (inner.value > end.value)
      return end.x < neighbour.x ? lt_peak_between(search, end, inner, neighbour, peak)
                                 : lt_peak_between(search, neighbour, inner, end, peak);
    neighbour = inner;
  }
  return LT_OK;
}

lt_status lt_peak(const lt_search *search, unsigned cells, lt_point *peak) {
  lt_point previous = point_at(search, search->lowest), left = previous, best = previous, right = previous;
  unsigned best_index = 0;
  for (unsigned i = 1; i <= cells; i++) {
    lt_point here = point_at(search, search->lowest + (search->highest - search->lowest) * i / cells);
    if (isnan(here.value) || isnan(previous.value)) return LT_NO_CONVERGENCE;
    if (here.value > best.value) {
      left = previous;
      best = here;
      best_index = i;
    } else if (i == best_index + 1) {
      right = here;
    }
    previous = here;
  }
  if (best_index == 0) return peak_near_end(search, best, right, peak);
  if (best_index == cells) return peak_near_end(search, best, left, peak);
  return lt_peak_between(search, left, best, right, peak);
}

lt_status lt_peak_from(const lt_search *search, double guess, double step, lt_point *peak) {
  double start = fmax(search->lowest + step, fmin(search->highest - step, guess));
  lt_point behind = point_at(search, start), ahead = point_at(search, start + step);
  if (!(ahead.value > behind.value)) {
    lt_point swapped = behind;
    behind = ahead;
    ahead = swapped;
    step = -step;
  }
  for (int i = 0; i < MAX_ITERATIONS && !isnan(ahead.value); i++) {
    *peak = ahead;
    double x = within(search, ahead.x + ldexp(step, i));
    if (x == ahead.x) return LT_NO_ROOT;
    lt_point next = point_at(search, x);
    if (next.value < ahead.value)
      return step > 0 ? lt_peak_between(search, behind, ahead, next, peak)
                      : lt_peak_between(search, next, ahead, behind, peak);
    behind = ahead;
    ahead = next;
  }
  return LT_NO_CONVERGENCE;
}
