#include "fit/slopes.h"

#include "fit/linear.h"
#include "numeric/search.h"

#include <gsl/gsl_multimin.h>

enum { MAX_SIMPLEX_STEPS = 20000, SIMPLEX_STARTS = 2 };
static const double FIRST_STEP = 0.02, TOLERANCE = 1e-8,
                    LONGEST_MOVE = 50; // in ln(life) per standard deviation of a term

typedef struct {
  lt_fitter *fitter;
  lt_conditions conditions;
  double slopes[LT_MAX_TERMS];
  size_t free_terms[LT_MAX_TERMS], free_count;
  lt_estimate *estimate;
  lt_status status;
} slope_search;

// The start is the lognormal fit without a minimum life, which also shows whether the slopes can be had at all.
static lt_status find_start(lt_fitter *fitter) {
  if (fitter->has_slope_start || fitter->model.terms == 0) return LT_OK;
  lt_fitter simple = *fitter;
  lt_estimate estimate;
  simple.model.family = lt_family_named("lognormal");
  simple.model.fixed_mu = NAN;
  simple.model.fixed_spread = isnan(fitter->model.fixed_spread) ? NAN : 0.5;
  LT_TRY(lt_fit_linear(&simple, &(lt_conditions){.gap = NAN}, &estimate));
  for (size_t j = 0; j < fitter->model.terms; j++) fitter->slope_start[j] = estimate.slope[j];
  fitter->has_slope_start = true;
  return LT_OK;
}

static double likelihood_at(slope_search *self, const double *moves) {
  for (size_t i = 0; i < self->free_count; i++) {
    size_t j = self->free_terms[i];
    self->slopes[j] = self->fitter->slope_start[j] + moves[i] / self->fitter->x_unit[j];
  }
  if (!lt_is_fatal(self->status)) self->status = lt_poll(self->fitter->context, NAN);
  if (!lt_is_fatal(self->status)) self->status = lt_fit_linear(self->fitter, &self->conditions, self->estimate);
  return lt_is_fatal(self->status) ? NAN : self->estimate->log_likelihood;
}

static double likelihood_at_one(double move, void *data) {
  double moves[LT_MAX_TERMS] = {move};
  return likelihood_at(data, moves);
}

static double simplex_cost(const gsl_vector *moves, void *data) {
  double value = likelihood_at(data, moves->data);
  return isfinite(value) ? -value : 1e100;
}

static lt_status search_one(slope_search *self, double *moves) {
  lt_search search = {likelihood_at_one, self, -LONGEST_MOVE, LONGEST_MOVE, TOLERANCE};
  lt_point peak = {0, 0};
  // A fixed minimum life can make the start impossible; then look for a slope that is not.
  if (isinf(likelihood_at_one(0, self))) {
    lt_search near = {likelihood_at_one, self, -2, 2, 1e-3};
    LT_TRY(lt_peak(&near, 64, &peak));
    if (isinf(peak.value)) return LT_INFEASIBLE;
  }
  lt_status status = lt_peak_from(&search, peak.x, FIRST_STEP, &peak);
  moves[0] = peak.x;
  return status == LT_NO_ROOT ? LT_SLOPE_UNBOUNDED : status;
}

// A simplex can collapse short of the maximum, so it is started again from its answer.
static lt_status search_many(slope_search *self, double *moves) {
  gsl_multimin_fminimizer *simplex =
      gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, self->free_count);
  if (!simplex) return LT_NO_MEMORY;
  double steps[LT_MAX_TERMS];
  for (size_t i = 0; i < self->free_count; i++) steps[i] = FIRST_STEP;
  gsl_vector_view point = gsl_vector_view_array(moves, self->free_count),
                  step = gsl_vector_view_array(steps, self->free_count);
  gsl_multimin_function function = {simplex_cost, self->free_count, self};
  lt_status status = LT_OK;
  for (int start = 0; start < SIMPLEX_STARTS && status == LT_OK; start++) {
    status = LT_NO_CONVERGENCE;
    if (gsl_multimin_fminimizer_set(simplex, &function, &point.vector, &step.vector)) break;
    for (int i = 0; i < MAX_SIMPLEX_STEPS && status != LT_OK && !lt_is_fatal(self->status); i++) {
      if (gsl_multimin_fminimizer_iterate(simplex)) break;
      if (simplex->size < 10 * TOLERANCE) status = LT_OK;
    }
    for (size_t i = 0; i < self->free_count && status == LT_OK; i++) moves[i] = simplex->x->data[i];
  }
  gsl_multimin_fminimizer_free(simplex);
  return status;
}

lt_status lt_search_slopes(lt_fitter *fitter, const lt_conditions *conditions, lt_estimate *estimate) {
  estimate->log_likelihood = -INFINITY;
  LT_TRY(find_start(fitter));
  slope_search self = {.fitter = fitter, .conditions = *conditions, .estimate = estimate};
  self.conditions.slopes = self.slopes;
  const lt_held_target *held = conditions->held;
  for (size_t j = 0; j < fitter->model.terms; j++) {
    if (held && held->target.kind == LT_OF_SLOPE && (size_t)held->target.argument == j)
      self.slopes[j] = held->value;
    else
      self.free_terms[self.free_count++] = j;
  }
  double moves[LT_MAX_TERMS] = {0};
  lt_status status = LT_OK;
  if (self.free_count) status = self.free_count == 1 ? search_one(&self, moves) : search_many(&self, moves);
  if (status == LT_OK) likelihood_at(&self, moves);
  return status == LT_OK || lt_is_fatal(self.status) ? self.status : status;
}
