#include "sequential/outlook.h"

#include "numeric/integrate.h"

#include <gsl/gsl_sort_double.h>

enum { PROBES = 501, BISECTIONS = 200, MOST_EXACT_TIMES = 30 };

typedef struct {
  const lt_hypotheses *pair;
  double sign;
} next_failure;

static double signed_ratio(double time, void *data) {
  const next_failure *self = data;
  return self->sign * lt_failure_ratio(self->pair, time);
}

// Ascending positive times that cover both hypotheses, with each turning point of the ratio among them.
static size_t probe_times(next_failure *self, double *times) {
  double log_odds[PROBES];
  size_t count = 0, kept = 0;
  lt_log_odds_breaks(log_odds, PROBES);
  for (size_t i = 0; i < PROBES; i++) {
    times[count++] = lt_quantile(&self->pair->h0, lt_tails_of_log_odds(log_odds[i]));
    times[count++] = lt_quantile(&self->pair->h1, lt_tails_of_log_odds(log_odds[i]));
  }
  double earliest = fmax(0, fmin(lt_support_start(&self->pair->h0), lt_support_start(&self->pair->h1)));
  times[count++] = (earliest + fmax(lt_support_start(&self->pair->h0), lt_support_start(&self->pair->h1))) / 2;
  gsl_sort(times, 1, count);
  for (size_t i = 0; i < count; i++)
    if (times[i] > (kept ? times[kept - 1] : earliest) && times[i] < 1e300 &&
        !isnan(lt_failure_ratio(self->pair, times[i])))
      times[kept++] = times[i];
  for (size_t i = 1; i + 1 < kept; i++) {
    lt_point points[3], peak;
    self->sign = lt_failure_ratio(self->pair, times[i]) > lt_failure_ratio(self->pair, times[i - 1]) ? 1 : -1;
    for (size_t k = 0; k < 3; k++) points[k] = (lt_point){times[i - 1 + k], signed_ratio(times[i - 1 + k], self)};
    lt_search search = {signed_ratio, self, .tolerance = 1e-6 * (times[i + 1] - times[i - 1])};
    if (lt_peak_between(&search, points[0], points[1], points[2], &peak) == LT_OK) times[i] = peak.x;
  }
  return kept;
}

size_t lt_next_failure_ranges(const lt_hypotheses *pair, lt_decision_function decision_at, void *data,
                              lt_time_range *ranges) {
  next_failure self = {pair, 1};
  double times[2 * PROBES + 1];
  size_t probes = probe_times(&self, times), count = 1;
  if (probes == 0) return 0;
  double earliest = fmax(0, fmin(lt_support_start(&pair->h0), lt_support_start(&pair->h1)));
  ranges[0] = (lt_time_range){earliest, INFINITY, decision_at(times[0], data)};
  for (size_t i = 1; i < probes; i++)
    while (decision_at(times[i], data) != ranges[count - 1].decision && count < LT_MAX_RANGES) {
      double same = fmax(times[i - 1], ranges[count - 1].from), other = times[i];
      for (int step = 0; step < BISECTIONS && other - same > 1e-15 * other; step++) {
        double middle = (same + other) / 2;
        if (decision_at(middle, data) == ranges[count - 1].decision)
          same = middle;
        else
          other = middle;
      }
      ranges[count - 1].to = other;
      ranges[count++] = (lt_time_range){other, INFINITY, decision_at(other, data)};
    }
  return count;
}

// The ratio need not fall steadily, so the first crossing is looked for in small steps of the oldest survivor's age.
lt_status lt_time_to_accept(const lt_context *context, const lt_hypotheses *pair, lt_function distance_at, void *data,
                            double *extra) {
  *extra = distance_at(0, data) <= 0 ? 0 : INFINITY;
  if (*extra == 0) return LT_OK;
  double width = lt_quantile(&pair->h1, lt_tails_of(0.75)) - lt_quantile(&pair->h1, lt_tails_of(0.25));
  double farthest = lt_quantile(&pair->h0, lt_tails_of_log_upper(-40)), before = 0;
  for (int i = 0; i < 20000 && before < farthest; i++) {
    LT_TRY(lt_poll(context, NAN));
    double after = before + fmax(width / 50, before / 100), distance = distance_at(after, data);
    if (isnan(distance)) break;
    if (distance <= 0) {
      LT_TRY(lt_root(&(lt_search){distance_at, data, before, after, 1e-13 * after}, extra));
      *extra *= 1 + 1e-11; // on the accepting side of the root
      break;
    }
    before = after;
  }
  return LT_OK;
}

// Returns the probability that a random order of `count` times has at most `inversions` pairs out of order. The i-th
// time adds from 0 to i - 1 inversions, each with equal probability. `count` is at most MOST_EXACT_TIMES.
static double inversion_cdf(size_t count, size_t inversions) {
  double cdf[MOST_EXACT_TIMES * MOST_EXACT_TIMES / 2];
  for (size_t k = 0; k <= inversions; k++) cdf[k] = 1;
  for (size_t i = 2; i <= count; i++)
    for (size_t k = inversions + 1; k-- > 0;) {
      double sum = 0;
      for (size_t added = 0; added < i && added <= k; added++) sum += cdf[k - added];
      cdf[k] = sum / (double)i;
    }
  return cdf[inversions];
}

double lt_trend_p_value(const double *times, size_t count) {
  count = lt_min_size(count, LT_MOST_TREND_TIMES);
  size_t halves = 0; // a tie is half an inversion
  for (size_t i = 0; i < count; i++)
    for (size_t j = i + 1; j < count; j++) halves += times[i] > times[j] ? 2 : times[i] == times[j];
  if (count <= MOST_EXACT_TIMES) return inversion_cdf(count, (halves + 1) / 2);
  double n = (double)count, z = ((double)halves / 2 + 0.5 - n * (n - 1) / 4) / sqrt(n * (n - 1) * (2 * n + 5) / 72);
  return erfc(-z / M_SQRT2) / 2;
}
