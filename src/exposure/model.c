#include "exposure/model.h"

#include "distribution/derivatives.h"
#include "distribution/location_scale.h"

#include <math.h>

// Bounds are calibrated for data of at most MOST_SIMULATED_ROWS.
enum { SLOW_ROWS = 300, MOST_SIMULATED_ROWS = 1000 };

size_t lt_first_slope(const lt_exposure_model *model) { return model->frees_spread ? 2 : 1; }

static size_t slopes_of(const lt_exposure_model *model) {
  size_t count = 0;
  for (size_t j = 0; j < model->relation.terms; j++) count += !model->relation.term[j].known;
  return count;
}

static lt_status open_clock(lt_context *context, const lt_profile *profile, size_t slopes, lt_clock *clock) {
  *clock = lt_new_clock(profile, slopes, lt_doubles(context, lt_clock_doubles(profile, slopes)));
  return clock->totals ? LT_OK : LT_NO_MEMORY;
}

lt_status lt_open_exposure(lt_context *context, const lt_profile *profiles, const lt_profile *use,
                           lt_exposure_model *model) {
  for (size_t i = 0; i < model->count; i++)
    LT_TRY(open_clock(context, &profiles[i], slopes_of(model), &model->levels[i].clock));
  if (!use) return LT_OK;
  model->use = lt_alloc(context, 1, sizeof(lt_exposed_life));
  return model->use ? open_clock(context, use, 0, &model->use->clock) : LT_NO_MEMORY;
}

lt_location_scale lt_reference_life(const lt_exposure_model *model, const double *theta) {
  const lt_location_scale *fixed = &model->fixed;
  return lt_family_member(fixed->family, theta[0], model->frees_spread ? exp(theta[1]) : lt_spread(fixed),
                          fixed->location);
}

lt_relation lt_relation_with(const lt_exposure_model *model, const double *theta) {
  lt_relation relation = model->relation;
  lt_adopt_slopes(&relation, theta + lt_first_slope(model));
  return relation;
}

typedef enum { DENSITY, FAILED, SURVIVED } chance;

typedef struct {
  lt_location_scale life;
  const lt_clock *clock;
  size_t first_slope, order;
} level_terms;

// Computes the log density, log F or log S at the exposure up to t, with its derivatives. For the chain rule,
// multiplying the exposure by a factor is the same as dividing the life by that factor.
static void log_chance(const level_terms *self, chance kind, double t, lt_score *out) {
  size_t slopes = self->clock->slopes, first = self->first_slope;
  double exposure[LT_MAX_EXPOSURE], rate[LT_MAX_ORDER] = {1, 1}, terms[LT_MAX_TERMS] = {0};
  int variable[LT_MAX_ORDER] = {LT_BY_MU, LT_BY_LOG_SPREAD};
  lt_exposure_with_derivatives(self->clock, t, exposure);
  lt_jet jet = lt_log_likelihood_jet(&self->life, 0, kind == FAILED ? -INFINITY : exposure[0],
                                     kind == SURVIVED ? INFINITY : exposure[0]);
  // The density of a time is the density of its exposure times the present rate of ageing. So the Jacobian that the jet
  // includes for a constant factor is removed here, and the log rate is added.
  double by_factor = jet.gradient[LT_BY_LOG_FACTOR] + (kind == DENSITY),
         per_exposure = exposure[0] > 0 ? 1 / exposure[0] : 0;
  out->value = jet.value + (kind == DENSITY ? lt_log_rate(self->clock, t, terms) : 0);
  for (size_t i = 0; i < self->order; i++) {
    if (i >= first) {
      variable[i] = LT_BY_LOG_FACTOR;
      rate[i] = -exposure[1 + i - first] * per_exposure;
    }
    out->gradient[i] = i < first ? jet.gradient[variable[i]] : by_factor * rate[i] - terms[i - first];
    for (size_t j = 0; j <= i; j++) {
      double bend =
          j < first ? 0 : rate[i] * rate[j] - exposure[1 + slopes * (1 + i - first) + j - first] * per_exposure;
      out->information[i][j] = -rate[i] * rate[j] * jet.hessian[variable[i]][variable[j]] - by_factor * bend;
    }
  }
}

// Replaces `larger` by ln(e^larger - e^smaller), derivatives included.
static void subtract(size_t order, lt_score *larger, const lt_score *smaller) {
  if (isinf(smaller->value)) return;
  double odds = 1 / expm1(larger->value - smaller->value), gap[LT_MAX_ORDER];
  larger->value += lt_log1mexp(smaller->value - larger->value);
  for (size_t i = 0; i < order; i++) {
    gap[i] = larger->gradient[i] - smaller->gradient[i];
    larger->gradient[i] += odds * gap[i];
    for (size_t j = 0; j <= i; j++)
      larger->information[i][j] +=
          odds * (larger->information[i][j] - smaller->information[i][j] + (1 + odds) * gap[i] * gap[j]);
  }
}

// Computes one row's log likelihood. An interval uses F(to) - F(from) or S(from) - S(to), whichever keeps more digits.
static void log_span(const level_terms *self, lt_time_span span, lt_score *out) {
  lt_score other;
  log_chance(self,
             span.from == span.to ? DENSITY
             : isinf(span.to)     ? SURVIVED
                                  : FAILED,
             isinf(span.to) ? span.from : span.to, out);
  if (span.from == span.to || isinf(span.to) || span.from <= 0) return;
  bool is_late = out->value > -M_LN2;
  if (is_late) log_chance(self, SURVIVED, span.from, out);
  log_chance(self, is_late ? SURVIVED : FAILED, is_late ? span.to : span.from, &other);
  subtract(self->order, out, &other);
}

static void add(size_t order, double weight, const lt_score *term, lt_score *sum) {
  sum->value += weight * term->value;
  for (size_t i = 0; i < order; i++) {
    sum->gradient[i] += weight * term->gradient[i];
    for (size_t j = 0; j <= i; j++) sum->information[i][j] += weight * term->information[i][j];
  }
}

static void score_at(const void *data, const double *theta, lt_score *score) {
  const lt_exposure_model *model = data;
  lt_relation relation = lt_relation_with(model, theta);
  level_terms self = {lt_reference_life(model, theta), NULL, lt_first_slope(model),
                      lt_first_slope(model) + slopes_of(model)};
  lt_score term;
  *score = (lt_score){.value = lt_has_usable_spread(&self.life) ? 0 : -INFINITY};
  for (lt_exposed_level *level = model->levels; level < model->levels + model->count; level++) {
    lt_set_clock(&level->clock, &relation);
    self.clock = &level->clock;
    for (size_t row = 0; row < lt_rows(level->data) && isfinite(score->value); row++) {
      log_span(&self, lt_row_span(level->data, row), &term);
      add(self.order, level->data->count[row], &term, score);
      if (lt_row_entry(level->data, row) == 0) continue;
      log_chance(&self, SURVIVED, lt_row_entry(level->data, row), &term);
      add(self.order, -level->data->count[row], &term, score);
    }
  }
  if (!isfinite(score->value + score->information[self.order - 1][self.order - 1])) score->value = -INFINITY;
}

static lt_life life_by(const lt_exposure_model *model, const double *theta, lt_exposed_life *parts) {
  lt_location_scale reference = lt_reference_life(model, theta);
  lt_relation relation = lt_relation_with(model, theta);
  if (!parts) return lt_life_of(&reference);
  parts->base = lt_life_of(&reference);
  lt_set_clock(&parts->clock, &relation);
  return lt_life_under(parts);
}

lt_life lt_level_life(const lt_exposure_model *model, size_t level, const double *theta, lt_exposed_life *parts) {
  parts->clock = model->levels[level].clock;
  return life_by(model, theta, parts);
}

lt_life lt_life_at_use(const lt_exposure_model *model, const double *theta) {
  return life_by(model, theta, model->use);
}

static lt_life life(void *self, const double *theta) { return lt_life_at_use(self, theta); }

static double log_factor(void *data, const lt_target *target, const double *theta) {
  const lt_exposure_model *model = data;
  lt_relation relation = lt_relation_with(model, theta);
  if (model->use) lt_set_clock(&model->use->clock, &relation);
  return -lt_log_life_ratio(&relation, target->weight) - (model->use ? log(lt_mean_rate(&model->use->clock)) : 0);
}

// Makes a copy of the model into a replica, with samples and clocks of its own.
static lt_status open_replica(lt_context *context, lt_exposure_model *copy) {
  const lt_exposed_level *originals = copy->levels;
  copy->levels = lt_alloc(context, copy->count, sizeof(lt_exposed_level));
  copy->replicas = lt_alloc(context, copy->count, sizeof(lt_replica));
  lt_profile *profiles = lt_alloc(context, copy->count, sizeof(lt_profile));
  if (!copy->levels || !copy->replicas || !profiles) return LT_NO_MEMORY;
  for (size_t i = 0; i < copy->count; i++) {
    LT_TRY(lt_open_replica(context, &copy->schemes[i], &copy->replicas[i]));
    copy->levels[i].data = &copy->replicas[i].data;
    profiles[i] = originals[i].clock.profile;
  }
  return lt_open_exposure(context, profiles, copy->use ? &copy->use->clock.profile : NULL, copy);
}

static lt_status open_replicas(lt_context *context, const lt_model *model, lt_random *random, lt_model *replicas,
                               size_t count) {
  const lt_exposure_model *original = model->self;
  if (model->rows > MOST_SIMULATED_ROWS) return LT_TOO_LARGE;
  lt_exposure_model *copies = lt_alloc(context, count, sizeof(lt_exposure_model));
  lt_scheme *schemes = lt_alloc(context, original->count, sizeof(lt_scheme));
  if (!copies || !schemes) return LT_NO_MEMORY;
  for (size_t i = 0; i < original->count; i++) {
    lt_family_model plain = lt_plain_model(original->fixed.family, original->levels[i].data);
    LT_TRY(lt_find_scheme(context, &plain, random, &schemes[i]));
  }
  for (size_t i = 0; i < count; i++) {
    copies[i] = *original;
    copies[i].schemes = schemes;
    LT_TRY(open_replica(context, &copies[i]));
    replicas[i].objective.model = replicas[i].self = &copies[i];
  }
  return LT_OK;
}

static void simulate(void *replica, const double *theta, lt_random *random) {
  lt_exposure_model *model = replica;
  for (size_t i = 0; i < model->count; i++) {
    lt_exposed_life parts;
    lt_life truth = lt_level_life(model, i, theta, &parts);
    lt_draw_replica_of(&model->schemes[i], &truth, random, &model->replicas[i]);
  }
}

static size_t rows_of(const lt_exposure_model *model) {
  size_t rows = 0;
  for (size_t i = 0; i < model->count; i++) rows += lt_rows(model->levels[i].data);
  return rows;
}

lt_objective lt_exposure_objective(const lt_exposure_model *model) {
  return (lt_objective){lt_first_slope(model) + slopes_of(model), score_at, model, rows_of(model) >= SLOW_ROWS, 0};
}

lt_model lt_model_of_exposure(lt_exposure_model *model) {
  static const char *const names[] = {"factor", NULL};
  static const lt_model_type type = {life, names, log_factor, open_replicas, .simulate = simulate};
  lt_objective objective = lt_exposure_objective(model);
  double failed = 0;
  for (size_t i = 0; i < model->count; i++) failed += lt_failed(model->levels[i].data);
  return (lt_model){&type,
                    model,
                    objective,
                    objective.order,
                    lt_general_scales(!model->fixed.family->logarithmic),
                    rows_of(model),
                    .sample_size = 2 * failed / (double)objective.order};
}
