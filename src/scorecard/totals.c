#include "scorecard/totals.h"

#include <string.h>

static const double NEGLIGIBLE = 1e-18;
enum { MOST_TOTALS = 1 << 22, WORK_OF_A_CALL = 100, WORK_OF_A_ROW = 12 };

lt_status lt_totals_reset(lt_context *context, lt_totals *totals, int64_t lowest, int64_t highest, int64_t spacing) {
  if ((highest - lowest) / spacing >= MOST_TOTALS) return LT_TOO_LARGE;
  size_t count = highest < lowest ? 0 : (size_t)((highest - lowest) / spacing) + 1;
  if (!totals->memory || count > totals->capacity) {
    totals->capacity = 2 * count + 64;
    totals->memory = lt_doubles(context, totals->capacity);
    if (!totals->memory) return LT_NO_MEMORY;
  }
  totals->lowest = lowest;
  totals->spacing = spacing;
  totals->count = count;
  totals->mass = memset(totals->memory, 0, count * sizeof(double));
  return LT_OK;
}

lt_status lt_totals_of_unit(lt_context *context, lt_totals *totals, const int64_t *points, const double *chances,
                            size_t count, int64_t spacing) {
  LT_TRY(lt_totals_reset(context, totals, points[0], points[count - 1], spacing));
  for (size_t i = 0; i < count; i++) totals->mass[(points[i] - points[0]) / spacing] = chances[i];
  return LT_OK;
}

static void drop_lowest(lt_totals *totals, size_t count) {
  totals->lowest = lt_total_at(totals, count);
  totals->mass += count;
  totals->count -= count;
}

static void drop_negligible_ends(lt_totals *totals) {
  while (totals->count > 0 && totals->mass[totals->count - 1] < NEGLIGIBLE) totals->count--;
  size_t first = 0;
  while (first < totals->count && totals->mass[first] < NEGLIGIBLE) first++;
  drop_lowest(totals, first);
}

static void add_multiple(double *restrict sum, const double *restrict values, size_t count, double factor) {
#pragma omp simd
  for (size_t i = 0; i < count; i++) sum[i] += factor * values[i];
}

lt_status lt_totals_add(lt_context *context, lt_totals *totals, const lt_totals *added, lt_totals *spare,
                        double *work) {
  if (totals->count == 0 || added->count == 0) {
    totals->count = 0;
    return LT_OK;
  }
  int64_t highest = lt_total_at(totals, totals->count - 1) + lt_total_at(added, added->count - 1);
  LT_TRY(lt_totals_reset(context, spare, totals->lowest + added->lowest, highest, totals->spacing));
  size_t rows = 0;
  for (size_t i = 0; i < added->count; i++) {
    if (added->mass[i] < NEGLIGIBLE) continue;
    add_multiple(spare->mass + i, totals->mass, totals->count, added->mass[i]);
    rows++;
  }
  *work += (double)(WORK_OF_A_CALL + rows * (totals->count + WORK_OF_A_ROW) + 4 * spare->count);
  lt_totals sum = *spare;
  *spare = *totals;
  *totals = sum;
  drop_negligible_ends(totals);
  return LT_OK;
}

size_t lt_totals_below(const lt_totals *totals, int64_t total) {
  if (total <= totals->lowest) return 0;
  int64_t below = (total - totals->lowest + totals->spacing - 1) / totals->spacing;
  return below < (int64_t)totals->count ? (size_t)below : totals->count;
}

double lt_totals_mass(const lt_totals *totals, size_t first, size_t end) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t i = first; i < end; i++) sum += totals->mass[i];
  return sum;
}

double lt_totals_take_at_least(lt_totals *totals, int64_t limit) {
  size_t kept = lt_totals_below(totals, limit);
  double taken = lt_totals_mass(totals, kept, totals->count);
  totals->count = kept;
  return taken;
}

double lt_totals_take_at_most(lt_totals *totals, int64_t limit) {
  size_t dropped = lt_totals_below(totals, limit + 1);
  double taken = lt_totals_mass(totals, 0, dropped);
  drop_lowest(totals, dropped);
  return taken;
}
