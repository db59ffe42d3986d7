// Nonparametric estimates: risk sets, Kaplan-Meier, and plotting positions.
#ifndef LT_LIFE_TABLE_H
#define LT_LIFE_TABLE_H

#include "data/data.h"

// One row for each distinct failure time, ascending. A unit suspended at that time is still at risk.
typedef struct {
  size_t rows;
  double *time, *failed, *at_risk;
  double units, last_time;
  bool has_entry;
} lt_life_table;

// For data without intervals.
lt_status lt_make_life_table(lt_context *context, const lt_data *data, lt_life_table *table);

// The product-limit reliability after each row, with bounds from Greenwood's variance on the scale ln(-ln R).
// `tail` is the probability outside each bound. Where R is 0 that variance does not exist, and the bounds are NaN.
void lt_kaplan_meier(const lt_life_table *table, double tail, double *reliability, double *lower, double *upper);

// Computes the Anderson-Darling statistic of each life: n times the integral of (Kaplan-Meier - F)^2 / (F (1 - F)) dF,
// up to the last time observed. That is the usual statistic for complete data, and that of Pettitt and Stephens for a
// test stopped at a time or a failure.
lt_status lt_anderson_darling(const lt_context *context, const lt_life_table *table, const lt_life *lives, size_t count,
                              double *distances);

// Calls `visit` for each failure in order, with its plotting position. That is Benard's median rank (i - 0.3) / (n +
// 0.4), where i is Johnson's adjusted rank. With late entry there are no ranks, so a product over the risk sets is
// used, which gives the same positions for complete data.
typedef void (*lt_position_visitor)(void *data, double time, double position);
lt_status lt_visit_positions(const lt_context *context, const lt_life_table *table, lt_position_visitor visit,
                             void *data);

#endif
