#include "fit/response.h"
#include "numeric/search.h"

enum { THINNED_ROWS = 40000, THINNING = 32 };
static const double LEAST_GAMMA_SHAPE = 1e-3, MOST_GAMMA_SHAPE = 1e8;

typedef struct {
  lt_fitter *fitter;
  const lt_pin *pin;
  lt_response response;
  double sigma; // NaN when free
  lt_estimate *estimate;
  lt_status status;
} linear_fit;

static lt_constraint *new_constraint(lt_constraints *constraints, double value) {
  lt_constraint *constraint = &constraints->each[constraints->count++];
  *constraint = (lt_constraint){.value = value};
  return constraint;
}

// At the reference condition, the response y has the standardised life z.
static void pass_through(const linear_fit *self, lt_constraints *constraints, double y, double z) {
  lt_constraint *constraint = new_constraint(constraints, z);
  constraint->row[0] = (y - self->response.centre) / self->response.unit;
  constraint->row[1] = -1;
  for (size_t j = 0; j < self->response.regression.terms; j++)
    constraint->row[2 + j] = self->fitter->x_centre[j] / self->fitter->x_unit[j];
}

// False if no life with this location can meet the pin.
static bool add_pin(const linear_fit *self, lt_constraints *constraints) {
  const lt_family *family = self->fitter->model.family;
  const lt_response *response = &self->response;
  double value = self->pin->value, argument = self->pin->target.argument, time = argument;
  lt_tails probability;
  switch (self->pin->target.kind) {
  case LT_OF_MU: pass_through(self, constraints, value, 0); return true;
  case LT_OF_SLOPE:
    if (response->regression.terms) {
      size_t term = (size_t)argument;
      lt_constraint *constraint = new_constraint(constraints, 0);
      constraint->row[0] = -value * self->fitter->x_unit[term] / response->unit;
      constraint->row[2 + term] = 1;
    }
    return true;
  case LT_OF_QUANTILE:
    time = family->logarithmic ? exp(value) : value;
    probability = lt_tails_of(argument);
    break;
  case LT_OF_RELIABILITY: probability = lt_working_tails(family, value); break;
  default: return true;
  }
  double y = family->logarithmic ? log(time - response->location) : time;
  double z = family->kernel->quantile(probability, response->regression.shape);
  pass_through(self, constraints, y, z);
  return isfinite(y) && isfinite(z);
}

static void store_estimate(const linear_fit *self, const double *theta, double maximum) {
  const lt_response *response = &self->response;
  lt_estimate *estimate = self->estimate;
  double sigma = response->unit / theta[0], mu = response->centre + sigma * theta[1];
  for (size_t j = 0; j < response->regression.terms; j++) {
    estimate->slope[j] = sigma * theta[2 + j] / self->fitter->x_unit[j];
    mu -= estimate->slope[j] * self->fitter->x_centre[j];
  }
  estimate->life = (lt_distribution){self->fitter->model.family, mu, isnan(self->sigma) ? sigma : self->sigma,
                                     response->regression.shape, response->location};
  estimate->log_likelihood = maximum + response->log_jacobian;
}

// Which parameter ran away.
static lt_status diagnose(const linear_fit *self, const double *theta) {
  if (isnan(self->sigma) && theta[0] < 1e-6) return LT_SPREAD_UNBOUNDED;
  if (isnan(self->sigma) && theta[0] > 1e4) return LT_SPREAD_VANISHES;
  return self->response.regression.terms ? LT_SLOPE_UNBOUNDED : LT_NO_CONVERGENCE;
}

// Without a start, the first guess puts the mean failure at the middle of the share that failed.
static void first_guess(const linear_fit *self, double *theta) {
  const lt_regression *regression = &self->response.regression;
  const lt_distribution *start = self->fitter->start;
  if (start) {
    theta[0] = self->response.unit / start->sigma;
    theta[1] = (start->mu - self->response.centre) / start->sigma;
    return;
  }
  theta[0] = isnan(self->sigma) ? 1.1 : fmin(1.1, self->response.unit / self->sigma);
  theta[1] = -regression->kernel->quantile(lt_tails_of(0.43 * self->response.failed_share), regression->shape);
  for (size_t j = 0; j < regression->terms; j++) theta[2 + j] = 0;
}

static lt_status solve(linear_fit *self) {
  lt_regression *regression = &self->response.regression;
  const lt_context *context = self->fitter->context;
  lt_constraints constraints;
  constraints.count = 0;
  double theta[LT_MAX_ORDER], maximum, steepness = self->response.unit / self->sigma;
  if (!isnan(self->sigma)) new_constraint(&constraints, steepness)->row[0] = 1;
  if (!isnan(self->fitter->model.fixed_mu)) pass_through(self, &constraints, self->fitter->model.fixed_mu, 0);
  if (self->pin && !add_pin(self, &constraints)) return LT_INFEASIBLE;
  first_guess(self, theta);

  // A fixed sigma far below the spread of the data is approached in stages, each starting from the last.
  bool is_staged = steepness > 3 * theta[0] && !regression->kernel->has_shape;
  while (is_staged && 1.001 * theta[0] < steepness) {
    constraints.each[0].value = theta[0];
    if (lt_maximize(context, regression, &constraints, theta, &maximum) == LT_STOPPED) return LT_STOPPED;
    double growth = fmin(3, steepness / theta[0]);
    for (size_t j = 0; j < 2 + regression->terms; j++) theta[j] *= growth;
    constraints.each[0].value = steepness;
  }
  if (regression->exact + regression->suspended >= THINNED_ROWS) {
    regression->thinning = THINNING;
    if (lt_maximize(context, regression, &constraints, theta, &maximum) != LT_OK) first_guess(self, theta);
    regression->thinning = 1;
  }
  lt_status status = lt_maximize(context, regression, &constraints, theta, &maximum);
  if (status == LT_OK || status == LT_NO_CONVERGENCE) store_estimate(self, theta, maximum);
  if (status == LT_OK && isnan(self->sigma) && theta[0] > 1e11) return LT_SPREAD_VANISHES;
  return status == LT_NO_CONVERGENCE ? diagnose(self, theta) : status;
}

static double likelihood_at_log_shape(double log_shape, void *data) {
  linear_fit *self = data;
  self->response.regression.shape = exp(log_shape);
  self->estimate->log_likelihood = -INFINITY;
  self->status = lt_poll(self->fitter->context, NAN);
  if (self->status == LT_OK) self->status = solve(self);
  return self->status == LT_STOPPED ? NAN : self->estimate->log_likelihood;
}

// The gamma's shape is not a scale of ln t, so it is profiled.
static lt_status search_shape(linear_fit *self) {
  lt_search search = {likelihood_at_log_shape, self, log(LEAST_GAMMA_SHAPE), log(MOST_GAMMA_SHAPE), 1e-7};
  lt_point peak;
  lt_status status = lt_peak_from(&search, fmin(8, -2 * log(self->response.unit)), 0.5, &peak);
  if (self->status == LT_STOPPED) return LT_STOPPED;
  if (status == LT_NO_CONVERGENCE) return status;
  likelihood_at_log_shape(peak.x, self);
  if (status == LT_NO_ROOT && self->status == LT_OK) return peak.x > 0 ? LT_SPREAD_VANISHES : LT_SPREAD_UNBOUNDED;
  return self->status;
}

lt_status lt_fit_linear(lt_fitter *fitter, const lt_conditions *conditions, lt_estimate *estimate) {
  const lt_model *model = &fitter->model;
  const lt_pin *pin = conditions->pin;
  linear_fit self;
  self.fitter = fitter;
  self.pin = pin;
  self.estimate = estimate;
  estimate->log_likelihood = -INFINITY;
  LT_TRY(lt_prepare_response(fitter, conditions, &self.response));
  for (size_t j = 0; j < model->terms && conditions->slopes; j++) estimate->slope[j] = conditions->slopes[j];

  double spread = pin && pin->target.kind == LT_OF_SPREAD ? exp(pin->value) : model->fixed_spread;
  bool has_shape = model->family->kernel->has_shape;
  self.sigma = model->family->unit_sigma ? 1 : spread;
  bool spread_is_free = isnan(has_shape ? spread : self.sigma);
  if (spread_is_free && self.response.one_point_fits && isnan(model->fixed_mu) && !pin) return LT_SPREAD_VANISHES;
  if (has_shape && spread_is_free) return search_shape(&self);
  if (has_shape && !(spread >= 1e-8 && spread <= 1e10)) return LT_INFEASIBLE;
  self.response.regression.shape = has_shape ? spread : 0;
  return solve(&self);
}
