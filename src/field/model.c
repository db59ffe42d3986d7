#include "field/model.h"

#include "fit/calibration.h"
#include "numeric/search.h"
#include "solve/safeguarded.h"

#include <string.h>

// Calibration is by a bootstrap of the signed root, as for a plain fit, while the data are small enough to need it.
static const double MOST_CALIBRATED_FAILURES = 150, MOST_CALIBRATED_ROWS = 1000;
enum { SOLVER_STEPS = 60 };

typedef struct {
  const lt_compound_model *model;
  lt_target target;
} compound_target;

// ln of the cumulative hazard.
static double log_hazard_of(lt_tails p) { return lt_smallest_extreme_kernel.quantile(p, 0); }

// Times are on the scale asinh for a life that may be negative.
static double working_time(const lt_life *life, double time) {
  return isinf(lt_support_start(life)) ? asinh(time) : log(time);
}

static double natural_time(const lt_life *life, double value) {
  return isinf(lt_support_start(life)) ? sinh(value) : exp(value);
}

static double working_value(const void *data, const double *theta) {
  const compound_target *self = data;
  double argument = self->target.argument;
  lt_life_parts parts;
  if (self->target.kind == LT_OF_SLOPE) return theta[(size_t)argument];
  if (self->target.kind == LT_OF_FUNCTION && self->model->function)
    return self->model->function(self->model->objective.model, &self->target, theta);
  lt_life life = self->model->life_at(self->model->objective.model, theta, &parts);
  switch (self->target.kind) {
  case LT_OF_QUANTILE: return working_time(&life, lt_quantile(&life, lt_tails_of(argument)));
  case LT_OF_RELIABILITY: return log_hazard_of(lt_log_tails(&life, argument));
  case LT_OF_MEAN: return working_time(&life, lt_life_moments(&life).mean);
  default: return parts.log_shares[(size_t)argument] - lt_log1mexp(parts.log_shares[(size_t)argument]);
  }
}

typedef struct {
  lt_context *context;
  compound_target of;
  lt_objective objective;
  lt_covariance covariance;
  lt_life life; // the estimate
  double maximum, wanted_root;
  double theta[LT_MAX_ORDER], last_value; // of the last constrained fit
  lt_status status;
} profile;

// The signed root for one set of data and its maximum. A quantile is held as the reliability at its time, which
// needs no search. `theta` is a start, and then the constrained fit.
static double signed_root(profile *self, const lt_objective *objective, const double *free, double maximum,
                          double value, double *theta) {
  compound_target held = self->of;
  bool is_quantile = held.target.kind == LT_OF_QUANTILE;
  if (is_quantile) {
    held.target = (lt_target){.kind = LT_OF_RELIABILITY, .argument = natural_time(&self->life, value)};
    value = log_hazard_of(lt_tails_of(self->of.target.argument));
  }
  double constrained, side = (is_quantile ? -1 : 1) * (value - working_value(&held, free));
  lt_status status = lt_maximize_holding(self->context, objective, &self->covariance,
                                         &(lt_quantity){working_value, &held}, value, theta, &constrained);
  if (lt_is_fatal(status)) self->status = status;
  return copysign(fmin(40, sqrt(2 * fmax(0, maximum - constrained))), side);
}

// The likelihood may have several ridges, so the fit is started from the estimate and also from the last one.
static double root_excess(double value, void *data) {
  profile *self = data;
  const double *estimate = self->of.model->theta;
  double fresh[LT_MAX_ORDER];
  memcpy(fresh, estimate, sizeof fresh);
  double root = signed_root(self, &self->objective, estimate, self->maximum, value, fresh);
  double continued = fabs(root) > 0.5 * fabs(self->wanted_root)
                         ? signed_root(self, &self->objective, estimate, self->maximum, value, self->theta)
                         : INFINITY;
  if (fabs(root) <= fabs(continued))
    memcpy(self->theta, fresh, sizeof fresh);
  else
    root = continued;
  self->last_value = value;
  return self->status == LT_OK ? root - self->wanted_root : NAN;
}

// `centre` and `error` set where the search starts, and its first step.
static lt_status profile_bound(profile *self, double centre, double error, double root, double *bound) {
  double distance = fmax(100, 100 * error);
  lt_search search = {root_excess, self, centre - distance, centre + distance, 1e-6 * error};
  self->wanted_root = root;
  memcpy(self->theta, self->of.model->theta, sizeof self->theta);
  lt_status status = lt_root_from(&search, centre + 0.7 * root * error, error / 3, bound);
  LT_TRY(self->status);
  if (status == LT_NO_ROOT) *bound = *bound > centre ? INFINITY : -INFINITY;
  return status == LT_NO_ROOT ? LT_OK : status;
}

// The samples are drawn from the last constrained fit, which is at the bound.
static lt_status calibrate(profile *self, const lt_interval_request *request, int side, double *root) {
  const lt_compound_model *model = self->of.model;
  lt_random random = lt_random_stream(request->seed, 0);
  lt_objective objective = self->objective;
  double *roots = lt_doubles(self->context, request->resamples);
  void *replica;
  if (!roots) return LT_NO_MEMORY;
  LT_TRY(model->open_replica(self->context, objective.model, &random, &replica));
  objective.model = replica;
  for (size_t i = 0; i < request->resamples && self->status == LT_OK; i++) {
    double free[LT_MAX_ORDER], held[LT_MAX_ORDER], maximum;
    model->draw_replica(replica, self->theta, &random);
    memcpy(free, self->theta, sizeof free);
    memcpy(held, self->theta, sizeof held);
    lt_status status = lt_maximize(self->context, &objective, free, &maximum);
    if (lt_is_fatal(status)) return status;
    roots[i] = status == LT_OK ? signed_root(self, &objective, free, maximum, self->last_value, held) : NAN;
    LT_TRY(lt_poll(self->context, NAN));
  }
  LT_TRY(self->status);
  return lt_quantile_of_roots(roots, request->resamples, side ? 1 - request->tail : request->tail, false, root);
}

static lt_status find_bound(profile *self, const lt_interval_request *request, int side, double centre, double error,
                            lt_interval *interval) {
  const lt_compound_model *model = self->of.model;
  double *bound = &interval->bound[side], *root = &interval->root[side];
  if (isnan(*root)) *root = (1 - 2 * side) * lt_normal_quantile(lt_tails_of(request->tail));
  *bound = centre + *root * error;
  if (request->method == LT_BY_FISHER) return LT_OK;
  LT_TRY(profile_bound(self, centre, error, *root, bound));
  if (request->method != LT_BY_CALIBRATION || isinf(*bound) ||
      model->failed > MOST_CALIBRATED_FAILURES * (double)self->objective.order / 2)
    return LT_OK;
  lt_status status = (double)model->rows > MOST_CALIBRATED_ROWS ? LT_TOO_LARGE : calibrate(self, request, side, root);
  interval->is_uncalibrated |= status != LT_OK;
  if (status != LT_OK) return lt_is_fatal(status) ? status : LT_OK;
  return profile_bound(self, centre, error, *root, bound);
}

static double natural_value(const profile *self, double value) {
  lt_target_kind kind = self->of.target.kind;
  if (kind == LT_OF_RELIABILITY) return exp(-exp(value));
  return kind == LT_OF_QUANTILE || kind == LT_OF_MEAN ? natural_time(&self->life, value) : value;
}

lt_status lt_compound_interval(lt_context *context, const lt_compound_model *model, const lt_interval_request *request,
                               lt_interval *interval) {
  lt_life_parts parts;
  lt_score score;
  profile self = {context,
                  {model, request->target},
                  model->objective,
                  .life = model->life_at(model->objective.model, model->theta, &parts)};
  self.objective.most_steps = SOLVER_STEPS;
  self.objective.score(self.objective.model, model->theta, &score);
  self.maximum = score.value;
  LT_TRY(lt_find_covariance(&self.objective, model->theta, &self.covariance));
  double estimate = working_value(&self.of, model->theta), centre = estimate;
  double error = lt_delta_error(&self.covariance, &(lt_quantity){working_value, &self.of}, model->theta);
  *interval = (lt_interval){estimate, {estimate, estimate}, {request->root[0], request->root[1]}, .is_exact = false};
  // A share that is estimated never to fail may still do so, within the bounds. The search starts among the failures.
  bool is_beyond =
      request->target.kind == LT_OF_QUANTILE && !isfinite(estimate + error) && request->method != LT_BY_FISHER;
  if (is_beyond) {
    centre = working_time(&self.life,
                          lt_quantile(&self.life, lt_tails_of(exp(lt_log_tails(&self.life, INFINITY).log_lower) / 2)));
    error = 1;
  }
  if (isfinite(centre) && !(error > 0 && isfinite(error))) return LT_NO_CONVERGENCE;
  for (int side = 0; side < 2; side++) {
    if (request->wanted[side] && isfinite(centre)) LT_TRY(find_bound(&self, request, side, centre, error, interval));
    if (!request->wanted[side]) interval->bound[side] = side ? INFINITY : -INFINITY;
    interval->bound[side] = natural_value(&self, interval->bound[side]);
  }
  interval->estimate = natural_value(&self, estimate);
  return LT_OK;
}
