// Life data, grouped by kind: exact failures, then suspensions, then intervals, each in the order given.
#ifndef LT_DATA_H
#define LT_DATA_H

#include "distribution/life.h"
#include "numeric/context.h"

enum { LT_MAX_STRESSES = 8 };

// Columns that rows may have. A row's entry is its age when observation began, and is 0 for a unit seen from new.
// Modes and groups are numbered from 1, and 0 stands for none.
typedef enum { LT_ENTRY, LT_MODE, LT_GROUP, LT_OPTIONAL_COLUMNS } lt_optional_column;

typedef struct {
  size_t exact, suspended, intervals;
  double *time;  // every row's time; for an interval its lower end, where 0 means left-censored
  double *upper; // the upper ends of the interval rows; may be NULL if there are none
  double *count;
  size_t stresses;
  double *stress[LT_MAX_STRESSES];
  bool has[LT_OPTIONAL_COLUMNS];
  double *optional[LT_OPTIONAL_COLUMNS]; // an absent column takes no memory
} lt_data;

static inline size_t lt_rows(const lt_data *data) { return data->exact + data->suspended + data->intervals; }
static inline size_t lt_first_interval(const lt_data *data) { return data->exact + data->suspended; }

// The ends between which a row's life lies: equal for an exact failure, and infinite where the row sets none.
typedef struct {
  double from, to;
} lt_time_span;

lt_time_span lt_row_span(const lt_data *data, size_t row);

// Returns the span of a row with both its ends multiplied by `factor`.
static inline lt_time_span lt_scaled_span(const lt_data *data, size_t row, double factor) {
  lt_time_span span = lt_row_span(data, row);
  return (lt_time_span){factor * span.from, factor * span.to};
}

static inline double lt_row_entry(const lt_data *data, size_t row) {
  return data->has[LT_ENTRY] ? data->optional[LT_ENTRY][row] : 0;
}

// These lay out the arrays, once the four sizes and `has` are set. The first returns the number of doubles needed, the
// second points the arrays into a block of that size, and the third does both with scratch memory.
size_t lt_data_doubles(const lt_data *data);
void lt_data_place(lt_data *data, double *block);
lt_status lt_data_alloc(lt_context *context, lt_data *data);

// Copies a row, with the stresses that both sets of data have. An optional column that the source lacks becomes 0.
void lt_copy_row(lt_data *to, size_t to_row, const lt_data *from, size_t from_row);

double lt_units(const lt_data *data);
double lt_failed(const lt_data *data);

// The least time by which some unit had failed; infinite without failures.
double lt_first_failure(const lt_data *data);

// The log density at a span of no width, else the log probability of the span.
double lt_span_log_likelihood(const lt_life *life, lt_time_span span);

// The log likelihood of one unit of a row, conditional on its surviving to its entry age, and that of all the data.
double lt_row_log_likelihood(const lt_life *life, const lt_data *data, size_t row);
double lt_log_likelihood(const lt_life *life, const lt_data *data);

// The sum of count * (time / unit)^power over failures and suspensions, each counted from its entry.
double lt_total_time(const lt_data *data, double power, double unit);

#endif
