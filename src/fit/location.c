#include "fit/location.h"

#include "distribution/order_statistic.h"
#include "fit/fit.h"
#include "numeric/search.h"

// The location is searched as ln(gap), in even steps from 0 (location 0) down to within 1e-9 of the first failure.
enum { STEPS = 104 };
static const double STEP = 0.2;

typedef struct {
  lt_fitter *fitter;
  lt_estimate *estimate;
  lt_status status;
} location_scan;

static bool fit_at(location_scan *self, double log_gap) {
  self->status = lt_fit_at_gap(self->fitter, exp(log_gap), NULL, self->estimate);
  return self->status == LT_OK;
}

static double profile(double log_gap, void *data) {
  location_scan *self = data;
  return fit_at(self, log_gap) ? self->estimate->log_likelihood : NAN;
}

// Slopes are only found to about 1e-8, so with them the last steps would show noise as peaks.
static int steps_for(const lt_fitter *fitter) { return fitter->model.terms ? STEPS / 2 : STEPS; }

// The second point is close to the first, so that a maximum just above location 0 is seen.
static double scan_point(int i) { return i == 1 ? -1e-3 : -STEP * (i ? i - 1 : 0); }

lt_status lt_locate_by_likelihood(lt_fitter *fitter, lt_estimate *estimate) {
  location_scan self = {fitter, estimate, LT_OK};
  lt_point points[STEPS + 1];
  int count = 0, best = 0;
  for (; count <= steps_for(fitter); count++) {
    points[count] = (lt_point){scan_point(count), profile(scan_point(count), &self)};
    if (self.status != LT_OK) break;
  }
  if (lt_is_fatal(self.status) || count < 2) return self.status;
  double rounding = 1e-11 * fabs(points[0].value);
  for (int i = 1; i + 1 < count; i++) {
    bool is_peak = points[i].value > points[i - 1].value && points[i].value > points[i + 1].value + rounding;
    if (is_peak && (!best || points[i].value > points[best].value)) best = i;
  }
  int valley = best;
  while (valley + 1 < count && points[valley + 1].value < points[valley].value) valley++;
  fitter->model.least_gap = exp(points[valley ? valley : count - 1].x);
  if (!best) return valley ? LT_LOCATION_AT_ZERO : LT_LOCATION_AT_FAILURE;
  lt_search search = {profile, &self, .tolerance = 1e-7};
  lt_point peak;
  lt_status status = lt_peak_between(&search, points[best + 1], points[best], points[best - 1], &peak);
  if (status == LT_OK) fit_at(&self, peak.x);
  return self.status != LT_OK ? self.status : status;
}

// ln(expected first failure / observed first failure), with all units converted to the reference condition.
static double first_failure_gap(double log_gap, void *data) {
  location_scan *self = data;
  if (!fit_at(self, log_gap)) return NAN;
  const lt_family_model *model = &self->fitter->model;
  double first = INFINITY;
  for (size_t row = 0; row < model->data->exact; row++)
    first = fmin(first, model->data->time[row] * exp(-lt_row_shift(model, self->estimate->slope, row)));
  lt_moments moments;
  lt_life life = lt_life_of(&self->estimate->life);
  self->status = lt_order_moments(&life, 1, lt_units(model->data), &moments);
  return self->status == LT_OK ? log(moments.mean / first) : NAN;
}

lt_status lt_locate_by_first_failure(lt_fitter *fitter, lt_estimate *estimate) {
  location_scan self = {fitter, estimate, LT_OK};
  double previous = first_failure_gap(0, &self);
  LT_TRY(self.status);
  for (int i = 1; i < steps_for(fitter); i++) {
    double here = first_failure_gap(-STEP * i, &self), root;
    if (self.status != LT_OK) break;
    if ((here > 0) != (previous > 0)) {
      lt_search search = {first_failure_gap, &self, -STEP * i, -STEP * (i - 1), 1e-11};
      lt_status status = lt_root(&search, &root);
      if (status == LT_OK) fit_at(&self, root);
      return self.status != LT_OK ? self.status : status;
    }
    previous = here;
  }
  return lt_is_fatal(self.status) ? self.status : LT_NO_ROOT;
}
