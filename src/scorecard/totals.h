// The distribution of a total of points. It may hold less than all the probability, such as that of the tests that are
// still undecided. Chances below 1e-18 are dropped from its two ends.
#ifndef LT_SCORECARD_TOTALS_H
#define LT_SCORECARD_TOTALS_H

#include "numeric/context.h"

#include <stdint.h>

// mass[i] is the chance of the total `lowest + i * spacing`. A zeroed struct is empty, and grows as it is written to.
typedef struct {
  int64_t lowest, spacing;
  size_t count;
  double *mass;   // points into `memory`
  double *memory; // scratch of a context
  size_t capacity;
} lt_totals;

static inline int64_t lt_total_at(const lt_totals *totals, size_t index) {
  return totals->lowest + (int64_t)index * totals->spacing;
}

// Makes the totals from `lowest` to `highest`, each with the chance 0.
lt_status lt_totals_reset(lt_context *context, lt_totals *totals, int64_t lowest, int64_t highest, int64_t spacing);

// Makes the distribution of one unit's points, which are rising and a multiple of `spacing` apart.
lt_status lt_totals_of_unit(lt_context *context, lt_totals *totals, const int64_t *points, const double *chances,
                            size_t count, int64_t spacing);

// Adds independent points to `totals`, by convolution. Both have the same spacing, and they may be the same object.
// `spare` is overwritten. The number of multiplications is added to *work.
lt_status lt_totals_add(lt_context *context, lt_totals *totals, const lt_totals *added, lt_totals *spare, double *work);

// How many of the totals are below the given one.
size_t lt_totals_below(const lt_totals *totals, int64_t total);

// The chance of the totals with an index from `first` up to, but not including, `end`.
double lt_totals_mass(const lt_totals *totals, size_t first, size_t end);

// These remove the totals at or beyond a limit, and return their chance.
double lt_totals_take_at_least(lt_totals *totals, int64_t limit);
double lt_totals_take_at_most(lt_totals *totals, int64_t limit);

#endif
