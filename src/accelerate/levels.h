// The distinct stress levels of life data.
#ifndef LT_LEVELS_H
#define LT_LEVELS_H

#include "data/data.h"

enum { LT_MAX_LEVELS = 1000 };

typedef struct {
  double stress[LT_MAX_STRESSES];
  lt_data data; // without stress columns
} lt_level;

// In order of first appearance. LT_TOO_LARGE past LT_MAX_LEVELS.
lt_status lt_split_levels(lt_context *context, const lt_data *data, lt_level **levels, size_t *count);

#endif
