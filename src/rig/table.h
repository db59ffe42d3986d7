// The log density and log reliability of every member of two sets, tabulated for simulation. One look-up then serves
// all the lives, at the same cost for any family.
//
// Each cell holds a parabola through its ends and middle, which is checked at its first quarter. A cell that fails
// the check, as at a minimum life, and any time outside the table, go to the lives themselves.
#ifndef LT_RIG_TABLE_H
#define LT_RIG_TABLE_H

#include "rig/sets.h"

// Cells are evenly spaced within each power of two, so a time's cell is the leading bits of the double.
typedef struct {
  uint64_t first_key;
  unsigned shift;
  size_t first_cell, cells;
} lt_table_range;

typedef struct {
  const lt_sets *sets;
  lt_table_range ranges[2]; // fine where units fail, and coarse for the young survivors before that
  size_t cells;
  double *parabolas; // by cell, then density or reliability, then coefficient, then member
  double *ages;      // by grid life, then cell of the cumulative hazard, then coefficient
} lt_table;

// Lays a table out, and gives the number of doubles that it needs.
size_t lt_plan_table(const lt_sets *sets, lt_table *table);
lt_status lt_fill_table(const lt_context *context, lt_table *table, double *block);

// As lt_add_evidence(), for units that failed at an age or survived it.
void lt_add_tabulated(const lt_table *table, size_t count, double age, bool survived, double units,
                      double *log_likelihood);

// The age at which a grid life has a given cumulative hazard.
double lt_age_at_hazard(const lt_table *table, size_t life, double hazard);

#endif
