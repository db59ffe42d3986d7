#include "repair/checks.h"

#include "numeric/sort.h"
#include "repair/likelihood.h"

#include <gsl/gsl_sf_psi.h>

// What the tests need of one system. The repair at which it was stopped is left out, since it only marks the end.
typedef struct {
  double repairs;
  double shares;     // the sum of t / end, where an interval's t is its middle
  double log_ratios; // the sum of ln(end / t)
  double cubes;      // the sum of (length / end)^3 over its intervals
} system_sums;

static system_sums *sum_by_system(lt_context *context, const lt_histories *histories) {
  system_sums *sums = lt_alloc(context, histories->systems, sizeof(system_sums));
  for (size_t i = 0; sums && i < histories->systems; i++) {
    double last = histories->system[i].is_stopped_at_repair;
    sums[i] = (system_sums){.repairs = -last, .shares = -last};
  }
  for (size_t i = 0; sums && i < histories->rows; i++) {
    const lt_repair *row = &histories->row[i];
    double end = histories->system[row->system].end, length = histories->is_grouped ? row->age - row->since : 0;
    system_sums *sum = &sums[row->system];
    sum->repairs += row->count;
    sum->shares += row->count * (row->age - length / 2) / end;
    sum->log_ratios += row->count * log(end / row->age);
    sum->cubes += (length / end) * (length / end) * (length / end);
  }
  return sums;
}

// Under a steady rate each t / end is uniform, with the mean 1/2 and the variance 1/12.
static double laplace_statistic(const lt_histories *histories, const system_sums *sums) {
  double excess = 0, variance = 0;
  for (size_t i = 0; i < histories->systems; i++) {
    double end = histories->system[i].end / lt_greatest_age(histories);
    excess += end * (sums[i].shares - sums[i].repairs / 2);
    variance += end * end * sums[i].repairs * (1 - sums[i].cubes) / 12;
  }
  return variance > 0 ? excess / sqrt(variance) : NAN;
}

// The mean of one term of the likelihood ratio below, for so many repairs.
static double mean_of_term(double repairs) { return 2 * repairs * (log(repairs) - gsl_sf_psi(repairs)); }

// The likelihood ratio of a shape for each system against one for all, scaled to the mean of its chi-square.
static lt_ratio_test test_equal_shapes(const system_sums *sums, size_t systems) {
  double ratio = 0, mean = 0, degrees = -1, repairs = 0, log_ratios = 0;
  for (const system_sums *sum = sums; sum < sums + systems; sum++) {
    if (!(sum->repairs > 0 && sum->log_ratios > 0)) continue;
    ratio += 2 * sum->repairs * log(sum->repairs / sum->log_ratios);
    mean += mean_of_term(sum->repairs);
    repairs += sum->repairs;
    log_ratios += sum->log_ratios;
    degrees++;
  }
  if (degrees < 1) return (lt_ratio_test){0};
  ratio -= 2 * repairs * log(repairs / log_ratios);
  return lt_chi_square_test(ratio * degrees / (mean - mean_of_term(repairs)), degrees);
}

static system_sums total_of(const system_sums *sums, size_t systems) {
  system_sums total = {0};
  for (size_t i = 0; i < systems; i++) {
    total.repairs += sums[i].repairs;
    total.log_ratios += sums[i].log_ratios;
  }
  return total;
}

lt_status lt_test_trend(lt_context *context, const lt_histories *histories, lt_trend *trend) {
  const system_sums *sums = sum_by_system(context, histories);
  if (!sums) return LT_NO_MEMORY;
  *trend = (lt_trend){.laplace = laplace_statistic(histories, sums), .unbiased_shape = NAN};
  trend->laplace_p_value = erfc(fabs(trend->laplace) / M_SQRT2);
  system_sums total = total_of(sums, histories->systems);
  if (histories->is_grouped || !(total.log_ratios > 0)) return LT_OK;
  lt_tails tails = lt_gamma_tails(log(total.log_ratios), total.repairs, NULL);
  trend->military =
      (lt_ratio_test){2 * total.log_ratios, 2 * total.repairs, 2 * exp(fmin(tails.log_lower, tails.log_upper))};
  if (total.repairs > 1) trend->unbiased_shape = (total.repairs - 1) / total.log_ratios;
  trend->equal_shapes = test_equal_shapes(sums, histories->systems);
  return LT_OK;
}

// Given their total, the counts are multinomial. The statistic is the sum of the squares of their residuals, less what
// each repair adds to that by itself. It has the mean 0, and is compared with the chi-square of the same spread.
lt_status lt_test_equal_rates(lt_context *context, const lt_histories *histories, double shape, lt_ratio_test *test) {
  double *counts = lt_zeros(context, histories->systems), *shares = lt_doubles(context, histories->systems);
  double total = 0, exposure = 0, squares = 0, cubes = 0, excess = 0;
  if (!counts || !shares) return LT_NO_MEMORY;
  for (size_t i = 0; i < histories->rows; i++) counts[histories->row[i].system] += histories->row[i].count;
  for (size_t i = 0; i < histories->systems; i++) {
    exposure += shares[i] = pow(histories->system[i].end / lt_greatest_age(histories), shape);
    total += counts[i];
  }
  for (size_t i = 0; i < histories->systems; i++) {
    double share = shares[i] / exposure, residual = counts[i] - total * share;
    excess += residual * residual - counts[i] * (1 - 2 * share) - total * share * share;
    squares += share * share;
    cubes += share * share * share;
  }
  double spread = squares - 2 * cubes + squares * squares, pairs = total * (total - 1);
  // Where few pairs of repairs are expected to share a system, the statistic is as skewed as their Poisson count.
  double degrees = fmax(1, 1 / (spread / ((1 - squares) * (1 - squares)) + 1 / (4 * pairs * squares)));
  *test = histories->systems > 1 ? lt_chi_square_test(degrees + excess * sqrt(degrees / (pairs * spread)), degrees)
                                 : (lt_ratio_test){0};
  return LT_OK;
}

// The statistic of some values of ln(end / t), in rising order. `counts` may be NULL, for one repair at each.
static double distance_from_uniform(const double *log_ratios, const double *counts, size_t rows, system_sums total) {
  double shape = (total.repairs - 1) / total.log_ratios, sum = 0, above = 0, size = total.repairs;
  for (size_t i = 0; i < rows; i++) {
    double count = counts ? counts[i] : 1, gap = exp(-shape * log_ratios[i]) - (1 - (above + count / 2) / size);
    sum += count * (gap * gap + count * count / (12 * size * size));
    above += count;
  }
  return sum;
}

// The statistic's law depends only on the number of repairs, and hardly at all once there are many.
static double simulated_p_value(double statistic, double repairs, uint64_t seed) {
  enum { SAMPLES = 9999, MOST_REPAIRS = 60 };
  size_t size = (size_t)fmin(repairs, MOST_REPAIRS), beyond = 0;
  lt_random random = lt_random_stream(seed, 0);
  for (size_t sample = 0; sample < SAMPLES; sample++) {
    double log_ratios[MOST_REPAIRS], latest = 0;
    system_sums total = {.repairs = (double)size};
    for (size_t i = 0; i < size; i++) {
      latest -= log(lt_uniform(&random)) / (double)(size - i);
      total.log_ratios += log_ratios[i] = latest;
    }
    beyond += distance_from_uniform(log_ratios, NULL, size, total) >= statistic;
  }
  return (double)(beyond + 1) / (SAMPLES + 1);
}

lt_status lt_cramer_von_mises(lt_context *context, const lt_histories *histories, uint64_t seed, lt_ratio_test *test) {
  const system_sums *sums = sum_by_system(context, histories);
  double *log_ratios = lt_doubles(context, histories->rows), *counts = lt_doubles(context, histories->rows);
  double *left_out = lt_zeros(context, histories->systems);
  if (!sums || !log_ratios || !counts || !left_out) return LT_NO_MEMORY;
  system_sums total = total_of(sums, histories->systems);
  *test = (lt_ratio_test){0};
  if (total.repairs < 3 || !(total.log_ratios > 0)) return LT_OK;
  for (size_t i = 0; i < histories->rows; i++) {
    const lt_repair *row = &histories->row[i];
    const lt_system *system = &histories->system[row->system];
    bool is_last = system->is_stopped_at_repair && row->age == system->end && row->count > 0 && !left_out[row->system];
    left_out[row->system] += is_last;
    log_ratios[i] = log(system->end / row->age);
    counts[i] = row->count - is_last;
  }
  LT_TRY(lt_sort(context, log_ratios, counts, histories->rows));
  double statistic = distance_from_uniform(log_ratios, counts, histories->rows, total);
  *test = (lt_ratio_test){statistic, total.repairs, simulated_p_value(statistic, total.repairs, seed)};
  return LT_OK;
}

lt_status lt_test_interval_counts(lt_context *context, const lt_histories *histories, double shape,
                                  lt_ratio_test *test) {
  static const double LEAST_EXPECTED = 5;
  lt_repair_sums sums;
  LT_TRY(lt_sum_repairs(context, histories, &sums));
  double mean = sums.repairs / lt_repair_exposure(&sums, shape).value, left = sums.repairs;
  double seen = 0, expected = 0, statistic = 0, cells = 0;
  for (size_t i = 0; i < sums.intervals; i++) {
    const lt_shared_interval *each = &sums.interval[i];
    seen += each->repairs;
    expected += each->systems * mean * exp(lt_log_power_difference(each->log_since, each->log_age, shape));
    if (i + 1 < sums.intervals && fmin(expected, left - expected) < LEAST_EXPECTED) continue;
    statistic += (seen - expected) * (seen - expected) / expected;
    cells++;
    left -= expected;
    seen = expected = 0;
  }
  *test = lt_chi_square_test(statistic, cells - 2);
  return LT_OK;
}
