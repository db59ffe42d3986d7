#include "fit/data.h"

#include "numeric/vector.h"

size_t lt_data_doubles(const lt_data *data) { return lt_rows(data) * (2 + data->stresses) + data->intervals; }

void lt_data_place(lt_data *data, double *block) {
  size_t rows = lt_rows(data);
  data->time = block;
  data->count = block + rows;
  for (size_t i = 0; i < data->stresses; i++) data->stress[i] = block + (2 + i) * rows;
  data->upper = block + (2 + data->stresses) * rows;
}

lt_status lt_data_alloc(lt_context *context, lt_data *data) {
  double *block = lt_doubles(context, lt_data_doubles(data));
  if (!block) return LT_NO_MEMORY;
  lt_data_place(data, block);
  return LT_OK;
}

void lt_copy_row(lt_data *to, size_t to_row, const lt_data *from, size_t from_row) {
  to->time[to_row] = from->time[from_row];
  to->count[to_row] = from->count[from_row];
  if (from_row >= lt_first_interval(from))
    to->upper[to_row - lt_first_interval(to)] = from->upper[from_row - lt_first_interval(from)];
  for (size_t i = 0; i < lt_min_size(to->stresses, from->stresses); i++)
    to->stress[i][to_row] = from->stress[i][from_row];
}

double lt_units(const lt_data *data) { return lt_sum(data->count, lt_rows(data)); }

double lt_failed(const lt_data *data) {
  return lt_sum(data->count, data->exact) + lt_sum(data->count + lt_first_interval(data), data->intervals);
}

double lt_first_failure(const lt_data *data) {
  return fmin(lt_range(data->time, data->exact).least, lt_range(data->upper, data->intervals).least);
}

double lt_row_log_likelihood(const lt_distribution *life, const lt_data *data, size_t row) {
  double time = data->time[row];
  if (row < data->exact) return lt_log_pdf(life, time);
  if (row < lt_first_interval(data)) return lt_log_tails(life, time).log_upper;
  return lt_log_between(lt_log_tails(life, time > 0 ? time : -INFINITY),
                        lt_log_tails(life, data->upper[row - lt_first_interval(data)]));
}

double lt_log_likelihood(const lt_distribution *life, const lt_data *data) {
  double sum = 0;
  for (size_t row = 0; row < lt_rows(data); row++) sum += data->count[row] * lt_row_log_likelihood(life, data, row);
  return sum;
}

double lt_total_time(const lt_data *data, double power, double unit) {
  double sum = 0;
  for (size_t row = 0; row < lt_first_interval(data); row++)
    sum += data->count[row] * pow(data->time[row] / unit, power);
  return sum;
}
