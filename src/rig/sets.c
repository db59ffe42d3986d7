#include "rig/sets.h"

#include "numeric/vector.h"

// More than lt_rough_exp() can change a ratio of two sums.
static const double ROUGHNESS = 2e-4;

void lt_settle_prices(const lt_sets *sets, lt_prices *prices) {
  for (size_t j = 0; j < sets->grid; j++) {
    size_t side = j >= sets->grid_h0;
    prices->prior_on[side][j] = sets->members[j].prior;
    prices->weighted_on[side][j] = prices->weighted[j] = sets->members[j].prior * exp(prices->log_price[j]);
    prices->prior_on[1 - side][j] = prices->weighted_on[1 - side][j] = 0;
  }
}

// Of one side: its mean likelihood is mean * e^top, and its priced likelihood priced * e^top.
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

// Each side's priced likelihood must exceed the other's mean one, and 1 - mean / priced is at most the logarithm of
// their ratio. The likelihoods are taken relative to the first life's, and where that would overflow the answer is 0.
LT_VECTORIZED static double clearance_of_sets(size_t grid, const lt_prices *prices, const double *log_likelihood) {
  double first = log_likelihood[0], highest = 0, h0_mean = 0, h1_mean = 0, h0_priced = 0, h1_priced = 0;
#pragma omp simd reduction(max : highest) reduction(+ : h0_mean, h1_mean, h0_priced, h1_priced)
  for (size_t j = 0; j < grid; j++) {
    double lead = log_likelihood[j] - first, relative = lt_rough_exp(lead < -600 ? -600 : lead);
    highest = lead > highest ? lead : highest;
    h0_mean += prices->prior_on[0][j] * relative;
    h1_mean += prices->prior_on[1][j] * relative;
    h0_priced += prices->weighted_on[0][j] * relative;
    h1_priced += prices->weighted_on[1][j] * relative;
  }
  return highest < 600 ? lt_lesser(1 - h1_mean / h0_priced, 1 - h0_mean / h1_priced) - ROUGHNESS : 0;
}

double lt_clearance_of_sets(const lt_sets *sets, const lt_prices *prices, const double *log_likelihood) {
  return clearance_of_sets(sets->grid, prices, log_likelihood);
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
