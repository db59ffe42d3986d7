#include "sequential/calibrate.h"

#include "numeric/search.h"

static const double CLOSE_ENOUGH = 1e-5;

typedef struct {
  lt_calibration *calibration;
  lt_risks aims;
  double inner_step;
  lt_status status;
} nested_search;

// ln(aim / risk), or exactly 0 when that is close enough, which ends a search at once.
static double slack(nested_search *self, double inner, bool consumer, double tolerance) {
  const lt_calibration *calibration = self->calibration;
  double risk;
  self->status = calibration->risk(calibration->family, inner, calibration->outer, consumer, &risk);
  if (self->status != LT_OK) return NAN;
  double value = log((consumer ? self->aims.consumer : self->aims.producer) / fmax(risk, 1e-30));
  return fabs(value) < tolerance ? 0 : value;
}

static double producer_slack(double inner, void *data) { return slack(data, inner, false, CLOSE_ENOUGH / 4); }

static double consumer_slack(double outer, void *data) {
  nested_search *self = data;
  lt_calibration *calibration = self->calibration;
  double moved = fabs(outer - calibration->outer);
  calibration->outer = outer;
  lt_search search = {producer_slack, self, calibration->least_inner, calibration->most_inner, 1e-9};
  lt_status status =
      lt_root_from(&search, calibration->inner, moved > 0 ? fmin(moved, 0.5) : self->inner_step, &calibration->inner);
  if (self->status != LT_OK || status == LT_NO_CONVERGENCE) return NAN;
  if (status == LT_NO_ROOT && calibration->inner == calibration->most_inner) return 1; // `outer` is too high to meet it
  return slack(self, calibration->inner, true, CLOSE_ENOUGH);
}

lt_status lt_calibrate(lt_calibration *calibration, lt_risks aims) {
  nested_search self = {calibration, aims, 0.25, LT_OK};
  lt_search search = {consumer_slack, &self, calibration->least_outer, calibration->most_outer, 1e-8};
  double outer;
  lt_status status = lt_root_from(&search, calibration->outer, 0.25, &outer);
  LT_TRY(self.status);
  if (status == LT_NO_CONVERGENCE) return status;
  if (status == LT_NO_ROOT && outer == calibration->most_outer) return LT_INFEASIBLE;
  self.inner_step = 1e-6;
  return isnan(consumer_slack(outer, &self)) && self.status == LT_OK ? LT_NO_CONVERGENCE : self.status;
}
