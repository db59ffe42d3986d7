#include "process/log_lives.h"

// Welford's running mean and sum of squares.
typedef struct {
  double count, mean, squares, least, most;
} running;

static void add_value(running *self, double value, double count) {
  double step = value - self->mean;
  self->least = self->count > 0 ? fmin(self->least, value) : value;
  self->most = self->count > 0 ? fmax(self->most, value) : value;
  self->count += count;
  self->mean += step * count / self->count;
  self->squares += count * step * (value - self->mean);
}

static lt_log_summary finish(const running *self) {
  return (lt_log_summary){self->mean, sqrt(self->squares / (self->count - 1)), self->least, self->most};
}

lt_log_summary lt_summarize_log_lives(const lt_data *data) {
  running values = {0};
  for (size_t row = 0; row < data->exact; row++) add_value(&values, log(data->time[row]), data->count[row]);
  return finish(&values);
}

lt_log_summary lt_summarize_median_ranks(size_t units) {
  running values = {0};
  for (size_t i = 1; i <= units; i++) add_value(&values, log(-log1p(-((double)i - 0.3) / ((double)units + 0.4))), 1);
  return finish(&values);
}
