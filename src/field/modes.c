#include "field/modes.h"

#include "distribution/compound.h"
#include "fit/likelihood.h"
#include "fit/scheme.h"
#include "numeric/integrate.h"

#include <string.h>

// Bounds are calibrated for data of at most MOST_SIMULATED_ROWS.
enum { SLOW_ROWS = 200, MOST_SIMULATED_ROWS = 1000 };
// Nodes of the quadrature whose weight is below this add nothing that a double could hold.
static const double LEAST_WEIGHT = 1e-13;

typedef struct {
  lt_family_model model;
  lt_likelihood likelihood;
  size_t first, order;  // its place in theta
  lt_estimate estimate; // at the latest theta
} mode;

typedef struct {
  size_t count, order, part;
  mode *each;
  lt_life *lives; // of the modes, as parts of the series
  lt_compound series;
  lt_unit_rule rule;
  const lt_scheme *scheme; // these two are NULL unless this is a replica
  lt_replica *replica;
} modes;

// Sets each mode's estimate. It gives false if one of them is no usable life.
static bool set_parameters(const modes *self, const double *theta) {
  bool is_usable = true;
  for (mode *own = self->each; own < self->each + self->count; own++) {
    own->estimate = lt_estimate_at(&own->likelihood, theta + own->first);
    is_usable &= lt_has_usable_spread(&own->estimate.life);
  }
  return is_usable;
}

static void clear(lt_score *score, size_t order) {
  score->value = 0;
  for (size_t i = 0; i < order; i++) {
    score->gradient[i] = 0;
    memset(score->information[i], 0, (i + 1) * sizeof(double));
  }
}

// Adds the log likelihood that a row's unit survived every mode up to a time, and then failed by the mode numbered
// `cause` from 1. A cause of 0 is a unit that did not fail.
static void add_time(const modes *self, size_t row, double time, size_t cause, double weight, lt_score *score) {
  for (size_t k = 0; k < self->count; k++) {
    const mode *own = &self->each[k];
    lt_score part;
    clear(&part, own->order);
    lt_add_span(&own->likelihood, &own->estimate, row, (lt_time_span){time, k + 1 == cause ? time : INFINITY}, weight,
                &part);
    score->value += part.value;
    for (size_t i = 0; i < own->order; i++) {
      score->gradient[own->first + i] += part.gradient[i];
      for (size_t j = 0; j <= i; j++) score->information[own->first + i][own->first + j] += part.information[i][j];
    }
  }
}

// The tails at a share of the way from one probability to another, computed in the smaller tail.
static lt_tails tails_between(lt_tails from, lt_tails to, double log_chance, double share) {
  if (to.log_lower > -M_LN2)
    return lt_tails_of_log_upper(fmin(0, lt_log_add(to.log_upper, log_chance + log1p(-share))));
  return lt_tails_swapped(lt_tails_of_log_upper(lt_log_add(from.log_lower, log_chance + log(share))));
}

// Sums the integrand of an interval over the nodes of a quadrature in the failing mode's own probability. `sum` gets
// the integral, and the integrals of the gradient and of the information less the gradient's square. All are relative
// to the factor whose logarithm is returned.
static double integrate_interval(const modes *self, size_t row, size_t cause, lt_score *sum) {
  const mode *own = &self->each[cause - 1];
  lt_life life = lt_row_life(&own->model, &own->estimate, row);
  lt_time_span span = lt_row_span(own->model.data, row);
  lt_tails from = lt_log_tails(&life, span.from), to = lt_log_tails(&life, span.to);
  double log_chance = lt_log_between(from, to), log_first = NAN;
  clear(sum, self->order);
  for (int node = 0; node < LT_RULE_NODES && isfinite(log_chance); node++) {
    if (self->rule.weight[node] < LEAST_WEIGHT) continue;
    double time = lt_quantile(&life, tails_between(from, to, log_chance, self->rule.node[node]));
    lt_score here;
    clear(&here, self->order);
    add_time(self, row, time, cause, 1, &here);
    double log_others = here.value - lt_log_pdf(&life, time);
    if (!isfinite(log_others)) continue;
    if (isnan(log_first)) log_first = log_others; // the others' reliability only falls from here
    double weight = self->rule.weight[node] * exp(log_others - log_first);
    sum->value += weight;
    for (size_t i = 0; i < self->order && weight > 0; i++) {
      sum->gradient[i] += weight * here.gradient[i];
      for (size_t j = 0; j <= i; j++)
        sum->information[i][j] += weight * (here.information[i][j] - here.gradient[i] * here.gradient[j]);
    }
  }
  return log_chance + log_first;
}

// By Louis's identity, the score of an interval is the mean of the scores at the times within it, and its information
// is their mean information less the variance of those scores.
static void add_interval(const modes *self, size_t row, size_t cause, double weight, lt_score *score) {
  lt_score sum;
  double log_factor = integrate_interval(self, row, cause, &sum);
  score->value += weight * (log_factor + log(sum.value));
  for (size_t i = 0; i < self->order; i++) {
    sum.gradient[i] /= sum.value;
    score->gradient[i] += weight * sum.gradient[i];
    for (size_t j = 0; j <= i; j++)
      score->information[i][j] += weight * (sum.information[i][j] / sum.value + sum.gradient[i] * sum.gradient[j]);
  }
}

static void score_at(const void *state, const double *theta, lt_score *score) {
  const modes *self = state;
  const lt_data *data = self->each->model.data;
  clear(score, self->order);
  if (!set_parameters(self, theta)) score->value = -INFINITY;
  for (size_t row = 0; row < lt_rows(data) && isfinite(score->value); row++) {
    size_t cause = (size_t)data->optional[LT_MODE][row];
    if (row >= lt_first_interval(data))
      add_interval(self, row, cause, data->count[row], score);
    else
      add_time(self, row, data->time[row], row < data->exact ? cause : 0, data->count[row], score);
    if (lt_row_entry(data, row) > 0) add_time(self, row, lt_row_entry(data, row), 0, -data->count[row], score);
  }
  for (size_t i = 0; i < self->order; i++)
    if (!isfinite(score->value + score->information[i][i])) score->value = -INFINITY;
}

static lt_life life(void *state, const double *theta) {
  modes *self = state;
  set_parameters(self, theta);
  for (size_t k = 0; k < self->count; k++) self->lives[k] = lt_life_of(&self->each[k].estimate.life);
  return self->part ? self->lives[self->part - 1] : lt_series_of(&self->series);
}

static double weighted_slopes(void *state, const lt_target *target, const double *theta) {
  const modes *self = state;
  lt_target own = *target;
  own.kind = LT_OF_WEIGHTED_SLOPES;
  set_parameters(self, theta);
  return self->part ? lt_family_value(&own, &self->each[self->part - 1].estimate) : NAN;
}

// Gives the state its own copies of the family models. Those of a replica read the replica's rows.
static lt_status open_state(lt_context *context, modes *self, const lt_family_model *rows) {
  const mode *originals = self->each;
  self->each = lt_alloc(context, self->count, sizeof(mode));
  self->lives = lt_alloc(context, self->count, sizeof(lt_life));
  if (!self->each || !self->lives) return LT_NO_MEMORY;
  self->series = (lt_compound){.count = self->count, .lives = self->lives};
  for (size_t k = 0; k < self->count && originals; k++) {
    mode *own = &self->each[k];
    *own = originals[k];
    own->likelihood.model = &own->model;
    own->model.data = rows->data;
    own->model.offset = rows->offset;
    memcpy(own->model.x, rows->x, sizeof rows->x);
  }
  return LT_OK;
}

static lt_status open_replicas(lt_context *context, const lt_model *model, lt_random *random, lt_model *replicas,
                               size_t count) {
  const modes *original = model->self;
  if (model->rows > MOST_SIMULATED_ROWS) return LT_TOO_LARGE;
  modes *copies = lt_alloc(context, count, sizeof(modes));
  lt_replica *samples = lt_alloc(context, count, sizeof(lt_replica));
  lt_scheme *scheme = lt_alloc(context, 1, sizeof(lt_scheme));
  if (!copies || !samples || !scheme) return LT_NO_MEMORY;
  LT_TRY(lt_find_scheme(context, &original->each->model, random, scheme));
  for (size_t i = 0; i < count; i++) {
    copies[i] = *original;
    copies[i].scheme = scheme;
    copies[i].replica = &samples[i];
    LT_TRY(lt_open_replica(context, scheme, &samples[i]));
    LT_TRY(open_state(context, &copies[i], &samples[i].fitter.model));
    replicas[i].objective.model = replicas[i].self = &copies[i];
  }
  return LT_OK;
}

static lt_life life_of_row(const void *state, size_t row) {
  const modes *self = state;
  for (size_t k = 0; k < self->count; k++)
    self->lives[k] = lt_row_life(&self->scheme->model, &self->each[k].estimate, row);
  return lt_series_of(&self->series);
}

// Each mode causes a failure in proportion to its hazard at that time.
static double draw_mode(const void *state, double time, lt_random *random) {
  const modes *self = state;
  lt_life whole = lt_series_of(&self->series);
  double left = lt_uniform(random) * lt_hazard(&whole, time);
  size_t cause = 1;
  for (; cause < self->count; cause++) {
    left -= lt_hazard(&self->lives[cause - 1], time);
    if (left < 0) break;
  }
  return (double)cause;
}

static void simulate(void *state, const double *theta, lt_random *random) {
  const modes *self = state;
  set_parameters(self, theta);
  lt_draw_replica(self->scheme, &(lt_truth){life_of_row, draw_mode, self}, random, self->replica);
}

lt_status lt_open_modes(lt_context *context, const lt_family_model *each, size_t count, size_t part, lt_model *model) {
  static const char *const names[] = {"weighted_slopes", NULL};
  static const lt_model_type type = {life, names, weighted_slopes, open_replicas, .simulate = simulate};
  modes *self = lt_alloc(context, 1, sizeof(modes));
  if (!self) return LT_NO_MEMORY;
  *self = (modes){.count = count, .part = part, .rule = lt_tanh_sinh_rule()};
  LT_TRY(open_state(context, self, NULL));
  bool may_be_negative = false;
  for (size_t k = 0; k < count; k++) {
    mode *own = &self->each[k];
    own->model = each[k];
    own->likelihood = lt_likelihood_of(&own->model, false);
    own->first = self->order;
    self->order += own->order = lt_objective_of(&own->likelihood).order;
    may_be_negative |= !each[k].family->logarithmic;
  }
  if (self->order > LT_MAX_ORDER) return LT_TOO_LARGE;
  size_t rows = lt_rows(each->data);
  *model = (lt_model){&type,
                      self,
                      {self->order, score_at, self, rows >= SLOW_ROWS, 0},
                      self->order,
                      part ? lt_family_scales(each[part - 1].family) : lt_general_scales(may_be_negative),
                      rows,
                      .sample_size = 2 * lt_failed(each->data) / (double)self->order};
  return LT_OK;
}
