#include "degradation/likelihood.h"

#include "degradation/differences.h"
#include "degradation/saturating.h"

static const double FIRST_STEP = 1e-4;
enum { MANY_GROUPS = 2000 };

void lt_forget_steps(const lt_degradation *self) {
  for (size_t i = 0; i < LT_MAX_ORDER; i++) self->steps[i] = FIRST_STEP;
}

lt_status lt_summarise_study(lt_context *context, const lt_study *study, lt_degradation *self) {
  *self = (lt_degradation){.study = *study, .steps = lt_doubles(context, LT_MAX_ORDER)};
  if (!self->steps) return LT_NO_MEMORY;
  lt_forget_steps(self);
  if (study->kind == LT_SATURATING) {
    self->modes = lt_zeros(context, 2 * study->units);
    return self->modes ? LT_OK : LT_NO_MEMORY;
  }
  if (lt_is_process(study->kind)) {
    self->increments = lt_alloc(context, study->first_row[study->units], sizeof(lt_increment_group));
    if (!self->increments) return LT_NO_MEMORY;
    self->groups = lt_group_increments(study, self->increments);
    return LT_OK;
  }
  self->lines = lt_alloc(context, study->units, sizeof(lt_line_group));
  if (!self->lines) return LT_NO_MEMORY;
  self->groups = lt_group_lines(study, self->lines);
  return LT_OK;
}

static size_t stress_of_part(const lt_degradation *self, size_t part) {
  if (self->lines) return self->lines[part].stress;
  return self->increments ? self->increments[part].stress : self->study.stress_of[part];
}

// The sum is compensated (Kahan), since differences of it need all its digits.
double lt_degradation_log_likelihood(const lt_degradation *self, const double *all) {
  const lt_study *study = &self->study;
  size_t parts = self->lines || self->increments ? self->groups : study->units;
  lt_effects effects = {0};
  double sum = 0, lost = 0;
  for (size_t i = 0; i < parts; i++) {
    size_t stress = stress_of_part(self, i);
    if (i == 0 || stress != stress_of_part(self, i - 1)) effects = lt_effects_at(study, all, stress);
    double term = self->lines        ? lt_lines_log_likelihood(&self->lines[i], &effects, 2 * all[LT_NOISE])
                  : self->increments ? lt_increments_log_likelihood(study->kind, &self->increments[i], &effects)
                                     : lt_saturating_log_likelihood(study, i, &effects, self->modes + 2 * i);
    double next = sum + (term - lost);
    lost = (next - sum) - (term - lost);
    sum = next;
  }
  return isfinite(sum) ? sum : -INFINITY;
}

static double value_at_theta(const void *data, const double *theta) {
  const lt_degradation *self = data;
  double all[LT_MAX_ORDER];
  lt_all_parameters(&self->study, theta, all);
  return lt_degradation_log_likelihood(self, all);
}

static void score(const void *model, const double *theta, lt_score *found) {
  const lt_degradation *self = model;
  lt_score_by_differences(&(lt_quantity){value_at_theta, self}, lt_free_parameters(&self->study), theta, self->steps,
                          found);
}

lt_objective lt_degradation_objective(const lt_degradation *self) {
  bool is_slow = !(self->lines || self->increments) || self->groups > MANY_GROUPS;
  return (lt_objective){lt_free_parameters(&self->study), score, self, is_slow, 0};
}

// A process starts from the mean first reading, at the mean age at which those readings were taken.
static void start_at_first_readings(const lt_study *study, const double *all, lt_crossing *crossing) {
  double wanted = lt_stress_shift(study, all, study->stresses), units = (double)study->units;
  crossing->effects.level = 0;
  for (size_t unit = 0; unit < study->units; unit++) {
    size_t row = study->first_row[unit];
    double u = study->u[row], shift = u == 0 ? 0 : wanted - lt_stress_shift(study, all, study->stress_of[unit]);
    crossing->effects.level += study->y[row] / units;
    crossing->origin += (shift == 0 ? u : u * lt_scaled_time(study->time_scale, exp(shift))) / units;
  }
}

lt_crossing lt_crossing_of(const lt_study *study, const double *all) {
  lt_crossing crossing = {study->kind,
                          study->time_scale,
                          study->time_unit,
                          study->threshold,
                          lt_effects_at(study, all, study->stresses),
                          0};
  if (lt_is_process(study->kind)) start_at_first_readings(study, all, &crossing);
  return crossing;
}
