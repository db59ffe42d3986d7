#include "accelerate/levels.h"

#include <string.h>

enum { SLOTS = 4096 };

// Fibonacci hashing: the top 12 bits of a product with 2^64 over the golden ratio.
static size_t slot_of(const double *stress, size_t count) {
  uint64_t hash = 0;
  for (size_t i = 0; i < count; i++) {
    uint64_t bits;
    double value = stress[i] + 0.0; // -0 and 0 are one level
    memcpy(&bits, &value, sizeof bits);
    hash = (hash ^ bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15U;
  }
  return (size_t)(hash >> 52);
}

static bool same_stress(const double *one, const double *other, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (one[i] != other[i]) return false;
  return true;
}

// Finds each row's level, and counts each level's rows by kind.
static lt_status number_rows(const lt_data *data, lt_level *levels, size_t *count, uint16_t *level_of) {
  uint16_t slots[SLOTS] = {0}; // a level's number plus 1
  for (size_t row = 0; row < lt_rows(data); row++) {
    double stress[LT_MAX_STRESSES] = {0};
    for (size_t i = 0; i < data->stresses; i++) stress[i] = data->stress[i][row];
    size_t slot = slot_of(stress, data->stresses);
    while (slots[slot] && !same_stress(levels[slots[slot] - 1].stress, stress, data->stresses))
      slot = (slot + 1) % SLOTS;
    if (!slots[slot]) {
      if (*count == LT_MAX_LEVELS) return LT_TOO_LARGE;
      levels[*count] = (lt_level){0};
      memcpy(levels[*count].data.has, data->has, sizeof data->has);
      memcpy(levels[*count].stress, stress, sizeof stress);
      *count += 1;
      slots[slot] = (uint16_t)*count;
    }
    level_of[row] = (uint16_t)(slots[slot] - 1);
    lt_data *own = &levels[level_of[row]].data;
    if (row < data->exact)
      own->exact++;
    else if (row < lt_first_interval(data))
      own->suspended++;
    else
      own->intervals++;
  }
  return LT_OK;
}

lt_status lt_split_levels(lt_context *context, const lt_data *data, lt_level **levels, size_t *count) {
  size_t rows = lt_rows(data), filled[LT_MAX_LEVELS] = {0};
  uint16_t *level_of = lt_alloc(context, rows, sizeof(uint16_t));
  *levels = lt_alloc(context, lt_min_size(rows, LT_MAX_LEVELS), sizeof(lt_level));
  *count = 0;
  if (!level_of || !*levels) return LT_NO_MEMORY;
  LT_TRY(number_rows(data, *levels, count, level_of));
  for (size_t i = 0; i < *count; i++) LT_TRY(lt_data_alloc(context, &(*levels)[i].data));
  for (size_t row = 0; row < rows; row++)
    lt_copy_row(&(*levels)[level_of[row]].data, filled[level_of[row]]++, data, row);
  return LT_OK;
}
