#include "plan/trial_design.h"

#include "numeric/vector.h"

#include <gsl/gsl_statistics_double.h>

enum { THRESHOLD_BISECTIONS = 30, TIME_BISECTIONS = 60, MAX_ROUNDS = 40, LOOKS = 25 };

typedef struct {
  lt_context *context;
  const lt_trial_request *request;
  lt_trial *trial;
  lt_outcomes under[2];
  double *weight[2]; // e^(log ratio) under h0, e^-(log ratio) under h1
} trial_search;

static lt_status simulate(trial_search *self) {
  const lt_trial_request *request = self->request;
  for (int h = 0; h < 2; h++) {
    LT_TRY(lt_run_trials(self->context, &request->pair, h ? &request->pair.h1 : &request->pair.h0, self->trial,
                         2 * request->seed + (uint64_t)h, &self->under[h]));
    for (size_t run = 0; run < request->runs; run++)
      self->weight[h][run] = fmax(-200, fmin(200, (h ? -1 : 1) * self->under[h].log_ratio[run]));
    lt_exp_each(self->weight[h], self->weight[h], request->runs);
  }
  return LT_OK;
}

typedef struct {
  double risk, error;
} estimate;

// The producer's risk from the runs under h1 that end above `threshold`, or the consumer's from those under h0 that do
// not.
static estimate risk_at(const trial_search *self, bool producer, double threshold) {
  const double *ratio = self->under[producer].log_ratio, *weight = self->weight[producer];
  double sum = 0, squares = 0, runs = (double)self->request->runs;
  for (size_t run = 0; run < self->request->runs; run++) {
    double counted = (double)((ratio[run] > threshold) == producer) * weight[run];
    sum += counted;
    squares += counted * counted;
  }
  return (estimate){sum / runs, sqrt(fmax(0, squares - sum * sum / runs)) / runs};
}

// The risk with its margin, over the stated one.
static double relative_risk(const trial_search *self, bool producer, double threshold) {
  estimate found = risk_at(self, producer, threshold);
  return (found.risk + self->request->margin * found.error) /
         (producer ? self->request->risks.producer : self->request->risks.consumer);
}

// The threshold farthest from where a risk is sure to hold, that still holds it.
static double critical_value(const trial_search *self, bool producer) {
  double low = log(self->request->risks.consumer), high = -log(self->request->risks.producer);
  double safe = producer ? high : low, bold = producer ? low : high;
  for (int i = 0; i < THRESHOLD_BISECTIONS; i++) {
    double middle = (safe + bold) / 2;
    *(relative_risk(self, producer, middle) <= 1 ? &safe : &bold) = middle;
  }
  return safe;
}

// Simulates a test that is judged once. If some threshold holds both risks, sets the one in the middle.
static lt_status try_once(trial_search *self, bool *holds) {
  LT_TRY(simulate(self));
  double least = critical_value(self, true), most = critical_value(self, false), middle = (least + most) / 2;
  *holds = most - least > 1e-6;
  if (*holds) self->trial->bounds = (lt_bounds){middle, middle};
  return LT_OK;
}

// trial->failures, if set, is a guess.
static lt_status find_failures(trial_search *self) {
  lt_trial *trial = self->trial;
  size_t too_few = 0, enough = trial->units + 1, step = 1;
  trial->failures = lt_min_size(trial->units, trial->failures ? trial->failures : 8);
  bool holds = false;
  for (;; step *= 2) {
    LT_TRY(try_once(self, &holds));
    *(holds ? &enough : &too_few) = trial->failures;
    if (enough - too_few == 1) break;
    size_t stride = lt_min_size(step, (enough - too_few) / 2);
    trial->failures = holds ? enough - stride : too_few + stride;
  }
  if (enough > trial->units) return LT_INFEASIBLE;
  trial->failures = enough;
  return holds ? LT_OK : try_once(self, &holds);
}

// To a number of significant digits, as a time that people will set.
static double rounded(double x, int digits) {
  double power = floor(log10(x)) + 1 - digits;
  return power < 0 ? round(x * pow(10, -power)) / pow(10, -power) : round(x / pow(10, power)) * pow(10, power);
}

// Searches the log odds that a unit fails in time, under the hypothesis with the shorter lives. trial->time, if set, is
// a guess.
static lt_status find_time(trial_search *self) {
  const lt_hypotheses *pair = &self->request->pair;
  lt_trial *trial = self->trial;
  lt_tails median = lt_tails_of(0.5), guess;
  const lt_life *shorter = lt_quantile(&pair->h0, median) < lt_quantile(&pair->h1, median) ? &pair->h0 : &pair->h1;
  guess = trial->time > 0 ? lt_log_tails(shorter, trial->time) : median;
  double too_short = -INFINITY, enough = INFINITY, step = trial->time > 0 ? 0.1 : 1, enough_time = NAN;
  double log_odds = fmax(-30, fmin(30, guess.log_lower - guess.log_upper));
  bool holds = false;
  for (int i = 0; i < TIME_BISECTIONS && enough - too_short > 0.01 && fabs(log_odds) < 200; i++) {
    trial->time = rounded(lt_quantile(shorter, lt_tails_of_log_odds(log_odds)), 4);
    holds = false;
    if (trial->time > 0) LT_TRY(try_once(self, &holds));
    *(holds ? &enough : &too_short) = log_odds;
    if (holds) enough_time = trial->time;
    log_odds = isfinite(enough - too_short) ? (enough + too_short) / 2 : log_odds + (holds ? -step : step);
    step *= 2;
  }
  if (isinf(enough)) return LT_INFEASIBLE;
  trial->time = enough_time;
  return holds ? LT_OK : try_once(self, &holds);
}

static double mean_duration(const trial_search *self) {
  size_t runs = self->request->runs;
  return (lt_sum(self->under[0].duration, runs) + lt_sum(self->under[1].duration, runs)) / 2 / (double)runs;
}

// About LOOKS looks in an average test, found from coarse to fine. trial->time, if set, is kept.
static lt_status find_look_interval(trial_search *self) {
  lt_trial *trial = self->trial;
  if (trial->time > 0) return LT_OK;
  trial->time = fabs(lt_quantile(&self->request->pair.h1, lt_tails_of(0.5)));
  for (int round = 0; round < MAX_ROUNDS; round++) {
    LT_TRY(simulate(self));
    double previous = trial->time;
    trial->time = rounded(mean_duration(self) / LOOKS, 2);
    if (trial->time > previous / 4) break;
  }
  return LT_OK;
}

// A risk is nearly proportional to the exponential of its bound, which makes this a Newton iteration.
static lt_status find_bounds(trial_search *self) {
  lt_bounds *bounds = &self->trial->bounds;
  if (!(bounds->accept < bounds->reject)) *bounds = lt_wald_bounds(self->request->risks);
  LT_TRY(find_look_interval(self));
  double tolerance = self->request->margin > 0 ? 0.01 : 0.08;
  for (int round = 0; round < MAX_ROUNDS; round++) {
    LT_TRY(simulate(self));
    double middle = (bounds->accept + bounds->reject) / 2;
    double producer = log(relative_risk(self, true, middle)), consumer = log(relative_risk(self, false, middle));
    bool holds = producer <= 0 && consumer <= 0;
    if (holds && (round >= 5 || fmin(producer, consumer) > -tolerance)) return LT_OK;
    // After a few rounds the bounds only widen, which must end.
    double least_move = round < 5 ? -1 : 0;
    bounds->reject = fmax(0.05, bounds->reject + fmax(least_move, producer + tolerance / 2));
    bounds->accept = fmin(-0.05, bounds->accept - fmax(least_move, consumer + tolerance / 2));
  }
  return LT_NO_CONVERGENCE;
}

static void summarize(const trial_search *self, lt_trial_summary *summary) {
  size_t runs = self->request->runs;
  double threshold = (self->trial->bounds.accept + self->trial->bounds.reject) / 2;
  estimate producer = risk_at(self, true, threshold), consumer = risk_at(self, false, threshold);
  summary->risks = (lt_risks){producer.risk, consumer.risk};
  summary->errors = (lt_risks){producer.error, consumer.error};
  for (int h = 0; h < 2; h++) {
    const lt_outcomes *outcomes = &self->under[h];
    double duration = lt_sum(outcomes->duration, runs) / (double)runs;
    summary->under[h] = (lt_trial_needs){lt_sum(outcomes->units, runs) / (double)runs, duration,
                                         gsl_stats_select(outcomes->duration, 1, runs, runs * 95 / 100)};
  }
}

lt_status lt_design_trial(lt_context *context, const lt_trial_request *request, lt_trial *trial,
                          lt_trial_summary *summary) {
  trial_search self = {.context = context, .request = request, .trial = trial};
  for (int h = 0; h < 2; h++) {
    LT_TRY(lt_outcomes_alloc(context, request->runs, &self.under[h]));
    self.weight[h] = lt_doubles(context, request->runs);
    if (!self.weight[h]) return LT_NO_MEMORY;
  }
  switch (trial->kind) {
  case LT_STOP_AT_FAILURE: LT_TRY(find_failures(&self)); break;
  case LT_STOP_AT_TIME: LT_TRY(find_time(&self)); break;
  case LT_SIDE_BY_SIDE: LT_TRY(find_bounds(&self)); break;
  default: LT_TRY(simulate(&self));
  }
  summarize(&self, summary);
  return LT_OK;
}
