// The life of a unit under a profile of stress: F(t) is the reference life's F at the exposure up to t.
#ifndef LT_EXPOSED_LIFE_H
#define LT_EXPOSED_LIFE_H

#include "accelerate/clock.h"

typedef struct {
  lt_life base;
  lt_clock clock;
} lt_exposed_life;

// The life points to `parts`, which the caller must keep for as long as the life is used.
lt_life lt_life_under(const lt_exposed_life *parts);

// NULL if the life is of another kind.
const lt_exposed_life *lt_as_exposed(const lt_life *life);

#endif
