// The evidence in one simulated run: the log likelihood of its units under each member of the sets. Only
// rig/simulate.c includes this file. Its functions are inlined there, so that they use that file's vector instructions.
#ifndef LT_RIG_EVIDENCE_H
#define LT_RIG_EVIDENCE_H

#include "rig/table.h"
#include "rig/versus.h"

// Units of one group that started together. Their failures are drawn in order, as sums of exponential spacings in
// cumulative hazard.
typedef struct {
  double next_event; // The time on the test's clock at which the next failure, or the withdrawal, is seen.
  double started, hazard, next_life;
  size_t alive;
  lt_group group;
} lt_cohort;

// Each array is rounded up to whole vectors.
typedef struct {
  const lt_table *table;
  // This is NULL unless a new product is tested beside a reference. The sums then hold the exposures of rig/versus.h.
  const lt_versus_members *versus;
  lt_versus_failures failures;
  size_t width;  // The evidence is kept for this many members.
  size_t leader; // A grid life whose likelihood is close to the greatest. It is the origin of the rough totals.
  double *ended; // The sum over the units that have ended.
  double *total; // The log likelihood of all the units, as lt_total_up() last found it.
  float *rough;  // The same for the grid, in single precision.
} lt_evidence;

// Adds `units` that are seen at `age` to the sums of the first `count` members.
LT_INLINE void lt_add_units(const lt_evidence *self, size_t count, lt_group group, double age, bool survived,
                            double units, double *restrict sums) {
  if (self->versus) {
    lt_versus_add_exposure(self->versus, count, group, log(age), units, sums);
    return;
  }
  lt_table_row row = lt_row_at(self->table, age, survived);
  if (row.cubics) {
    LT_FOR_LANES(i, count, sums[i] += units * lt_row_value(row, i));
  } else {
    lt_add_evidence(self->table->sets, count, lt_span_seen_at(self->table, age, survived), units, sums);
  }
}

LT_INLINE void lt_add_ended(lt_evidence *self, lt_group group, double age, bool survived, double units) {
  lt_add_units(self, self->width, group, age, survived, units, self->ended);
  if (self->versus && !survived) lt_versus_count_failures(&self->failures, group, log(age), units);
}

// The units that are on the stands at some time.
typedef struct {
  const lt_cohort *cohorts;
  size_t count;
  double clock;
} lt_running;

// Finds the totals of the first `count` members.
LT_INLINE void lt_total_up(lt_evidence *self, lt_running now, size_t count) {
  double *restrict total = self->total;
  const double *restrict ended = self->ended;
  LT_FOR_LANES(i, count, total[i] = ended[i]);
  for (const lt_cohort *units = now.cohorts; units < now.cohorts + now.count; units++)
    if (now.clock > units->started)
      lt_add_units(self, count, units->group, now.clock - units->started, true, (double)units->alive, total);
  if (self->versus) lt_versus_finish(self->versus, count, &self->failures, total);
}

// Finds the rough totals straight from the table. It gives false if the table does not cover some unit's age.
LT_INLINE bool lt_total_roughly(lt_evidence *self, lt_running now) {
  size_t grid = self->table->sets->grid;
  float *restrict rough = self->rough;
  const double *restrict ended = self->ended;
  double origin = ended[self->leader];
  LT_FOR_LANES(j, grid, rough[j] = (float)(ended[j] - origin));
  for (const lt_cohort *units = now.cohorts; units < now.cohorts + now.count; units++) {
    if (now.clock <= units->started) continue;
    lt_table_row row = lt_row_at(self->table, now.clock - units->started, true);
    float alive = (float)(int)units->alive;
    if (!row.cubics) return false;
    LT_FOR_LANES(j, grid, rough[j] += alive * lt_row_value(row, j));
  }
  return true;
}

// Returns a quick lower limit on the run's distance to a bound, from lt_clearance(). Most looks are far from a bound,
// so they need no exact calculation.
LT_INLINE double lt_clearance_now(lt_evidence *self, lt_running now, const lt_prices *prices) {
  const lt_sets *sets = self->table->sets;
  if (self->versus || !lt_total_roughly(self, now)) {
    lt_total_up(self, now, sets->grid);
    double origin = self->total[self->leader];
    LT_FOR_LANES(j, sets->grid, self->rough[j] = (float)(self->total[j] - origin));
  }
  return lt_clearance(sets, prices, self->rough, self->leader);
}

// Makes the grid life with the greatest total the leader.
LT_INLINE void lt_choose_leader(lt_evidence *self) {
  double top = -INFINITY;
  for (size_t j = 0; j < self->table->sets->grid; j++) {
    self->leader = self->total[j] > top ? j : self->leader;
    top = self->total[j] > top ? self->total[j] : top;
  }
}

// Stores the run's importance weights, from the totals of all its members. The shares are 0 past the grid.
LT_INLINE void lt_store_weights(const lt_evidence *self, const double *shares, float *restrict weights) {
  const double *restrict total = self->total;
  double origin = total[self->leader];
  float parts[LT_LANES] = {0};
  LT_FOR_LANES(i, self->width, weights[i] = lt_bounded_exp((float)(total[i] - origin)));
  LT_FOR_LANES(j, self->table->sets->grid, parts[j_lane] += (float)shares[j] * weights[j]);
  float scale = 1 / lt_sum_of_lanes(parts);
  LT_FOR_LANES(i, self->width, weights[i] *= scale);
}

#endif
