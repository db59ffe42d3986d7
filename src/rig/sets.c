#include "rig/sets.h"

void lt_settle_prices(const lt_sets *sets, lt_prices *prices) {
  for (size_t j = 0; j < lt_whole_vectors(sets->grid); j++) {
    double prior = j < sets->grid ? sets->members[j].prior : 0;
    size_t side = j >= sets->grid_h0;
    prices->weighted[j] = j < sets->grid ? prior * exp(prices->log_price[j]) : 0;
    prices->prior_on[side][j] = (float)prior;
    prices->weighted_on[side][j] = (float)fmin(1e30, prices->weighted[j]);
    prices->prior_on[1 - side][j] = prices->weighted_on[1 - side][j] = 0;
  }
}

// The sums for one side. Its mean likelihood is mean * e^top, and its priced likelihood priced * e^top.
typedef struct {
  double top, mean, priced;
} side_sums;

// A side whose lives are all ruled out keeps the bound that it began with.
static void sum_sides(const lt_sets *sets, const double *weighted, const double *log_likelihood, side_sums *sums) {
  double relative[LT_MAX_GRID];
  const size_t ends[] = {0, sets->grid_h0, sets->grid};
  for (int side = 0; side < 2; side++) {
    double top = -INFINITY;
    for (size_t j = ends[side]; j < ends[side + 1]; j++) top = log_likelihood[j] > top ? log_likelihood[j] : top;
    // Below e^-60 a life adds nothing, and an exponential that underflows is slow.
    for (size_t j = ends[side]; j < ends[side + 1]; j++) {
      double fall = isinf(top) ? 0 : log_likelihood[j] - top;
      relative[j] = fall > -60 ? fall : -60;
    }
    sums[side].top = top;
  }
  lt_exp_each(relative, relative, sets->grid);
  for (int side = 0; side < 2; side++) {
    double mean = 0, priced = 0;
    for (size_t j = ends[side]; j < ends[side + 1]; j++) {
      mean += sets->members[j].prior * relative[j];
      priced += weighted ? weighted[j] * relative[j] : 0;
    }
    sums[side].mean = mean;
    sums[side].priced = priced;
  }
}

static double log_ratio_of(const side_sums *sums) {
  return sums[1].top - sums[0].top + log(sums[1].mean / sums[0].mean);
}

lt_standing lt_weigh(const lt_sets *sets, const lt_prices *prices, const double *log_likelihood, bool is_last) {
  lt_standing standing = {log_likelihood[1] - log_likelihood[0], {-prices->log_price[1], prices->log_price[0]}};
  if (sets->grid > 2) {
    side_sums sums[2];
    sum_sides(sets, prices->weighted, log_likelihood, sums);
    standing =
        (lt_standing){log_ratio_of(sums), {-log(sums[1].priced / sums[1].mean), log(sums[0].priced / sums[0].mean)}};
  }
  double sum = standing.bounds.accept + standing.bounds.reject;
  if (is_last)
    standing.bounds = (lt_bounds){sum, sum};
  else if (standing.bounds.accept > standing.bounds.reject)
    standing.bounds = (lt_bounds){sum / 2, sum / 2};
  return standing;
}

lt_standing lt_weigh_by_ville(const lt_sets *sets, lt_risks risks, const double *log_likelihood) {
  side_sums sums[2];
  double best[2] = {-INFINITY, -INFINITY}, lead[2];
  sum_sides(sets, NULL, log_likelihood, sums);
  for (size_t i = 0; i < sets->count; i++)
    best[sets->members[i].side] = fmax(best[sets->members[i].side], log_likelihood[i]);
  for (int side = 0; side < 2; side++)
    lead[side] = isinf(sums[side].top) ? 0 : best[side] - sums[side].top - log(sums[side].mean);
  return (lt_standing){log_ratio_of(sums), {log(risks.consumer) - lead[1], lead[0] - log(risks.producer)}};
}

void lt_add_evidence(const lt_sets *sets, size_t count, lt_time_span span, double units, double *log_likelihood) {
  for (size_t i = 0; i < count; i++) log_likelihood[i] += units * lt_span_log_likelihood(&sets->members[i].life, span);
}
