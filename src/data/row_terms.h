// The log likelihoods of rows under a member of a family, with their derivatives in mu and ln spread, by blocks.
#ifndef LT_DATA_ROW_TERMS_H
#define LT_DATA_ROW_TERMS_H

#include "data/data.h"

// A block holds up to LT_BLOCK rows of one kind. Entry ages are passed as survivors with negative weights.
typedef struct {
  size_t count;
  bool is_survival;
  const double *from, *to; // `to` is NULL unless they are intervals
  double weight[LT_BLOCK], y[LT_BLOCK];
} lt_row_block;

// Calls `visit` for each block of the data. A block's y holds its log times (its times for the normal), with no minimum
// life subtracted. The visitor may overwrite y.
typedef void (*lt_row_block_visitor)(void *visitor, lt_row_block *rows);
void lt_visit_row_blocks(const lt_data *data, const lt_family *family, lt_row_block_visitor visit, void *visitor);

typedef struct {
  double value[LT_BLOCK], mu[LT_BLOCK], spread[LT_BLOCK], mu_mu[LT_BLOCK], mu_spread[LT_BLOCK], spread_spread[LT_BLOCK];
} lt_row_terms;

// Computes the terms for a life that has no minimum. A row that is all but impossible gets a very low but finite value.
// If `may_difference`, the derivatives in a gamma's shape are found numerically. They then have about seven digits,
// which is enough to guide a search, and is far quicker.
void lt_find_row_terms(const lt_location_scale *life, const lt_row_block *rows, bool may_difference,
                       lt_row_terms *terms);

#endif
