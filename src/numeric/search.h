// Roots and maxima of functions of one variable: GSL's Brent methods, always bracketed and capped.
// A function gives NaN to abandon the search, which then returns LT_NO_CONVERGENCE.
// GSL allocates its solvers itself, so any search may also return LT_NO_MEMORY.
#ifndef LT_SEARCH_H
#define LT_SEARCH_H

#include "numeric/context.h"

typedef double (*lt_function)(double x, void *data);

typedef struct {
  lt_function function;
  void *data;
  double lowest, highest, tolerance;
} lt_search;

typedef struct {
  double x, value;
} lt_point;

// The root between `lowest` and `highest`, where the function has opposite signs.
lt_status lt_root(const lt_search *search, double *root);

// The root of an increasing function, by widening steps from a guess. With LT_NO_ROOT, *root is the limit reached.
lt_status lt_root_from(const lt_search *search, double guess, double step, double *root);

// Like lt_root_from(), but reaching a limit without finding a root counts as success.
static inline lt_status lt_root_or_limit(const lt_search *search, double guess, double step, double *root) {
  lt_status status = lt_root_from(search, guess, step, root);
  return status == LT_NO_ROOT ? LT_OK : status;
}

// The maximum next to `middle`, which is at least as high as its two neighbours.
lt_status lt_peak_between(const lt_search *search, lt_point left, lt_point middle, lt_point right, lt_point *peak);

// The maximum over the whole range, ends included: the best of `cells` + 1 even points, refined.
lt_status lt_peak(const lt_search *search, unsigned cells, lt_point *peak);

// The maximum uphill from a guess. With LT_NO_ROOT the function still rises at the limit in *peak.
lt_status lt_peak_from(const lt_search *search, double guess, double step, lt_point *peak);

#endif
