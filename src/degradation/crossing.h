// The life of a degrading unit, which is the time at which its path first reaches the threshold.
#ifndef LT_DEGRADATION_CROSSING_H
#define LT_DEGRADATION_CROSSING_H

#include "degradation/study.h"
#include "distribution/life.h"

typedef struct {
  lt_path_kind kind;
  lt_time_scale time_scale;
  double time_unit, threshold;
  lt_effects effects;
  double origin; // a process has the value effects.level at this u
} lt_crossing;

// The life points to `crossing`, which must outlast it.
lt_life lt_crossing_life(const lt_crossing *crossing);

#endif
