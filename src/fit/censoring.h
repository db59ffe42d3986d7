// New samples of right-censored data, one unit at a time: the conditional bootstrap. Unlike fit/scheme.h, it draws the
// unknown time limits anew for each sample. A seeded bootstrap must repeat in later releases, so its draws keep this
// order.
//
// A survivor keeps its time limit. That of a failed unit is unknown but later than its failure, and is drawn from the
// Kaplan-Meier estimate of the limits among the units at its own stresses.
#ifndef LT_CENSORING_H
#define LT_CENSORING_H

#include "fit/model.h"
#include "numeric/random.h"

typedef struct {
  const lt_family_model *model; // stored here because qsort() passes only the two units to its comparison
  size_t row, level_end;        // its row in the data, and the index past the last unit at the same stresses
  size_t later;                 // the index of the first unit that outlasts this one's failure; level_end if none does
} lt_censored_unit;

typedef struct {
  const lt_family_model *model;
  size_t count;
  lt_censored_unit *units; // sorted by stresses, then by time
} lt_censoring;

// Sorts at least one unit by stresses and then by time, and fills in `level_end` and `later`.
void lt_sort_by_level(lt_censored_unit *units, size_t count);

// Lists the units of data that have no intervals. A row with a count of n becomes n separate units.
lt_status lt_find_censoring(lt_context *context, const lt_family_model *model, lt_censoring *censoring);

// Fills `data` with a row for each unit, and `rows` with the original row of each. `lives` is scratch of that size.
void lt_draw_censored(const lt_censoring *censoring, const lt_estimate *estimate, lt_random *random, double *lives,
                      lt_data *data, size_t *rows);

#endif
