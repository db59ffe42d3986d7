// Judges a real test in progress: where it stands now, and where it will stand if no unit fails.
#ifndef LT_LOOK_H
#define LT_LOOK_H

#include "rig/sets.h"

typedef struct {
  const lt_sets *sets;
  // `bounds` is used if it is given, and otherwise `prices`. With neither, the bounds come from `risks` by Ville's
  // inequality (see lt_weigh_by_ville()).
  const lt_bounds *bounds;
  const lt_prices *prices;
  lt_risks risks;
  bool is_last;
  const double *ended;         // These are the log likelihoods of the units that have ended.
  const double *ages, *counts; // These describe the units that still run, in cohorts of equal age.
  size_t cohorts;
  double factor; // It turns an age on the stand into an age of the hypotheses' lives.
  double *sum;   // This is scratch, as long as `ended`.
} lt_position;

// How many members' likelihoods the bounds need.
static inline size_t lt_position_width(const lt_position *now) {
  return now->bounds || now->prices ? now->sets->grid : now->sets->count;
}

// Two lives that give the sets' scale of time.
static inline lt_hypotheses lt_typical_pair(const lt_sets *sets) {
  return (lt_hypotheses){sets->members[0].life, sets->members[sets->grid_h0].life};
}

// Where the test will stand once the running units are all `extra` older.
lt_standing lt_standing_after(const lt_position *now, double extra);

// Finds the least such extra time that accepts. It is infinite if there is none.
lt_status lt_wait_to_accept(const lt_context *context, const lt_position *now, double *extra);

// A schedule has looks at the extra times first, first + every, and so on up to last.
typedef struct {
  double first, every, last;
} lt_schedule;

// Finds the first of those looks that decides. Its time is infinite if none does.
lt_status lt_first_deciding_look(const lt_context *context, const lt_position *now, lt_schedule looks, double *extra);

#endif
