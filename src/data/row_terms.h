// The log likelihoods of rows under a member of a family, with their derivatives in mu and ln spread, by blocks.
#ifndef LT_DATA_ROW_TERMS_H
#define LT_DATA_ROW_TERMS_H

#include "data/data.h"

// Up to LT_BLOCK rows of one kind. Entry ages come as survivors whose weights count against the rest.
typedef struct {
  size_t count;
  bool is_survival;
  const double *from, *to; // `to` is NULL unless they are intervals
  double weight[LT_BLOCK], y[LT_BLOCK];
} lt_row_block;

// The visitor may overwrite a block's y, which is that of a member with no minimum life.
typedef void (*lt_row_block_visitor)(void *visitor, lt_row_block *rows);
void lt_visit_row_blocks(const lt_data *data, const lt_family *family, lt_row_block_visitor visit, void *visitor);

typedef struct {
  double value[LT_BLOCK], mu[LT_BLOCK], spread[LT_BLOCK], mu_mu[LT_BLOCK], mu_spread[LT_BLOCK], spread_spread[LT_BLOCK];
} lt_row_terms;

// The life has no minimum. A row that it all but forbids gets a very low value, but a finite one. With
// `may_difference` the derivatives in a gamma's shape have some seven digits, which serves a search and is far quicker.
void lt_find_row_terms(const lt_location_scale *life, const lt_row_block *rows, bool may_difference,
                       lt_row_terms *terms);

#endif
