#include "data/log_rank.h"

#include "numeric/sort.h"
#include "numeric/vector.h"

typedef struct {
  size_t groups;
  double *at_risk, *difference; // for each group, the units at risk, and its observed minus its expected failures
  double *covariance;           // the covariance matrix of those differences
} tally;

// Adds one failure time. If the groups have the same life, its failures are divided among them hypergeometrically.
static void add_time(const tally *self, double failed) {
  double total = lt_sum(self->at_risk, self->groups), spread = total > 1 ? failed * (total - failed) / (total - 1) : 0;
  for (size_t i = 0; i < self->groups; i++) {
    double share = self->at_risk[i] / total;
    self->difference[i] -= failed * share;
    self->covariance[i * self->groups + i] += spread * share;
    lt_add_scaled(self->covariance + i * self->groups, self->at_risk, -spread * share / total, self->groups);
  }
}

// Computes the statistic difference' V^- difference, where V^- is a generalised inverse of the covariance, by Gaussian
// elimination. Each pivot that is not negligible adds one degree of freedom.
static lt_ratio_test test_of(const tally *self) {
  size_t groups = self->groups;
  double statistic = 0, degrees = 0, negligible = 1e-9 * lt_range(self->covariance, groups * groups).most;
  for (size_t i = 0; i < groups; i++) {
    const double *pivot = self->covariance + i * groups;
    if (!(pivot[i] > negligible)) continue;
    statistic += self->difference[i] * self->difference[i] / pivot[i];
    degrees++;
    for (size_t j = i + 1; j < groups; j++) {
      self->difference[j] -= pivot[j] / pivot[i] * self->difference[i];
      lt_add_scaled(self->covariance + j * groups, pivot, -pivot[j] / pivot[i], groups);
    }
  }
  return lt_chi_square_test(statistic, degrees);
}

// Goes back in time, so that a unit joins the risk set at its last time and leaves it at its entry.
lt_status lt_log_rank(lt_context *context, const lt_data *data, size_t groups, lt_ratio_test *test) {
  size_t rows = lt_rows(data), late = data->has[LT_ENTRY] ? rows : 0;
  const size_t *by_time = lt_sorted_order(context, data->time, rows),
               *by_entry = lt_sorted_order(context, data->optional[LT_ENTRY], late);
  double *block = lt_zeros(context, groups * (groups + 2));
  if (!by_time || !by_entry || !block) return LT_NO_MEMORY;
  const double *group = data->optional[LT_GROUP];
  tally self = {groups, block, block + groups, block + 2 * groups};
  while (rows > 0) {
    double time = data->time[by_time[rows - 1]], failed = 0;
    if (rows % 4096 == 0) LT_TRY(lt_poll(context, NAN));
    for (; rows > 0 && data->time[by_time[rows - 1]] == time; rows--) {
      size_t row = by_time[rows - 1];
      self.at_risk[(size_t)group[row] - 1] += data->count[row];
      if (row >= data->exact) continue;
      self.difference[(size_t)group[row] - 1] += data->count[row];
      failed += data->count[row];
    }
    for (; late > 0 && lt_row_entry(data, by_entry[late - 1]) >= time; late--)
      self.at_risk[(size_t)group[by_entry[late - 1]] - 1] -= data->count[by_entry[late - 1]];
    if (failed > 0) add_time(&self, failed);
  }
  *test = test_of(&self);
  return LT_OK;
}
