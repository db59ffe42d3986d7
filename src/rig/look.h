// A look at a test in progress: where it stands, and where it will if no unit fails.
#ifndef LT_LOOK_H
#define LT_LOOK_H

#include "rig/sets.h"

typedef struct {
  const lt_sets *sets;
  // The bounds come from the first of these that is given. Without either, they are Ville's for the risks.
  const lt_bounds *bounds;
  const lt_prices *prices;
  lt_risks risks;
  bool is_last;
  const double *ended;         // the log likelihoods of the units that have ended
  const double *ages, *counts; // of those that still run
  size_t cohorts;
  double factor; // multiplies an age on the stand, to give one of the hypotheses' lives
  double *sum;   // scratch, as long as `ended`
} lt_position;

// How many members' likelihoods the bounds need.
static inline size_t lt_position_width(const lt_position *now) {
  return now->bounds || now->prices ? now->sets->grid : now->sets->count;
}

// Two lives that give the sets' scale of time.
static inline lt_hypotheses lt_typical_pair(const lt_sets *sets) {
  return (lt_hypotheses){sets->members[0].life, sets->members[sets->grid_h0].life};
}

// Once the running units are all `extra` older.
lt_standing lt_standing_after(const lt_position *now, double extra);

// The least such time that accepts; infinite if there is none.
lt_status lt_wait_to_accept(const lt_context *context, const lt_position *now, double *extra);

// Looks at the extra times first, first + every, and so on up to last.
typedef struct {
  double first, every, last;
} lt_schedule;

// The first of them that decides; infinite if none does.
lt_status lt_first_deciding_look(const lt_context *context, const lt_position *now, lt_schedule looks, double *extra);

#endif
