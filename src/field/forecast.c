#include "field/forecast.h"

#include "numeric/sort.h"
#include "numeric/vector.h"

#include <string.h>

// Above this mean, the distribution of a count is approximated by a normal one.
static const double LARGE_MEAN = 300;

// Returns the mean and variance of the number of failures. It is a sum of binomials, one for each age, with the
// probability (F(to) - F(from)) / (1 - F(from)).
static lt_moments count_moments(const lt_life *life, const lt_fleet *fleet, double horizon) {
  lt_moments sum = {0, 0};
  for (size_t i = 0; i < fleet->count; i++) {
    double from = fmax(0, fleet->ages[i]), to = fmin(fleet->warranty, fleet->ages[i] + horizon);
    if (to <= from) continue;
    lt_tails start = lt_log_tails(life, from);
    double chance =
        isinf(start.log_upper) ? 1 : fmin(1, exp(lt_log_between(start, lt_log_tails(life, to)) - start.log_upper));
    sum = (lt_moments){sum.mean + fleet->units[i] * chance, sum.variance + fleet->units[i] * chance * (1 - chance)};
  }
  return sum;
}

double lt_expected_failures(const lt_life *life, const lt_fleet *fleet, double horizon) {
  return count_moments(life, fleet, horizon).mean;
}

lt_status lt_gather_fleet(lt_context *context, const lt_fleet *fleet, size_t most, lt_fleet *gathered) {
  *gathered = (lt_fleet){0, lt_doubles(context, fleet->count), lt_doubles(context, fleet->count), fleet->warranty};
  if (!gathered->ages || !gathered->units) return LT_NO_MEMORY;
  memcpy(gathered->ages, fleet->ages, fleet->count * sizeof(double));
  memcpy(gathered->units, fleet->units, fleet->count * sizeof(double));
  LT_TRY(lt_sort(context, gathered->ages, gathered->units, fleet->count));
  size_t stride = 1 + fleet->count / most;
  for (size_t first = 0; first < fleet->count; first += stride) {
    size_t size = lt_min_size(stride, fleet->count - first);
    double units = lt_sum(gathered->units + first, size);
    gathered->ages[gathered->count] = lt_dot(gathered->units + first, gathered->ages + first, size) / units;
    gathered->units[gathered->count++] = units;
  }
  return LT_OK;
}

// P(count <= k), by the one binomial that has the count's mean and variance.
static double chance_up_to(lt_moments count, double k) {
  if (count.mean == 0) return 1;
  if (count.mean > LARGE_MEAN || k > 3 * LARGE_MEAN)
    return erfc((count.mean - k - 0.5) / sqrt(2 * count.variance + 1e-9)) / 2;
  double chance = fmax(1e-9, 1 - count.variance / count.mean);
  return exp(lt_binomial_log_cdf(k, count.mean / chance * (1 - 1e-12), lt_tails_of(chance)));
}

// Finds by bisection the least count at which the average of the cumulative probabilities reaches `wanted`.
static double count_at(const lt_moments *laws, size_t count, double most, double wanted) {
  double too_few = -1;
  while (most - too_few > 1) {
    double middle = floor((too_few + most) / 2), sum = 0;
    for (size_t i = 0; i < count; i++) sum += chance_up_to(laws[i], middle);
    if (sum >= wanted * (double)count)
      most = middle;
    else
      too_few = middle;
  }
  return most;
}

lt_status lt_predict_failures(lt_context *context, const lt_life *draws, size_t count, const lt_fleet *fleet,
                              double horizon, double factor, double tail, double *bounds) {
  lt_moments *laws = lt_alloc(context, count, sizeof(lt_moments));
  double most = 0;
  if (!laws) return LT_NO_MEMORY;
  for (size_t i = 0; i < count; i++) {
    if (i % 64 == 0) LT_TRY(lt_poll(context, NAN));
    laws[i] = count_moments(&draws[i], fleet, horizon);
    laws[i] = (lt_moments){factor * laws[i].mean, factor * laws[i].variance};
    most = fmax(most, ceil(laws[i].mean + 8 * sqrt(laws[i].variance) + 20));
  }
  most = fmin(most, round(lt_sum(fleet->units, fleet->count)));
  bounds[0] = count_at(laws, count, most, tail);
  bounds[1] = count_at(laws, count, most, 1 - tail);
  return LT_OK;
}
