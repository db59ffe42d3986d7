// Life data, grouped by kind: exact failures, then suspensions, then intervals, each in the order given.
#ifndef LT_DATA_H
#define LT_DATA_H

#include "distribution/distribution.h"

enum { LT_MAX_STRESSES = 8 };

typedef struct {
  size_t exact, suspended, intervals;
  double *time;  // of every row; an interval's lower end, where 0 means left-censored
  double *upper; // of the interval rows alone; may be NULL without any
  double *count;
  size_t stresses;
  double *stress[LT_MAX_STRESSES];
} lt_data;

static inline size_t lt_rows(const lt_data *data) { return data->exact + data->suspended + data->intervals; }
static inline size_t lt_first_interval(const lt_data *data) { return data->exact + data->suspended; }

// Given the four sizes, the doubles that the arrays need, and their places in such a block.
size_t lt_data_doubles(const lt_data *data);
void lt_data_place(lt_data *data, double *block);
lt_status lt_data_alloc(lt_context *context, lt_data *data);

// Copies a row, of the same kind at both ends, with the stresses that both have.
void lt_copy_row(lt_data *to, size_t to_row, const lt_data *from, size_t from_row);

double lt_units(const lt_data *data);
double lt_failed(const lt_data *data);

// The least time by which some unit had failed; infinite without failures.
double lt_first_failure(const lt_data *data);

// The log probability (or density) of one unit of a row, and of all the data.
double lt_row_log_likelihood(const lt_distribution *life, const lt_data *data, size_t row);
double lt_log_likelihood(const lt_distribution *life, const lt_data *data);

// The sum of count * (time / unit)^power over failures and suspensions.
double lt_total_time(const lt_data *data, double power, double unit);

#endif
