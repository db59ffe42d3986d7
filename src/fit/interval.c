#include "fit/interval.h"

#include "numeric/search.h"

enum { MAX_STEP_TRIES = 60 };
static const double PROBE_FALL = 1e-3, LARGEST_LOG = 700;

typedef struct {
  lt_fitter *fitter;
  lt_pin pin;
  double centre, maximum, wanted_root;
  lt_status status;
} profile;

static profile new_profile(lt_fitter *fitter, const lt_estimate *estimate, const lt_target *target) {
  return (profile){fitter, {*target, 0}, lt_working_value(target, estimate), estimate->log_likelihood, 0, LT_OK};
}

static double fall_at(profile *self, double value) {
  lt_estimate pinned;
  self->pin.value = value;
  if (self->status == LT_OK) self->status = lt_poll(self->fitter->context, NAN);
  if (self->status == LT_OK) self->status = lt_fit(self->fitter, &self->pin, &pinned);
  return self->status == LT_OK ? self->maximum - pinned.log_likelihood : NAN;
}

static double mean_fall(profile *self, double step) {
  return (fall_at(self, self->centre - step) + fall_at(self, self->centre + step)) / 2;
}

// The size of one unit on the target's working scale, roughly.
static double natural_unit(const lt_fitter *fitter, const lt_estimate *estimate, const lt_target *target) {
  if (target->kind == LT_OF_SLOPE) return 1 / fitter->x_unit[(size_t)target->argument];
  if (target->kind == LT_OF_LOCATION) return lt_quantile(&estimate->life, lt_tails_of(0.5));
  bool is_time = target->kind == LT_OF_MU || target->kind == LT_OF_QUANTILE;
  return is_time && !estimate->life.family->logarithmic ? estimate->life.sigma : 1;
}

lt_status lt_standard_error(lt_fitter *fitter, const lt_estimate *estimate, const lt_target *target, double *error) {
  profile self = new_profile(fitter, estimate, target);
  if (!isfinite(self.centre)) return LT_INFEASIBLE;
  double step = 0.01 * natural_unit(fitter, estimate, target);
  for (int i = 0; i < MAX_STEP_TRIES; i++) {
    double fall = mean_fall(&self, step);
    LT_TRY(self.status);
    if (fall > PROBE_FALL / 2 && fall < PROBE_FALL * 2) {
      double curvature = (32 * mean_fall(&self, step / 2) - 2 * fall) / (3 * step * step); // Richardson
      *error = 1 / sqrt(curvature);
      return self.status == LT_OK && !(curvature > 0) ? LT_NO_CONVERGENCE : self.status;
    }
    step *= fall > 0 ? fmax(0.03, fmin(30, sqrt(PROBE_FALL / fall))) : 30;
  }
  return LT_NO_CONVERGENCE;
}

static double signed_root_excess(double value, void *data) {
  profile *self = data;
  double fall = fall_at(self, value);
  return isnan(fall) ? NAN : copysign(sqrt(2 * fmax(0, fall)), value - self->centre) - self->wanted_root;
}

lt_status lt_likelihood_bound(lt_fitter *fitter, const lt_estimate *estimate, const lt_target *target, double tail,
                              int side, double *bound) {
  profile self = new_profile(fitter, estimate, target);
  self.wanted_root = -side * lt_normal_quantile(lt_tails_of(tail));
  double unit = natural_unit(fitter, estimate, target);
  double reach = target->kind == LT_OF_SPREAD ? 30 : estimate->life.family->logarithmic ? LARGEST_LOG : 1e12;
  if (target->kind == LT_OF_RELIABILITY) reach = LARGEST_LOG;
  // A time before the estimated minimum life has reliability 1, from which only a free location can move it.
  if (isinf(self.centre)) {
    *bound = self.centre;
    if (self.centre > 0 || fitter->model.least_gap == 0 || self.wanted_root <= 0) return LT_OK;
    self.centre = -LARGEST_LOG / 20;
    if (signed_root_excess(self.centre, &self) >= 0) return self.status;
  }
  lt_search search = {signed_root_excess, &self, self.centre - reach * unit, self.centre + reach * unit, 1e-11 * unit};
  if (target->kind == LT_OF_LOCATION) {
    search.lowest = 0;
    if (!fitter->model.terms && !fitter->model.offset)
      search.highest = (1 - fitter->model.least_gap) * lt_first_failure(fitter->model.data);
  }
  lt_status status = lt_root_from(&search, self.centre, unit / sqrt(lt_failed(fitter->model.data)) / 4, bound);
  LT_TRY(self.status);
  if (status != LT_NO_ROOT) return status;
  if (target->kind != LT_OF_LOCATION)
    *bound = *bound > self.centre ? INFINITY : -INFINITY;
  else if (*bound > 0 && !fitter->model.terms && !fitter->model.offset)
    *bound = lt_first_failure(fitter->model.data);
  return LT_OK;
}
