#include "degradation/model.h"

#include "degradation/saturating.h"
#include "solve/safeguarded.h"

#include <string.h>

// A spread of zero is always a stationary point, also where it is a minimum. So a refit starts at least this many
// standard deviations of a reading's error away from zero, and starts further away if that fails.
static const double NUDGES[] = {0.15, 1};

static lt_life life(void *data, const double *theta) {
  lt_degradation *self = data;
  double all[LT_MAX_ORDER];
  lt_all_parameters(&self->study, theta, all);
  self->crossing = lt_crossing_of(&self->study, all);
  return lt_crossing_life(&self->crossing);
}

static double effect(void *data, const lt_target *target, const double *theta) {
  const lt_study *study = &((const lt_degradation *)data)->study;
  double all[LT_MAX_ORDER];
  lt_all_parameters(study, theta, all);
  lt_effects at = lt_effects_at(study, all, study->stresses);
  switch ((int)target->argument) {
  case LT_MEAN_RATE: return at.rate;
  case LT_MEAN_LEVEL: return at.level + target->weight[0] * at.rate;
  case LT_SD_OF_RATE: return log(fabs(at.rate_spread));
  case LT_EFFECT_NOISE: return log(at.noise);
  default: break;
  }
  // The first weight is the u at which the level of a line is meant.
  double shared = at.shared_spread + target->weight[0] * at.rate_spread;
  if ((int)target->argument == LT_SD_OF_LEVEL) return log(hypot(shared, at.level_spread));
  return asinh(copysign(1, at.rate_spread) * shared / fabs(at.level_spread));
}

static void simulate(void *data, const double *theta, lt_random *random) {
  lt_degradation *self = data;
  double all[LT_MAX_ORDER];
  lt_all_parameters(&self->study, theta, all);
  lt_forget_steps(self);
  for (size_t i = 0; i < self->groups; i++) {
    lt_effects effects =
        lt_effects_at(&self->study, all, self->lines ? self->lines[i].stress : self->increments[i].stress);
    if (self->lines)
      lt_simulate_lines(&self->lines[i], &effects, random);
    else
      lt_simulate_increments(self->study.kind, &self->increments[i], &effects, random);
  }
}

// Resampling saturating paths themselves would take minutes. Their replicas are their tangents at each unit's most
// likely effects, whose signed root has nearly the same distribution.
static lt_status with_tangents(lt_context *context, const double *theta, lt_degradation *self) {
  double all[LT_MAX_ORDER];
  lt_all_parameters(&self->study, theta, all);
  self->groups = self->study.units;
  self->lines = lt_alloc(context, self->groups, sizeof(lt_line_group));
  if (!self->lines) return LT_NO_MEMORY;
  for (size_t unit = 0; unit < self->groups; unit++) {
    lt_effects effects = lt_effects_at(&self->study, all, self->study.stress_of[unit]);
    self->lines[unit] = lt_tangent_line(&self->study, unit, &effects, self->modes + 2 * unit);
  }
  return LT_OK;
}

static void *copy_of(lt_context *context, const void *source, size_t count, size_t size) {
  void *copy = source ? lt_alloc(context, count, size) : NULL;
  return copy ? memcpy(copy, source, count * size) : NULL;
}

static lt_status open_replicas(lt_context *context, const lt_model *model, lt_random *random, lt_model *replicas,
                               size_t count) {
  (void)random;
  lt_degradation source = *(const lt_degradation *)model->self;
  if (source.study.kind == LT_SATURATING) LT_TRY(with_tangents(context, model->solution.estimate.theta, &source));
  for (size_t i = 0; i < count; i++) {
    lt_degradation *self = copy_of(context, &source, 1, sizeof source);
    if (!self) return LT_NO_MEMORY;
    self->lines = copy_of(context, source.lines, source.groups, sizeof(lt_line_group));
    self->increments = copy_of(context, source.increments, source.groups, sizeof(lt_increment_group));
    self->steps = lt_doubles(context, LT_MAX_ORDER);
    if (!self->steps || !(self->lines || self->increments)) return LT_NO_MEMORY;
    self->is_replica = true;
    replicas[i].self = self;
    replicas[i].objective = lt_degradation_objective(self);
    replicas[i].root_behaviour = LT_ROOT_IS_STEADY;
  }
  return LT_OK;
}

static void nudge(const lt_study *study, double share, double *theta) {
  double all[LT_MAX_ORDER];
  lt_all_parameters(study, theta, all);
  double least = share * exp(all[LT_NOISE]);
  if (fabs(all[LT_RATE_SPREAD]) < least) all[LT_RATE_SPREAD] = copysign(least, all[LT_RATE_SPREAD]);
  if (fabs(all[LT_LEVEL_SPREAD]) < least) all[LT_LEVEL_SPREAD] = least;
  lt_theta_of(study, all, theta);
}

// The constrained solver takes its scales from a covariance. Away from a maximum, the curvatures alone must serve.
static void find_scales(const lt_objective *objective, const double *theta, lt_covariance *scales) {
  lt_score score;
  objective->score(objective->model, theta, &score);
  *scales = (lt_covariance){.order = objective->order};
  for (size_t i = 0; i < objective->order; i++) {
    scales->of[i][i] = isfinite(score.value) ? 1 / fmax(1, fabs(score.information[i][i])) : 1;
    scales->step[i] = 1e-3 * sqrt(scales->of[i][i]);
  }
}

static const char *const TARGETS[] = {"effect", NULL};
static const lt_model_type WITHOUT_REFIT = {.life = life, .target_names = TARGETS, .value = effect};

// This is the engine's general solver, from a start that is kept away from zero spreads.
static lt_status refit(const lt_context *context, void *data, const lt_held_target *held, lt_maximum *found) {
  lt_degradation *self = data;
  lt_model plain = {.type = &WITHOUT_REFIT,
                    .self = self,
                    .objective = lt_degradation_objective(self),
                    .parameters = lt_free_parameters(&self->study),
                    .scales = lt_general_scales(false),
                    .is_replica = self->is_replica};
  // The estimate itself has been found by lt_estimate_degradation(), and is the start.
  if (!held && !self->is_replica) {
    double all[LT_MAX_ORDER];
    lt_all_parameters(&self->study, found->theta, all);
    found->log_likelihood = lt_degradation_log_likelihood(self, all);
    return LT_OK;
  }
  lt_maximum start = *found;
  lt_status status = LT_NO_CONVERGENCE;
  found->log_likelihood = -INFINITY;
  if (held && lt_find_covariance(&plain.objective, start.theta, &plain.solution.covariance) != LT_OK)
    find_scales(&plain.objective, start.theta, &plain.solution.covariance);
  for (size_t i = 0; i < sizeof NUDGES / sizeof NUDGES[0] && status != LT_OK && !lt_is_fatal(status); i++) {
    lt_maximum trial = start;
    nudge(&self->study, NUDGES[i], trial.theta);
    status = lt_refit(context, &plain, held, &trial);
    if (status == LT_OK || trial.log_likelihood > found->log_likelihood) *found = trial;
  }
  return status;
}

// What the life rests on: the units if each has effects of its own, and otherwise the readings or their increments.
static double independent_observations(const lt_study *study) {
  size_t rows = study->first_row[study->units];
  if (study->kind == LT_DESTRUCTIVE) return (double)rows;
  return (double)(lt_is_process(study->kind) ? rows - study->units : study->units);
}

lt_status lt_open_degradation(lt_context *context, const lt_study *study, lt_model *model) {
  static const lt_model_type type = {.life = life,
                                     .target_names = TARGETS,
                                     .value = effect,
                                     .open_replicas = open_replicas,
                                     .simulate = simulate,
                                     .refit = refit};
  lt_degradation *self = lt_alloc(context, 1, sizeof *self);
  if (!self) return LT_NO_MEMORY;
  LT_TRY(lt_summarise_study(context, study, self));
  *model = (lt_model){.type = &type,
                      .self = self,
                      .objective = lt_degradation_objective(self),
                      .parameters = lt_free_parameters(study),
                      .scales = lt_general_scales(false),
                      .rows = study->first_row[study->units],
                      .sample_size = independent_observations(study) / (double)(study->terms + 1)};
  return LT_OK;
}
