#include "data/life_table.h"

#include <string.h>

#include "numeric/parallel.h"
#include "numeric/sort.h"

enum { ROWS_PER_POLL = 65536 };
static const double MOST_RANKED_FAILURES = 5e7;

// A unit is at risk only after its entry.
static lt_status remove_late_entries(lt_context *context, const lt_data *data, const lt_life_table *table) {
  size_t rows = lt_rows(data);
  double *entry = lt_doubles(context, rows), *count = lt_doubles(context, rows), to_come = 0;
  if (!entry || !count) return LT_NO_MEMORY;
  memcpy(entry, data->optional[LT_ENTRY], rows * sizeof(double));
  memcpy(count, data->count, rows * sizeof(double));
  LT_TRY(lt_sort(context, entry, count, rows));
  for (size_t step = table->rows; step-- > 0;) {
    for (; rows > 0 && entry[rows - 1] >= table->time[step]; rows--) to_come += count[rows - 1];
    table->at_risk[step] -= to_come;
  }
  return LT_OK;
}

lt_status lt_make_life_table(lt_context *context, const lt_data *data, lt_life_table *table) {
  size_t rows = lt_first_interval(data), exact = data->exact;
  double *time = lt_doubles(context, rows), *count = lt_doubles(context, rows), *at_risk = lt_doubles(context, exact);
  if (!time || !count || !at_risk) return LT_NO_MEMORY;
  memcpy(time, data->time, rows * sizeof(double));
  memcpy(count, data->count, rows * sizeof(double));
  LT_TRY(lt_sort(context, time, count, exact));
  LT_TRY(lt_poll(context, NAN));
  LT_TRY(lt_sort(context, time + exact, count + exact, data->suspended));
  *table = (lt_life_table){0, time, count, at_risk, lt_units(data), 0, false};
  table->last_time = fmax(exact ? time[exact - 1] : 0, data->suspended ? time[rows - 1] : 0);
  double remaining = table->units;
  size_t suspension = exact;
  for (size_t row = 0; row < exact; row++) {
    double failed = count[row];
    for (; suspension < rows && time[suspension] < time[row]; suspension++) remaining -= count[suspension];
    if (table->rows && time[table->rows - 1] == time[row]) {
      count[table->rows - 1] += failed;
    } else {
      time[table->rows] = time[row];
      count[table->rows] = failed;
      at_risk[table->rows++] = remaining;
    }
    remaining -= failed;
  }
  table->has_entry = data->has[LT_ENTRY];
  return table->has_entry ? remove_late_entries(context, data, table) : LT_OK;
}

// With d failures among n at risk in each row, R is the product of 1 - d / n, and Greenwood's sum is G = sum of d / (n
// (n - d)). The bounds are R^w and R^(1 / w), where w = exp(z sqrt(G) / -ln R).
void lt_kaplan_meier(const lt_life_table *table, double tail, double *reliability, double *lower, double *upper) {
  double product = 1, greenwood = 0, z = -lt_normal_quantile(lt_tails_of(tail));
  for (size_t row = 0; row < table->rows; row++) {
    double survivors = table->at_risk[row] - table->failed[row];
    product *= survivors / table->at_risk[row];
    greenwood += table->failed[row] / (table->at_risk[row] * survivors);
    double power = exp(z * sqrt(greenwood) / -log(product));
    reliability[row] = product;
    lower[row] = survivors > 0 ? pow(product, power) : NAN;
    upper[row] = survivors > 0 ? pow(product, 1 / power) : NAN;
  }
}

// The integral of (level - F)^2 / (F (1 - F)) dF between two values of F.
static double squared_gap(double level, lt_tails from, lt_tails to) {
  double sum = exp(from.log_lower) - exp(to.log_lower);
  if (level > 0) sum += level * level * (to.log_lower - from.log_lower);
  if (level < 1) sum += (1 - level) * (1 - level) * (from.log_upper - to.log_upper);
  return sum;
}

typedef struct {
  const lt_life_table *table;
  const lt_life *lives;
  double *distances;
} distance_job;

static lt_status find_distance(void *data, size_t index, const lt_worker *worker) {
  const distance_job *job = data;
  const lt_life_table *table = job->table;
  const lt_life *life = &job->lives[index];
  double product = 1, sum = 0;
  lt_tails previous = {-INFINITY, 0};
  for (size_t row = 0; row < table->rows; row++) {
    if ((row + 1) % ROWS_PER_POLL == 0) LT_TRY(lt_worker_poll(worker));
    lt_tails here = lt_log_tails(life, table->time[row]);
    sum += squared_gap(1 - product, previous, here);
    product *= 1 - table->failed[row] / table->at_risk[row];
    previous = here;
  }
  lt_tails last = lt_log_tails(life, product > 0 ? table->last_time : INFINITY);
  job->distances[index] = table->units * (sum + squared_gap(1 - product, previous, last));
  return LT_OK;
}

lt_status lt_anderson_darling(const lt_context *context, const lt_life_table *table, const lt_life *lives, size_t count,
                              double *distances) {
  return lt_parallel(context, count, find_distance, &(distance_job){table, lives, distances});
}

lt_status lt_visit_positions(const lt_context *context, const lt_life_table *table, lt_position_visitor visit,
                             void *data) {
  double rank = 0, surviving = 1;
  size_t visited = 0;
  for (size_t row = 0; row < table->rows; row++) {
    if ((double)visited + table->failed[row] > MOST_RANKED_FAILURES) return LT_TOO_LARGE;
    double increment = (table->units + 1 - rank) / (table->at_risk[row] + 1);
    for (size_t tie = 0; tie < (size_t)table->failed[row]; tie++) {
      if (++visited % ROWS_PER_POLL == 0) LT_TRY(lt_poll(context, NAN));
      double at_risk = table->at_risk[row] - (double)tie;
      rank += increment;
      surviving *= (at_risk - 0.3) / (at_risk + (visited == 1 ? 0.4 : 0.7));
      visit(data, table->time[row], table->has_entry ? 1 - surviving : (rank - 0.3) / (table->units + 0.4));
    }
  }
  return LT_OK;
}
