#include "fit/interval.h"

#include "fit/bootstrap.h"
#include "fit/calibration.h"
#include "fit/conditional.h"
#include "fit/fit.h"
#include "fit/likelihood.h"
#include "fit/profile.h"

#include <gsl/gsl_statistics_double.h>

// The interval's figures are on the working scale until the end.
typedef struct {
  lt_context *context;
  const lt_model *model;
  lt_solution *solution;
  const lt_interval_request *request;
  lt_interval *interval;
} interval_job;

// The standard normal value that leaves the request's tail beyond it, on side 0 (below) or 1 (above).
static double normal_value(const interval_job *job, int side) {
  return (1 - 2 * side) * lt_normal_quantile(lt_tails_of(job->request->tail));
}

static lt_status likelihood_bounds(const interval_job *job) {
  lt_fitter fitter;
  LT_TRY(lt_fitter_init(job->context, &fitter, job->model));
  for (int side = 0; side < 2; side++)
    if (job->request->wanted[side]) {
      double *root = &job->interval->root[side];
      if (isnan(*root)) *root = normal_value(job, side);
      LT_TRY(lt_profile_bound(&fitter, &job->solution->estimate, &job->request->target, *root,
                              &job->interval->bound[side]));
    }
  return LT_OK;
}

// The delta method, on the inverse of the observed information.
static lt_status standard_error(const interval_job *job, double *error) {
  lt_solution *solution = job->solution;
  lt_likelihood likelihood = lt_likelihood_near(job->model, &solution->estimate);
  lt_objective objective = lt_objective_of(&likelihood);
  lt_target_function function = {&likelihood, &job->request->target};
  lt_quantity quantity = lt_quantity_of(&function);
  double theta[LT_MAX_ORDER];
  lt_parameters_of(&likelihood, &solution->estimate, theta);
  if (!solution->has_covariance) LT_TRY(lt_find_covariance(&objective, theta, &solution->covariance));
  solution->has_covariance = true;
  *error = lt_delta_error(&solution->covariance, &quantity, theta);
  bool is_at_limit = job->request->target.kind == LT_OF_LOCATION && !likelihood.frees_location;
  return isfinite(*error) && !is_at_limit ? LT_OK : LT_NO_CONVERGENCE;
}

// A reliability before a known minimum life is 1 for certain, and its working value infinite.
static lt_status fisher_bounds(const interval_job *job) {
  lt_interval *interval = job->interval;
  double error = 0;
  if (isinf(interval->estimate) && job->request->target.kind == LT_OF_MEAN) return LT_NO_MEAN;
  if (isfinite(interval->estimate) || job->model->least_gap > 0) LT_TRY(standard_error(job, &error));
  for (int side = 0; side < 2; side++) interval->bound[side] = interval->estimate + normal_value(job, side) * error;
  return LT_OK;
}

// The percentile method. The k-th least of n draws has probability k / (n + 1) below it. A resample without a fit is
// no random loss but an extreme one, so it counts against both bounds.
static lt_status bootstrap_bounds(const interval_job *job) {
  const lt_interval_request *request = job->request;
  double *values = lt_doubles(job->context, request->resamples);
  if (!values) return LT_NO_MEMORY;
  lt_bootstrap_request draws = {request->resamples, request->seed, &request->target, values, NULL};
  LT_TRY(lt_bootstrap(job->context, job->model, &job->solution->estimate, &draws));
  size_t kept = 0;
  for (size_t i = 0; i < request->resamples; i++)
    if (!isnan(values[i])) values[kept++] = values[i];
  size_t rank = lt_max_size(1, (size_t)round(request->tail * (double)(request->resamples + 1)));
  size_t lost = request->resamples - kept;
  if (rank <= lost || rank > request->resamples) return LT_NO_FAILURE;
  rank = lt_min_size(kept, rank - lost);
  job->interval->bound[0] = gsl_stats_select(values, 1, kept, rank - 1);
  job->interval->bound[1] = gsl_stats_select(values, 1, kept, kept - rank);
  lt_resampling resampling = lt_resampling_of(job->model);
  job->interval->is_exact = resampling <= LT_STOPPED_AT_FAILURE;
  job->interval->is_weighted = resampling == LT_WEIGHTED;
  return LT_OK;
}

static lt_status calibrate_roots(const interval_job *job) {
  const lt_interval_request *request = job->request;
  const lt_model *model = job->model;
  lt_random random = lt_random_stream(request->seed, 0);
  lt_scheme scheme;
  if (model->least_gap > 0) return LT_INFEASIBLE;
  LT_TRY(lt_find_scheme(job->context, model, &random, &scheme));
  lt_calibration_request calibration = {&scheme,       &job->solution->estimate, &request->target,
                                        request->tail, request->resamples,       request->seed};
  for (int side = 0; side < 2; side++)
    if (request->wanted[side]) LT_TRY(lt_calibrate_root(job->context, &calibration, side, &job->interval->root[side]));
  job->interval->is_exact =
      lt_has_pivots(model) && !scheme.has_time_limit && !model->data->intervals && !model->data->has[LT_ENTRY];
  return LT_OK;
}

// The signed root is off the normal law by about 1 / root(failures) for each parameter of the life's position. Past
// the first of these a side misses a point more than stated at most, and the bootstrap's own error is as large.
static const double ENOUGH_FOR_LIKELIHOOD = 150, MOST_FOR_CONDITIONAL = 400, ENOUGH_FOR_FISHER = 20000;

static lt_status calibrated_bounds(const interval_job *job) {
  const lt_interval_request *request = job->request;
  lt_interval *interval = job->interval;
  bool is_certain = isinf(interval->estimate) && !(request->target.kind == LT_OF_MEAN && lt_spread_is_free(job->model));
  double failed = lt_failed(job->model->data);
  if (is_certain && job->model->least_gap == 0) return likelihood_bounds(job);
  if (lt_rows(job->model->data) > 1000 && failed > ENOUGH_FOR_FISHER * (double)(1 + job->model->terms) &&
      job->model->least_gap == 0 && isfinite(interval->estimate))
    return fisher_bounds(job);
  lt_status status = LT_INFEASIBLE;
  if (failed <= MOST_FOR_CONDITIONAL && lt_has_conditional_bounds(job->model))
    status = lt_conditional_bounds(job->context, job->model, &job->solution->estimate, &request->target, request->tail,
                                   request->wanted, interval->bound);
  interval->is_exact = status == LT_OK;
  if (status == LT_OK || lt_is_fatal(status)) return status;
  status = failed > ENOUGH_FOR_LIKELIHOOD * (double)(1 + job->model->terms) ? LT_OK : calibrate_roots(job);
  if (lt_is_fatal(status)) return status;
  interval->is_uncalibrated = status != LT_OK;
  if (status != LT_OK) interval->root[0] = interval->root[1] = NAN;
  return likelihood_bounds(job);
}

static lt_status solve(lt_context *context, const lt_model *model, lt_solution *solution) {
  const lt_block *mark = context->blocks;
  lt_fitter fitter;
  LT_TRY(lt_fitter_init(context, &fitter, model));
  LT_TRY(lt_fit(&fitter, NULL, &solution->estimate));
  solution->has_estimate = true;
  lt_release(context, mark);
  return LT_OK;
}

lt_status lt_find_interval(lt_context *context, const lt_model *model, lt_solution *solution,
                           const lt_interval_request *request, lt_interval *interval) {
  static lt_status (*const methods[])(const interval_job *) = {likelihood_bounds, fisher_bounds, bootstrap_bounds,
                                                               calibrated_bounds};
  const lt_target *target = &request->target;
  if (!solution->has_estimate) LT_TRY(solve(context, model, solution));
  *interval = (lt_interval){.estimate = lt_working_value(target, &solution->estimate),
                            .root = {request->root[0], request->root[1]}};
  LT_TRY(methods[request->method](&(interval_job){context, model, solution, request, interval}));
  if (target->kind == LT_OF_LOCATION && !lt_has_stresses(model))
    interval->bound[1] = fmin(interval->bound[1], lt_first_failure(model->data));
  if (!request->wanted[0]) interval->bound[0] = -INFINITY;
  if (!request->wanted[1]) interval->bound[1] = INFINITY;
  interval->estimate = lt_natural_value(target, model->family, interval->estimate);
  for (int side = 0; side < 2; side++)
    interval->bound[side] = lt_natural_value(target, model->family, interval->bound[side]);
  return LT_OK;
}
