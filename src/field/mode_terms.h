// One failure mode's log likelihood at a block of times, with its derivatives in that mode's parameters.
#ifndef LT_FIELD_MODE_TERMS_H
#define LT_FIELD_MODE_TERMS_H

#include "data/row_terms.h"
#include "fit/likelihood.h"

typedef struct {
  lt_family_model model;
  lt_likelihood likelihood;
  size_t first, order;  // the index of its first parameter in the joint theta, and its number of parameters
  lt_estimate estimate; // at the latest theta
} lt_mode;

// Times, each at the stresses of one row of the data.
typedef struct {
  size_t count, row[LT_BLOCK];
  double time[LT_BLOCK], weight[LT_BLOCK];
} lt_mode_times;

// The derivatives are taken with respect to three variables: mu, ln spread, and the log of a factor that multiplies the
// whole life. The slopes of the acceleration laws act through that factor.
typedef struct {
  lt_row_terms own;
  bool factor_acts_as_mu; // the four arrays below are then not filled
  double factor[LT_BLOCK], mu_factor[LT_BLOCK], spread_factor[LT_BLOCK], factor_factor[LT_BLOCK];
} lt_mode_terms;

// Computes at each time this mode's log density, or its log reliability if `is_survival`, with the derivatives.
void lt_find_mode_terms(const lt_mode *mode, const lt_mode_times *times, bool is_survival, lt_mode_terms *terms);

// The derivative of each term in one of the mode's parameters.
void lt_mode_slopes(const lt_mode *mode, const lt_mode_times *times, const lt_mode_terms *terms, size_t parameter,
                    double *slopes);

// Adds the weighted sums of the terms' derivatives to the mode's part of a score. The value is left to the caller.
void lt_add_mode_terms(const lt_mode *mode, const lt_mode_times *times, const lt_mode_terms *terms, lt_score *score);

#endif
