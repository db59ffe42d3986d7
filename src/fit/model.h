// A family model consists of one family of distributions, life data, and terms x[j] computed from the stresses. The
// reference condition is the one at which all the terms are zero. A row's life is the life at that condition, with
// every time multiplied by exp(offset + sum_j slope[j] x[j]). A fit without stresses has no terms.
// Throughout fit/, y is the log time (the time itself for a family such as the normal), "location" is the minimum life
// or threshold, and "spread" is the family's second parameter, which is usually sigma.
#ifndef LT_FIT_MODEL_H
#define LT_FIT_MODEL_H

#include "data/data.h"
#include "distribution/location_scale.h"
#include "numeric/cholesky.h"

// Three of the solver's parameters are reserved for mu, the spread and the location.
enum { LT_MAX_TERMS = LT_MAX_ORDER - 3 };

typedef struct {
  const lt_family *family;
  const lt_data *data;
  size_t terms;
  const double *x[LT_MAX_TERMS], *offset; // zero at the reference condition; offset may be NULL
  double fixed_mu, fixed_spread;          // NaN when free
  double location;                        // the minimum life, when it is not estimated
  // If positive, the minimum life is estimated, up to (1 - least_gap) times the first failure.
  double least_gap;
  bool has_prior; // a prior can tell apart terms that the data confound
} lt_family_model;

typedef struct {
  lt_location_scale life; // at the reference condition
  double slope[LT_MAX_TERMS];
  double log_likelihood;
} lt_estimate;

static inline lt_family_model lt_plain_model(const lt_family *family, const lt_data *data) {
  return (lt_family_model){.family = family, .data = data, .fixed_mu = NAN, .fixed_spread = NAN};
}

static inline bool lt_has_stresses(const lt_family_model *model) { return model->terms || model->offset; }
static inline bool lt_spread_is_free(const lt_family_model *model) {
  return lt_has_spread(model->family) && isnan(model->fixed_spread);
}

// ln of the factor by which a row's life exceeds the reference life.
static inline double lt_row_shift(const lt_family_model *model, const double *slope, size_t row) {
  double shift = model->offset ? model->offset[row] : 0;
  for (size_t j = 0; j < model->terms; j++) shift += slope[j] * model->x[j][row];
  return shift;
}

static inline lt_life lt_row_life(const lt_family_model *model, const lt_estimate *estimate, size_t row) {
  lt_location_scale member = lt_stretched(&estimate->life, lt_row_shift(model, estimate->slope, row));
  return lt_life_of(&member);
}

#endif
