#include "sequential/time_plan.h"

#include "sequential/rule.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

enum { MOST_FAILURES = 400000 };

typedef struct {
  const lt_time_plan *plan;
  double rate;
  double *alive, *moved, *poisson; // by number of failures
  size_t first, last;              // alive is zero outside
  lt_time_performance *result;
} recursion;

// Whether the k-th failure, coming between two neighbouring boundary times, ends the test.
static bool rejects(const lt_time_plan *plan, size_t k, double to) {
  return k == plan->failures || plan->reject[k] >= to;
}
static bool ends(const lt_time_plan *plan, size_t k, double from, double to) {
  return rejects(plan, k, to) || plan->accept[k] <= from;
}

// Aroian's direct method: moves the chance of each count of failures from one boundary time to the next. A Poisson
// count lies within ten deviations and 25 of its mean, but for less than 1e-20.
static void advance(recursion *self, double from, double to) {
  const lt_time_plan *plan = self->plan;
  lt_time_performance *result = self->result;
  double mean = self->rate * (to - from), log_mean = log(mean), log_term = -mean;
  size_t most_jumps = (size_t)fmin((double)(plan->failures - self->first), mean + 10 * sqrt(mean) + 25),
         top = self->last;
  for (size_t i = 0; i < most_jumps; i++) {
    self->poisson[i] = exp(log_term);
    log_term += log_mean - log((double)i + 1);
  }
  size_t cleared = lt_min_size(plan->failures, self->last + most_jumps);
  memset(self->moved + self->first, 0, (cleared - self->first) * sizeof(double));
  for (size_t k = self->first; k <= self->last; k++) {
    double mass = self->alive[k], more = -expm1(-mean); // P(more than i failures)
    size_t i = 0;
    for (; mass > 0; i++) {
      self->moved[k + i] += mass * self->poisson[i];
      result->failures += mass * more;
      if (i + 1 == most_jumps || ends(plan, k + i + 1, from, to)) break;
      more = fmax(0, more - self->poisson[i + 1]);
    }
    if (rejects(plan, k + i + 1, to))
      result->reject += mass * more;
    else
      result->accept += mass * more;
    top = lt_max_size(top, k + i);
  }
  self->last = top;
  memcpy(self->alive + self->first, self->moved + self->first, (top - self->first + 1) * sizeof(double));
}

// False once nothing is left undecided.
static bool accept_due(recursion *self, double time) {
  for (size_t k = self->first; k <= self->last; k++) {
    if (self->plan->accept[k] > time) continue;
    self->result->accept += self->alive[k];
    self->alive[k] = 0;
  }
  while (self->last > self->first && self->alive[self->last] < 1e-25) self->last--;
  while (self->first <= self->last && self->alive[self->first] < 1e-25) self->first++;
  return self->first <= self->last;
}

lt_status lt_time_plan_performance(lt_context *context, const lt_time_plan *plan, double rate,
                                   lt_time_performance *result) {
  size_t failures = plan->failures;
  double *block = lt_zeros(context, 5 * failures), *times = block + 3 * failures, now = 0;
  if (!block) return LT_NO_MEMORY;
  *result = (lt_time_performance){0};
  recursion self = {plan, rate, block, block + failures, block + 2 * failures, 0, 0, result};
  memcpy(times, plan->accept, failures * sizeof(double));
  memcpy(times + failures, plan->reject, failures * sizeof(double));
  gsl_sort(times, 1, 2 * failures);
  self.alive[0] = 1;
  for (size_t i = 0; i < 2 * failures && accept_due(&self, now); i++) {
    if (i % 256 == 0) LT_TRY(lt_poll(context, NAN));
    if (times[i] > now) advance(&self, now, times[i]);
    now = fmax(now, times[i]);
  }
  if (self.first <= self.last) accept_due(&self, now);
  result->time = result->failures / rate; // Wald's identity
  return LT_OK;
}

// With k failures in time t the log ratio is k ln(ratio) - (ratio - 1) t.
static lt_status straight_lines(lt_context *context, double ratio, lt_bounds bounds, double failures, double max_time,
                                lt_time_plan *plan) {
  if (!(failures <= MOST_FAILURES)) return LT_TOO_LARGE;
  size_t count = (size_t)failures;
  *plan = (lt_time_plan){count, lt_doubles(context, count), lt_doubles(context, count)};
  if (!plan->accept || !plan->reject) return LT_NO_MEMORY;
  for (size_t k = 0; k < count; k++) {
    plan->accept[k] = fmin(max_time, ((double)k * log(ratio) - bounds.accept) / (ratio - 1));
    plan->reject[k] = k ? fmax(0, fmin(plan->accept[k], ((double)k * log(ratio) - bounds.reject) / (ratio - 1))) : 0;
  }
  return LT_OK;
}

// A walk without drift leaves a corridor of w steps at the rate pi^2 / (2 w^2): this leaves e^-34 undecided.
lt_status lt_wald_time_plan(lt_context *context, double ratio, lt_risks risks, lt_time_plan *plan) {
  lt_bounds bounds = lt_wald_bounds(risks);
  return straight_lines(context, ratio, bounds, 7 * pow((bounds.reject - bounds.accept) / log(ratio) + 2, 2), INFINITY,
                        plan);
}

lt_status lt_handbook_time_plan(lt_context *context, double ratio, lt_risks risks, lt_time_plan *plan,
                                double *max_time) {
  lt_tails producer = lt_tails_of(risks.producer), consumer = lt_tails_swapped(lt_tails_of(risks.consumer));
  size_t too_few = 0, enough = MOST_FAILURES + 1;
  while (enough - too_few > 1) {
    size_t failures = (too_few + enough) / 2;
    double spread =
        lt_gamma_log_quantile(consumer, (double)failures) - lt_gamma_log_quantile(producer, (double)failures);
    if (spread <= log(ratio))
      enough = failures;
    else
      too_few = failures;
  }
  lt_bounds bounds = lt_wald_bounds(risks);
  bounds.reject += log((ratio + 1) / (2 * ratio));
  *max_time = exp(lt_gamma_log_quantile(producer, (double)enough));
  return straight_lines(context, ratio, bounds, (double)enough, *max_time, plan);
}
