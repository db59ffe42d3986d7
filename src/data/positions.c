#include "data/positions.h"

#include "data/life_table.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

static const double TURNBULL_WORK = 2e8, TURNBULL_TOLERANCE = 1e-7;

typedef struct {
  lt_positions *positions;
  size_t room;
  double least_step, last;
} thinner;

static void keep_point(void *data, double time, double probability) {
  thinner *self = data;
  double log_odds = log(probability / (1 - probability));
  if (log_odds - self->last < self->least_step || self->positions->count == self->room) return;
  self->last = log_odds;
  self->positions->time[self->positions->count] = time;
  self->positions->probability[self->positions->count++] = probability;
}

// How many of the ascending `ends` are at most `time`.
static size_t ends_up_to(const double *ends, size_t count, double time) {
  size_t low = 0;
  while (low < count) {
    size_t middle = low + (count - low) / 2;
    if (ends[middle] <= time)
      low = middle + 1;
    else
      count = middle;
  }
  return low;
}

// Turnbull's self-consistency iteration, which is the EM algorithm.
// Mass can lie only at the failures' upper ends, or past them all. Row i covers the cells first[i] to past[i] - 1.
static lt_status turnbull(lt_context *context, const lt_data *data, thinner *out) {
  size_t rows = lt_rows(data), cells = 0, first_interval = lt_first_interval(data);
  double *ends = lt_doubles(context, rows), *cumulative = lt_zeros(context, rows + 2),
         *gain = lt_doubles(context, rows + 2);
  size_t *first = lt_alloc(context, rows, sizeof(size_t)), *past = lt_alloc(context, rows, sizeof(size_t));
  if (!ends || !cumulative || !gain || !first || !past) return LT_NO_MEMORY;
  memcpy(ends, data->time, data->exact * sizeof(double));
  if (data->intervals) memcpy(ends + data->exact, data->upper, data->intervals * sizeof(double));
  gsl_sort(ends, 1, data->exact + data->intervals);
  for (size_t i = 0; i < data->exact + data->intervals; i++)
    if (!cells || ends[i] != ends[cells - 1]) ends[cells++] = ends[i];
  for (size_t row = 0; row < rows; row++) {
    first[row] = ends_up_to(ends, cells, data->time[row]) - (row < data->exact);
    past[row] = row < data->exact ? first[row] + 1 : cells + 1;
    if (row >= first_interval) past[row] = ends_up_to(ends, cells, data->upper[row - first_interval]);
  }
  for (size_t cell = 0; cell <= cells + 1; cell++) cumulative[cell] = (double)cell / (double)(cells + 1);
  double units = lt_units(data), change = 1;
  for (size_t pass = 0; change > TURNBULL_TOLERANCE && (pass < 20 || (double)(pass * rows) < TURNBULL_WORK); pass++) {
    LT_TRY(lt_poll(context, NAN));
    memset(gain, 0, (cells + 2) * sizeof(double));
    for (size_t row = 0; row < rows; row++) {
      double share = data->count[row] / units / fmax(1e-300, cumulative[past[row]] - cumulative[first[row]]);
      gain[first[row]] += share;
      gain[past[row]] -= share;
    }
    double factor = 0, before = 0;
    change = 0;
    for (size_t cell = 0; cell <= cells; cell++) {
      factor += gain[cell];
      double old = cumulative[cell + 1];
      cumulative[cell + 1] = cumulative[cell] + (old - before) * factor;
      change = fmax(change, fabs(cumulative[cell + 1] - old));
      before = old;
    }
  }
  for (size_t cell = 0; cell < cells; cell++)
    if (cumulative[cell + 1] - cumulative[cell] > 0.01 / units && cumulative[cell + 1] < 1 - 0.01 / units)
      keep_point(out, ends[cell], cumulative[cell + 1]);
  return LT_OK;
}

lt_status lt_plotting_positions(lt_context *context, const lt_data *data, size_t most, lt_positions *positions) {
  *positions = (lt_positions){0, lt_doubles(context, most + 2), lt_doubles(context, most + 2)};
  if (!positions->time || !positions->probability) return LT_NO_MEMORY;
  double span = 2 * log(2 * lt_units(data));
  thinner out = {positions, most + 2, lt_failed(data) > (double)most ? span / (double)most : 0, -INFINITY};
  if (data->intervals) return turnbull(context, data, &out);
  lt_life_table table;
  LT_TRY(lt_make_life_table(context, data, &table));
  return lt_visit_positions(context, &table, keep_point, &out);
}
