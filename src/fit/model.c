#include "fit/model.h"

#include "fit/linear.h"
#include "fit/slopes.h"
#include "numeric/search.h"
#include "numeric/vector.h"

enum { LOCATION_CELLS = 12 };

double lt_row_shift(const lt_model *model, const double *slope, size_t row) {
  double shift = model->offset ? model->offset[row] : 0;
  for (size_t j = 0; j < model->terms; j++) shift += slope[j] * model->x[j][row];
  return shift;
}

// The gamma's z depends on its shape, so its reliability is worked on the Weibull's scale, ln(-ln R).
const lt_kernel *lt_working_kernel(const lt_family *family) {
  return family->kernel->has_shape ? &lt_smallest_extreme_kernel : family->kernel;
}

lt_tails lt_working_tails(const lt_family *family, double z) {
  if (isinf(z)) return z < 0 ? (lt_tails){-INFINITY, 0} : (lt_tails){0, -INFINITY};
  return lt_working_kernel(family)->tails(z, 0);
}

double lt_working_value(const lt_target *target, const lt_estimate *estimate) {
  const lt_distribution *life = &estimate->life;
  switch (target->kind) {
  case LT_OF_MU: return life->mu;
  case LT_OF_SPREAD: return log(lt_spread(life));
  case LT_OF_LOCATION: return life->location;
  case LT_OF_SLOPE: return estimate->slope[(size_t)target->argument];
  case LT_OF_QUANTILE: {
    double time = lt_quantile(life, lt_tails_of(target->argument));
    return life->family->logarithmic ? log(time) : time;
  }
  default: return lt_working_kernel(life->family)->quantile(lt_log_tails(life, target->argument), 0);
  }
}

// Centres and scales the terms, and checks that they span as many directions as there are terms.
static lt_status standardize_terms(lt_fitter *fitter) {
  const lt_model *model = &fitter->model;
  size_t rows = lt_rows(model->data);
  lt_matrix products;
  for (size_t j = 0; j < model->terms; j++) {
    double *x = fitter->x[j], centre = lt_sum(model->x[j], rows) / (double)rows;
    for (size_t row = 0; row < rows; row++) x[row] = model->x[j][row] - centre;
    double unit = sqrt(lt_dot(x, x, rows) / (double)rows), scale = 1 / unit;
    if (!(unit > 1e-10 * fabs(centre))) return LT_CONFOUNDED;
    for (size_t row = 0; row < rows; row++) x[row] *= scale;
    fitter->x_centre[j] = centre;
    fitter->x_unit[j] = unit;
    for (size_t k = 0; k <= j; k++) products[j][k] = lt_dot(x, fitter->x[k], rows);
  }
  return lt_cholesky(products, model->terms, 1e-11) ? LT_OK : LT_CONFOUNDED;
}

// A factor on a minimum life, or on a normal life, is no shift of y: the times themselves must be converted.
static bool converts_times(const lt_model *model, double location, double gap) {
  return (model->terms || model->offset) && (!model->family->logarithmic || location > 0 || !isnan(gap));
}

lt_status lt_fitter_init(lt_context *context, lt_fitter *fitter, const lt_model *model) {
  size_t rows = lt_rows(model->data), intervals = model->data->intervals;
  bool moves_times = model->location > 0 || model->least_gap > 0 || !model->family->logarithmic;
  double *block = lt_doubles(context, rows * (1 + model->terms + (moves_times ? 2 : 0)) + intervals);
  if (!block) return LT_NO_MEMORY;
  fitter->context = context;
  fitter->model = *model;
  fitter->has_slope_start = false;
  fitter->start = NULL;
  fitter->y = block;
  fitter->y_upper = block + rows;
  block += rows + intervals;
  for (size_t j = 0; j < model->terms; j++, block += rows) fitter->x[j] = block;
  fitter->weight = moves_times ? block : NULL;
  fitter->shift = moves_times ? block + rows : NULL;
  return model->terms ? standardize_terms(fitter) : LT_OK;
}

static lt_status fit_under(lt_fitter *fitter, lt_conditions conditions, lt_estimate *estimate) {
  if (converts_times(&fitter->model, conditions.location, conditions.gap))
    return lt_search_slopes(fitter, &conditions, estimate);
  return lt_fit_linear(fitter, &conditions, estimate);
}

lt_status lt_fit_at_gap(lt_fitter *fitter, double gap, const lt_pin *pin, lt_estimate *estimate) {
  LT_TRY(lt_poll(fitter->context, NAN));
  return fit_under(fitter, (lt_conditions){.gap = gap, .pin = pin}, estimate);
}

typedef struct {
  lt_fitter *fitter;
  const lt_pin *pin;
  lt_estimate *estimate;
  lt_status status;
} location_search;

static double likelihood_at_log_gap(double log_gap, void *data) {
  location_search *self = data;
  self->status = lt_fit_at_gap(self->fitter, exp(log_gap), self->pin, self->estimate);
  return lt_is_fatal(self->status) ? NAN : self->estimate->log_likelihood;
}

static lt_status fit_with_free_location(lt_fitter *fitter, const lt_pin *pin, lt_estimate *estimate) {
  location_search self = {fitter, pin, estimate, LT_OK};
  lt_search search = {likelihood_at_log_gap, &self, log(fitter->model.least_gap), 0, 1e-6};
  lt_point peak;
  lt_status status = lt_peak(&search, LOCATION_CELLS, &peak);
  if (status != LT_OK) return lt_is_fatal(self.status) ? self.status : status;
  return lt_fit_at_gap(fitter, exp(peak.x), pin, estimate);
}

lt_status lt_fit(lt_fitter *fitter, const lt_pin *pin, lt_estimate *estimate) {
  bool location_is_pinned = pin && pin->target.kind == LT_OF_LOCATION;
  double location = location_is_pinned ? pin->value : fitter->model.location;
  lt_status status = fitter->model.least_gap > 0 && !location_is_pinned
                         ? fit_with_free_location(fitter, pin, estimate)
                         : fit_under(fitter, (lt_conditions){.location = location, .gap = NAN, .pin = pin}, estimate);
  return pin && !lt_is_fatal(status) ? LT_OK : status;
}
