#include "field/modes.h"

#include "distribution/compound.h"
#include "field/mode_terms.h"
#include "fit/scheme.h"
#include "numeric/integrate.h"

#include <string.h>

// Bounds are calibrated for data of at most MOST_SIMULATED_ROWS.
enum { SLOW_ROWS = 500, MOST_SIMULATED_ROWS = 1000 };
// A simulated sample uses only one in this many of the quadrature nodes, which still gives about six digits.
enum { REPLICA_STRIDE = 3 };

typedef struct {
  size_t count, order, part;
  lt_mode *each;
  lt_life *lives;       // each mode's life, as a part of the series system
  lt_mode_terms *terms; // scratch for each mode
  lt_compound series;
  lt_unit_rule rule;
  const lt_scheme *scheme; // this and `replica` are NULL unless the data are a simulated sample
  lt_replica *replica;
} modes;

// Sets each mode's estimate. It gives false if one of them is no usable life.
static bool set_parameters(const modes *self, const double *theta) {
  bool is_usable = true;
  for (lt_mode *own = self->each; own < self->each + self->count; own++) {
    own->estimate = lt_estimate_at(&own->likelihood, theta + own->first);
    is_usable &= lt_has_usable_spread(&own->estimate.life);
  }
  return is_usable;
}

// Adds a block of times to the score, and empties it.
static void add_block(const lt_mode *own, lt_mode_times *times, bool is_survival, lt_mode_terms *terms,
                      lt_score *score) {
  if (times->count == 0) return;
  lt_find_mode_terms(own, times, is_survival, terms);
  lt_add_mode_terms(own, times, terms, score);
  score->value += lt_dot(times->weight, terms->own.value, times->count);
  times->count = 0;
}

static void append(lt_mode_times *times, size_t row, double time, double weight) {
  times->row[times->count] = row;
  times->time[times->count] = time;
  times->weight[times->count++] = weight;
}

// Adds one mode's part of the exact failures, the survivors and the entry ages. For this mode, a unit that failed by
// another one is a survivor. A unit that entered late is divided by its chance of surviving to its entry.
static void add_known_times(const modes *self, size_t k, lt_score *score) {
  const lt_mode *own = &self->each[k];
  const lt_data *data = own->model.data;
  lt_mode_times failures, survivors;
  failures.count = survivors.count = 0;
  for (size_t row = 0; row < lt_rows(data); row++) {
    bool is_own = row < data->exact && (size_t)data->optional[LT_MODE][row] == k + 1;
    if (row < lt_first_interval(data) && (is_own || data->time[row] != 0))
      append(is_own ? &failures : &survivors, row, data->time[row], data->count[row]);
    if (lt_row_entry(data, row) > 0) append(&survivors, row, lt_row_entry(data, row), -data->count[row]);
    if (failures.count == LT_BLOCK) add_block(own, &failures, false, self->terms, score);
    if (survivors.count + 2 > LT_BLOCK) add_block(own, &survivors, true, self->terms, score);
  }
  add_block(own, &failures, false, self->terms, score);
  add_block(own, &survivors, true, self->terms, score);
}

// Spreads the nodes of a quadrature over an interval, evenly in the failing mode's own probability, and gives ln of the
// probability of the interval under that mode alone.
static double place_nodes(const modes *self, const lt_mode *cause, size_t row, lt_mode_times *nodes) {
  lt_life life = lt_row_life(&cause->model, &cause->estimate, row);
  lt_time_span span = lt_row_span(cause->model.data, row);
  lt_tails from = lt_log_tails(&life, span.from), to = lt_log_tails(&life, span.to);
  bool is_late = from.log_lower > -M_LN2; // the smaller tail keeps the digits
  double log_chance = lt_log_between(from, to), chance = exp(log_chance),
         outer = exp(is_late ? to.log_upper : from.log_lower);
  int stride = self->replica ? REPLICA_STRIDE : 1;
  nodes->count = 0;
  for (int node = (LT_RULE_NODES / 2) % stride; node < LT_RULE_NODES && chance > 0; node += stride) {
    lt_tails p = lt_tails_of(outer + chance * self->rule.node[node]);
    double time = lt_quantile(&life, is_late ? lt_tails_swapped(p) : p);
    if (time > lt_support_start(&life) && isfinite(time)) append(nodes, row, time, stride * self->rule.weight[node]);
  }
  return log_chance;
}

// Multiplies each node's weight by the reliability of the other modes at that time. The weights are then proportional
// to the chance that the failure came at each node, and are scaled to add up to `sum`. Returns the logarithm of their
// total before scaling.
static double weigh_nodes(const modes *self, size_t cause, double sum, lt_mode_times *nodes) {
  double others[LT_RULE_NODES] = {0};
  for (size_t k = 0; k < self->count; k++) {
    lt_find_mode_terms(&self->each[k], nodes, k != cause, &self->terms[k]);
    if (k != cause) lt_add_scaled(others, self->terms[k].own.value, 1, nodes->count);
  }
  double top = lt_range(others, nodes->count).most;
  for (size_t i = 0; i < nodes->count; i++) others[i] = fmax(-700, others[i] - top);
  lt_exp_each(others, others, nodes->count);
  double total = lt_dot(others, nodes->weight, nodes->count);
  for (size_t i = 0; i < nodes->count; i++) nodes->weight[i] *= others[i] * sum / total;
  return top + log(total);
}

// By Louis's identity, the score of an interval is the mean of the scores at the times within it, and its information
// is their mean information less the variance of those scores.
static void add_interval(const modes *self, size_t row, lt_score *score) {
  const lt_data *data = self->each->model.data;
  size_t cause = (size_t)data->optional[LT_MODE][row] - 1;
  lt_mode_times nodes;
  double units = data->count[row], log_chance = place_nodes(self, &self->each[cause], row, &nodes);
  score->value += nodes.count ? units * (log_chance + weigh_nodes(self, cause, units, &nodes)) : -INFINITY;
  double deviations[LT_MAX_ORDER][LT_RULE_NODES], weighted[LT_RULE_NODES];
  for (size_t k = 0; k < self->count && nodes.count; k++) {
    const lt_mode *own = &self->each[k];
    lt_add_mode_terms(own, &nodes, &self->terms[k], score);
    for (size_t i = own->first; i < own->first + own->order; i++) {
      lt_mode_slopes(own, &nodes, &self->terms[k], i - own->first, deviations[i]);
      double mean = lt_dot(nodes.weight, deviations[i], nodes.count) / units;
      for (size_t node = 0; node < nodes.count; node++) {
        deviations[i][node] -= mean;
        weighted[node] = nodes.weight[node] * deviations[i][node];
      }
      for (size_t j = 0; j <= i; j++) score->information[i][j] -= lt_dot(weighted, deviations[j], nodes.count);
    }
  }
}

static void score_at(const void *state, const double *theta, lt_score *score) {
  const modes *self = state;
  const lt_data *data = self->each->model.data;
  *score = (lt_score){.value = set_parameters(self, theta) ? 0 : -INFINITY};
  for (size_t k = 0; k < self->count && isfinite(score->value); k++) add_known_times(self, k, score);
  for (size_t row = lt_first_interval(data); row < lt_rows(data) && isfinite(score->value); row++)
    add_interval(self, row, score);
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
  const lt_mode *originals = self->each;
  self->each = lt_alloc(context, self->count, sizeof(lt_mode));
  self->lives = lt_alloc(context, self->count, sizeof(lt_life));
  self->terms = lt_alloc(context, self->count, sizeof(lt_mode_terms));
  if (!self->each || !self->lives || !self->terms) return LT_NO_MEMORY;
  self->series = (lt_compound){.count = self->count, .lives = self->lives};
  for (size_t k = 0; k < self->count && originals; k++) {
    lt_mode *own = &self->each[k];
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
    lt_mode *own = &self->each[k];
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
