// Lives that are composed of other lives. They point to their parts, which the caller must keep while they are used.
#ifndef LT_COMPOUND_H
#define LT_COMPOUND_H

#include "distribution/life.h"
#include "numeric/context.h"

typedef struct {
  size_t count;
  const lt_life *lives;
  const double *log_shares; // for a mixture, the log of each part's share of the units
  double log_never;         // of a mixture: ln of the share that never fails
  double age, factor;       // of a remaining life: it is (life - age) * factor, given that the life exceeds the age
} lt_compound;

// Fails when the first of its independent parts does.
lt_life lt_series_of(const lt_compound *parts);
// A mixture, in which each unit comes from one part. The shares, with the share that never fails, sum to 1.
lt_life lt_mixture_of(const lt_compound *parts);
// The remaining life of the first part. With an age of minus infinity, the life is only multiplied by the factor.
lt_life lt_remaining_life_of(const lt_compound *parts);

// The chance that a part of a series is the one that fails.
lt_status lt_share_of_failures(const lt_compound *parts, size_t part, double *share);

#endif
