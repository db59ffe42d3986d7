#include "data/data.h"

#include "numeric/vector.h"

size_t lt_data_doubles(const lt_data *data) {
  size_t columns = 2 + data->stresses;
  for (int i = 0; i < LT_OPTIONAL_COLUMNS; i++) columns += data->has[i];
  return lt_rows(data) * columns + data->intervals;
}

void lt_data_place(lt_data *data, double *block) {
  size_t rows = lt_rows(data);
  data->time = block;
  data->count = block + rows;
  for (size_t i = 0; i < data->stresses; i++) data->stress[i] = block + (2 + i) * rows;
  block += (2 + data->stresses) * rows;
  for (int i = 0; i < LT_OPTIONAL_COLUMNS; i++) {
    data->optional[i] = data->has[i] ? block : NULL;
    if (data->has[i]) block += rows;
  }
  data->upper = block;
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
  if (to_row >= lt_first_interval(to) && from_row >= lt_first_interval(from))
    to->upper[to_row - lt_first_interval(to)] = from->upper[from_row - lt_first_interval(from)];
  for (size_t i = 0; i < lt_min_size(to->stresses, from->stresses); i++)
    to->stress[i][to_row] = from->stress[i][from_row];
  for (int i = 0; i < LT_OPTIONAL_COLUMNS; i++)
    if (to->has[i]) to->optional[i][to_row] = from->has[i] ? from->optional[i][from_row] : 0;
}

double lt_units(const lt_data *data) { return lt_sum(data->count, lt_rows(data)); }

double lt_failed(const lt_data *data) {
  return lt_sum(data->count, data->exact) + lt_sum(data->count + lt_first_interval(data), data->intervals);
}

double lt_first_failure(const lt_data *data) {
  return fmin(lt_range(data->time, data->exact).least, lt_range(data->upper, data->intervals).least);
}

lt_time_span lt_row_span(const lt_data *data, size_t row) {
  double time = data->time[row];
  if (row < lt_first_interval(data)) return (lt_time_span){time, row < data->exact ? time : INFINITY};
  return (lt_time_span){time > 0 ? time : -INFINITY, data->upper[row - lt_first_interval(data)]};
}

double lt_span_log_likelihood(const lt_life *life, lt_time_span span) {
  if (span.from == span.to) return lt_log_pdf(life, span.from);
  if (isinf(span.to)) return lt_log_tails(life, span.from).log_upper;
  return lt_log_between(lt_log_tails(life, span.from), lt_log_tails(life, span.to));
}

double lt_row_log_likelihood(const lt_life *life, const lt_data *data, size_t row) {
  double value = lt_span_log_likelihood(life, lt_row_span(data, row)), entry = lt_row_entry(data, row);
  return entry > 0 ? value - lt_log_tails(life, entry).log_upper : value;
}

double lt_log_likelihood(const lt_life *life, const lt_data *data) {
  double sum = 0;
  for (size_t row = 0; row < lt_rows(data); row++) sum += data->count[row] * lt_row_log_likelihood(life, data, row);
  return sum;
}

double lt_total_time(const lt_data *data, double power, double unit) {
  double sum = 0;
  for (size_t row = 0; row < lt_first_interval(data); row++)
    sum += data->count[row] * (pow(data->time[row] / unit, power) -
                               (data->has[LT_ENTRY] ? pow(lt_row_entry(data, row) / unit, power) : 0));
  return sum;
}
