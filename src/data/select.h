// Parts of life data.
#ifndef LT_SELECT_H
#define LT_SELECT_H

#include "data/data.h"

// Selects the rows of one group and one mode, where NaN selects any. With `censoring`, a failure by another mode is
// kept as a survivor, at its failure time or at the middle of its interval.
typedef struct {
  double group, mode;
  bool censoring;
} lt_selection;

// The first function returns the sizes and columns of the selected data. The second fills in their rows, once the
// caller has allocated them.
lt_data lt_selected_sizes(const lt_data *data, lt_selection selection);
void lt_select_rows(const lt_data *data, lt_selection selection, lt_data *part);

// Takes an evenly spread sample of at most about `most` rows of each kind. Their counts are scaled up to represent all
// the rows.
lt_status lt_thin_rows(lt_context *context, const lt_data *data, size_t most, lt_data *part);

#endif
