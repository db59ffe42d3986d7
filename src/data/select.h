// Parts of life data.
#ifndef LT_SELECT_H
#define LT_SELECT_H

#include "data/data.h"

// NaN takes any group or mode. With `censoring`, a failure of another mode is kept as a survivor: until its time, or
// to the middle of its interval.
typedef struct {
  double group, mode;
  bool censoring;
} lt_selection;

// The sizes and columns of the part, and then its rows.
lt_data lt_selected_sizes(const lt_data *data, lt_selection selection);
void lt_select_rows(const lt_data *data, lt_selection selection, lt_data *part);

// At most about `most` rows of each kind, evenly spread, whose counts are raised to stand for them all.
lt_status lt_thin_rows(lt_context *context, const lt_data *data, size_t most, lt_data *part);

#endif
