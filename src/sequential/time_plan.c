#include "sequential/time_plan.h"

#include "numeric/sort.h"
#include "sequential/rule.h"

#include <string.h>

enum { MOST_FAILURES = 400000 };

typedef struct {
  const lt_time_plan *plan;
  double rate;
  double *alive, *moved;  // the chance of being undecided with k failures, before and after a step
  double *poisson, *more; // in one step, the chances of i failures and of more than i
  size_t most_jumps;
  size_t first, last; // alive[k] is zero for k outside this range
  lt_time_performance *result;
} recursion;

// Whether the k-th failure, coming between two neighbouring boundary times, ends the test.
static bool rejects(const lt_time_plan *plan, size_t k, double to) {
  return k == plan->failures || plan->reject[k] >= to;
}
static bool ends(const lt_time_plan *plan, size_t k, double from, double to) {
  return rejects(plan, k, to) || plan->accept[k] <= from;
}

// Tabulates the Poisson probabilities for one step, leaving out those above the mean that are below 1e-20. The first
// term, e^-mean, underflows for a long step, so logarithms are used then.
static void find_jumps(recursion *self, double mean) {
  size_t room = self->plan->failures - self->first, i = 0;
  double term = exp(-mean), log_term = -mean, more = -expm1(-mean);
  do {
    self->poisson[i] = term;
    self->more[i++] = more;
    if (mean < 700)
      term *= mean / (double)i;
    else
      term = exp(log_term += log(mean / (double)i));
    more = more > term ? more - term : 0;
  } while (i < room && ((double)i <= mean || term > 1e-20));
  self->most_jumps = i;
}

// Advances the failure counts from `low` to `high` by one step. From any of them, the test ends if it reaches failure
// number `barrier`, and the chance of that is added to `*ending`. The expected number of new failures is the sum of the
// chances of more than 0, more than 1, and so on.
static void advance_stretch(recursion *self, size_t low, size_t high, size_t barrier, double *ending) {
  double mass = lt_sum(self->alive + low, high - low + 1);
  for (size_t i = 0; i < self->most_jumps && low + i < barrier; i++) {
    size_t top = lt_min_size(high, barrier - 1 - i);
    lt_add_scaled(self->moved + low + i, self->alive + low, self->poisson[i], top - low + 1);
    self->result->failures += mass * self->more[i];
    if (top + i + 1 < barrier) continue;
    *ending += self->alive[top] * self->more[i];
    mass -= self->alive[top];
  }
}

// Aroian's direct method: moves the chance of each count of failures from one boundary time to the next.
static void advance(recursion *self, double from, double to) {
  const lt_time_plan *plan = self->plan;
  find_jumps(self, self->rate * (to - from));
  size_t reach = lt_min_size(plan->failures, self->last + self->most_jumps), barrier = 0;
  memset(self->moved + self->first, 0, (reach - self->first) * sizeof(double));
  for (size_t low = self->first; low <= self->last; low = barrier) {
    for (barrier = low + 1; barrier < reach && !ends(plan, barrier, from, to);) barrier++;
    double *ending = rejects(plan, barrier, to) ? &self->result->reject : &self->result->accept, unseen = 0;
    advance_stretch(self, low, lt_min_size(self->last, barrier - 1), barrier,
                    ends(plan, barrier, from, to) ? ending : &unseen);
  }
  self->last = barrier - 1;
  memcpy(self->alive + self->first, self->moved + self->first, (barrier - self->first) * sizeof(double));
}

// Accepts at every failure count whose accept time has come. Returns false once nothing is left undecided.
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
  double *block = lt_zeros(context, 6 * failures), *times = block + 4 * failures, now = 0;
  if (!block) return LT_NO_MEMORY;
  *result = (lt_time_performance){0};
  recursion self = {plan, rate, block, block + failures, block + 2 * failures, block + 3 * failures, 0, 0, 0, result};
  memcpy(times, plan->accept, failures * sizeof(double));
  memcpy(times + failures, plan->reject, failures * sizeof(double));
  LT_TRY(lt_sort(context, times, NULL, 2 * failures));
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

// A random walk without drift leaves a corridor w steps wide at the rate pi^2 / (2 w^2) a step. Listing 7 w^2 failures
// therefore leaves a chance of about e^-34 that the test is still undecided.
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
