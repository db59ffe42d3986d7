#include "accelerate/clock.h"

#include <math.h>
#include <string.h>

enum { MOST_INVERSION_STEPS = 100 };

static size_t width_of(size_t slopes) { return 1 + slopes + slopes * slopes; }

size_t lt_clock_doubles(const lt_profile *profile, size_t slopes) { return (profile->count + 1) * width_of(slopes); }

lt_clock lt_new_clock(const lt_profile *profile, size_t slopes, double *totals) {
  return (lt_clock){*profile, slopes, totals, .rule = lt_tanh_sinh_rule()};
}

static bool is_ramp(const lt_clock *clock, const lt_step *step) {
  for (size_t i = 0; i < clock->relation.stresses; i++)
    if (step->from[i] != step->to[i]) return true;
  return false;
}

// Returns the log of the rate of ageing at the fraction `share` of the way through a step.
static double log_rate_in(const lt_clock *clock, const lt_step *step, double share, double *unknown_terms) {
  const lt_relation *relation = &clock->relation;
  double stress[LT_MAX_STRESSES] = {0}, terms[LT_MAX_TERMS];
  for (size_t i = 0; i < relation->stresses; i++) stress[i] = step->from[i] + share * (step->to[i] - step->from[i]);
  double shift = lt_terms_at(relation, stress, terms);
  for (size_t j = 0; j < relation->terms; j++) {
    shift += isfinite(terms[j]) ? relation->term[j].coefficient * terms[j] : INFINITY;
    if (!relation->term[j].known) *unknown_terms++ = terms[j];
  }
  return -shift;
}

// Adds time * rate to the exposure. Since rate = exp(-sum_j coefficient[j] x[j] - known parts), its first derivatives
// are -x[j] rate and its second are x[j] x[k] rate.
static void add_at(const lt_clock *clock, const lt_step *step, double share, double time, size_t slopes, double *sum) {
  double x[LT_MAX_TERMS] = {0}, rate = exp(log_rate_in(clock, step, share, x));
  if (rate == 0) return;
  sum[0] += time * rate;
  for (size_t j = 0; j < slopes; j++) {
    sum[1 + j] -= time * rate * x[j];
    for (size_t k = 0; k < slopes; k++) sum[1 + slopes + j * slopes + k] += time * rate * x[j] * x[k];
  }
}

// Adds to `sum` the exposure during the first `time` of a step. Any time beyond the step's end is at its last stresses.
static void add_step(const lt_clock *clock, const lt_step *step, double time, size_t slopes, double *sum) {
  double ramped = is_ramp(clock, step) ? fmin(time, step->duration) : 0;
  for (int i = 0; i < LT_RULE_NODES && ramped > 0; i++)
    add_at(clock, step, clock->rule.node[i] * ramped / step->duration, clock->rule.weight[i] * ramped, slopes, sum);
  if (time > ramped) add_at(clock, step, 1, time - ramped, slopes, sum);
}

void lt_set_clock(lt_clock *clock, const lt_relation *relation) {
  size_t width = width_of(clock->slopes);
  clock->relation = *relation;
  memset(clock->totals, 0, width * sizeof(double));
  for (size_t i = 0; i < clock->profile.count; i++) {
    const lt_step *step = &clock->profile.steps[i];
    double *total = clock->totals + (i + 1) * width;
    memcpy(total, total - width, width * sizeof(double));
    if (isfinite(step->duration)) add_step(clock, step, step->duration, clock->slopes, total);
  }
}

typedef struct {
  double cycles; // the number of whole cycles before this place
  size_t step;
  double within;
} place;

static double period_of(const lt_profile *profile) {
  return profile->steps[profile->count - 1].start + profile->steps[profile->count - 1].duration;
}

// A time at which two steps meet belongs to the earlier.
static place place_of(const lt_profile *profile, double t) {
  double cycles = profile->repeats ? fmax(0, ceil(t / period_of(profile)) - 1) : 0;
  if (profile->repeats) t = isinf(t) ? 0 : fmin(period_of(profile), fmax(0, t - cycles * period_of(profile)));
  size_t low = 0, high = profile->count - 1;
  while (low < high) {
    size_t middle = (low + high + 1) / 2;
    if (profile->steps[middle].start < t)
      low = middle;
    else
      high = middle - 1;
  }
  return (place){cycles, low, t - profile->steps[low].start};
}

static void find_exposure(const lt_clock *clock, double t, size_t slopes, double *exposure) {
  place at = place_of(&clock->profile, t);
  const double *before = clock->totals + at.step * width_of(clock->slopes),
               *cycle = clock->totals + clock->profile.count * width_of(clock->slopes);
  for (size_t i = 0; i < width_of(slopes); i++) exposure[i] = before[i] + (cycle[0] > 0 ? at.cycles * cycle[i] : 0);
  add_step(clock, &clock->profile.steps[at.step], at.within, slopes, exposure);
}

double lt_exposure(const lt_clock *clock, double t) {
  double exposure = t;
  if (t > 0) find_exposure(clock, t, 0, &exposure);
  return exposure;
}

void lt_exposure_with_derivatives(const lt_clock *clock, double t, double *exposure) {
  find_exposure(clock, t, clock->slopes, exposure);
}

double lt_log_rate(const lt_clock *clock, double t, double *terms) {
  if (t < 0) return 0;
  place at = place_of(&clock->profile, t);
  const lt_step *step = &clock->profile.steps[at.step];
  return log_rate_in(clock, step, isfinite(step->duration) ? fmin(1, at.within / step->duration) : 1, terms);
}

double lt_mean_rate(const lt_clock *clock) {
  const lt_profile *profile = &clock->profile;
  double terms[LT_MAX_TERMS];
  if (profile->repeats) return lt_exposure(clock, period_of(profile)) / period_of(profile);
  return exp(log_rate_in(clock, &profile->steps[profile->count - 1], 1, terms));
}

// Finds the time within a ramp at which the exposure is reached. It uses Newton's method on the logarithms, kept within
// a bracket. One iteration is exact for a power law whose ramp starts at 0.
static double time_in_ramp(const lt_clock *clock, const lt_step *step, double exposure) {
  double low = 0, high = step->duration, time = high, terms[LT_MAX_TERMS];
  for (int i = 0; i < MOST_INVERSION_STEPS; i++) {
    double reached = 0;
    add_step(clock, step, time, 0, &reached);
    if (fabs(reached - exposure) <= 1e-14 * exposure) break;
    if (reached > exposure)
      high = time;
    else
      low = time;
    double power = time * exp(log_rate_in(clock, step, time / step->duration, terms)) / reached;
    time *= pow(exposure / reached, 1 / power);
    if (!(time > low && time < high)) time = (low + high) / 2;
  }
  return time;
}

double lt_time_of_exposure(const lt_clock *clock, double exposure) {
  const lt_profile *profile = &clock->profile;
  size_t width = width_of(clock->slopes), low = 0, high = profile->count - 1;
  if (!(exposure > 0) || isinf(exposure)) return exposure;
  double whole = clock->totals[profile->count * width], before = 0, terms[LT_MAX_TERMS];
  if (profile->repeats) {
    double cycles = fmax(0, ceil(exposure / whole) - 1);
    if (isinf(cycles)) return INFINITY;
    before = cycles * period_of(profile);
    exposure = fmin(whole, exposure - cycles * whole);
  }
  while (low < high) {
    size_t middle = (low + high + 1) / 2;
    if (clock->totals[middle * width] < exposure)
      low = middle;
    else
      high = middle - 1;
  }
  const lt_step *step = &profile->steps[low];
  double rest = exposure - clock->totals[low * width], last_rate = exp(log_rate_in(clock, step, 1, terms));
  if (rest <= 0) return before + step->start;
  if (!is_ramp(clock, step)) return before + step->start + rest / last_rate;
  if (exposure > whole) return period_of(profile) + (exposure - whole) / last_rate;
  return before + step->start + time_in_ramp(clock, step, rest);
}

static void convert(const lt_clock *clock, const lt_clock *other, double *times, size_t count) {
  for (size_t i = 0; i < count; i++) {
    times[i] = lt_exposure(clock, times[i]);
    if (other) times[i] = lt_time_of_exposure(other, times[i]);
  }
}

void lt_expose_data(const lt_clock *clock, const lt_clock *other, lt_data *data) {
  convert(clock, other, data->time, lt_rows(data));
  convert(clock, other, data->upper, data->intervals);
  if (data->has[LT_ENTRY]) convert(clock, other, data->optional[LT_ENTRY], lt_rows(data));
}
