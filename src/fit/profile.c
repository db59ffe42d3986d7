#include "fit/profile.h"

#include "fit/fit.h"
#include "numeric/search.h"

// How far from the estimate a bound is looked for: e^700 is near the largest double, and a spread e^30 times its
// estimate is as good as none.
static const double LARGEST_LOG = 700, LARGEST_LOG_SPREAD = 30, MOST_DEVIATIONS = 1e12;

typedef struct {
  lt_fitter *fitter;
  lt_held_target held;
  double centre, maximum, wanted_root;
  lt_status status;
} profile;

static double signed_root_excess(double value, void *data) {
  profile *self = data;
  lt_estimate constrained;
  self->held.value = value;
  if (self->status == LT_OK) self->status = lt_poll(self->fitter->context, NAN);
  if (self->status == LT_OK) self->status = lt_fit(self->fitter, &self->held, &constrained);
  if (self->status != LT_OK || isnan(constrained.log_likelihood)) return NAN;
  double fall = self->maximum - constrained.log_likelihood;
  return copysign(sqrt(2 * fmax(0, fall)), value - self->centre) - self->wanted_root;
}

// The size of one unit on the target's working scale, roughly.
static double natural_unit(const lt_fitter *fitter, const lt_estimate *estimate, const lt_target *target) {
  lt_life life = lt_life_of(&estimate->life);
  if (target->kind == LT_OF_SLOPE) return 1 / fitter->x_unit[(size_t)target->argument];
  if (target->kind == LT_OF_LOCATION) return lt_quantile(&life, lt_tails_of(0.5));
  bool is_time = target->kind == LT_OF_MU || target->kind == LT_OF_QUANTILE || target->kind == LT_OF_MEAN;
  return is_time && !estimate->life.family->logarithmic ? lt_spread(&estimate->life) : 1;
}

// In natural units.
static double search_distance(const lt_family *family, const lt_target *target) {
  if (target->kind == LT_OF_SPREAD) return LARGEST_LOG_SPREAD;
  return family->logarithmic || target->kind == LT_OF_RELIABILITY ? LARGEST_LOG : MOST_DEVIATIONS;
}

lt_status lt_profile_bound(lt_fitter *fitter, const lt_estimate *estimate, const lt_target *target, double root,
                           double *bound) {
  const lt_model *model = &fitter->model;
  profile self = {fitter, {*target, 0}, lt_working_value(target, estimate), estimate->log_likelihood, root, LT_OK};
  double unit = natural_unit(fitter, estimate, target), distance = unit * search_distance(model->family, target);
  // A heavy tail has no mean once sigma reaches its rate, so the mean has no upper bound if sigma's is there.
  double rate = model->family->kernel->upper_rate, spread_bound = -INFINITY, guess = self.centre;
  if (target->kind == LT_OF_MEAN && isfinite(rate) && lt_spread_is_free(model)) {
    LT_TRY(lt_profile_bound(fitter, estimate, &(lt_target){.kind = LT_OF_SPREAD}, root, &spread_bound));
    *bound = INFINITY;
    if (spread_bound >= log(rate)) return LT_OK;
    if (isinf(self.centre)) {
      guess = lt_working_value(&(lt_target){.kind = LT_OF_QUANTILE, .argument = 0.5}, estimate);
      self.centre = guess + LARGEST_LOG_SPREAD;
    }
  }
  // A time before the estimated minimum life has reliability 1, from which only a free location can move it.
  if (isinf(self.centre)) {
    *bound = self.centre;
    if (self.centre > 0 || model->least_gap == 0 || root <= 0) return LT_OK;
    guess = self.centre = -LARGEST_LOG / 20;
    if (signed_root_excess(self.centre, &self) >= 0) return self.status;
  }
  lt_search search = {signed_root_excess, &self, self.centre - distance, self.centre + distance, 1e-11 * unit};
  if (target->kind == LT_OF_LOCATION) {
    search.lowest = 0;
    if (!lt_has_stresses(model)) search.highest = (1 - model->least_gap) * lt_first_failure(model->data);
  }
  lt_status status = lt_root_from(&search, guess, unit / sqrt(lt_failed(model->data)) / 4, bound);
  LT_TRY(self.status);
  if (status != LT_NO_ROOT) return status;
  if (target->kind != LT_OF_LOCATION)
    *bound = *bound > self.centre ? INFINITY : -INFINITY;
  else if (*bound > 0 && !lt_has_stresses(model))
    *bound = lt_first_failure(model->data);
  return LT_OK;
}
