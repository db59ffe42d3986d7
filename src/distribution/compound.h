// Lives made of other lives. Whoever makes one keeps its parts alive.
#ifndef LT_COMPOUND_H
#define LT_COMPOUND_H

#include "distribution/life.h"
#include "numeric/context.h"

typedef struct {
  size_t count;
  const lt_life *lives;
  const double *log_shares; // of a mixture
  double log_never;         // of a mixture: ln of the share that never fails
  double age, factor;       // of a remaining life: it is (life - age) * factor, given that the life exceeds the age
} lt_compound;

// Fails when the first of its independent parts does.
lt_life lt_series_of(const lt_compound *parts);
// Each unit comes from one part. The shares and the one that never fails sum to 1.
lt_life lt_mixture_of(const lt_compound *parts);
// Of one part. An age of minus infinity only stretches the life.
lt_life lt_remaining_life_of(const lt_compound *parts);

// The chance that a part of a series is the one that fails.
lt_status lt_share_of_failures(const lt_compound *parts, size_t part, double *share);

#endif
