#include "infer/interval.h"

#include "infer/calibration.h"
#include "infer/profile.h"

#include <gsl/gsl_statistics_double.h>

// The signed root departs from normality by about 1 / sqrt(sample size). Above ENOUGH_FOR_LIKELIHOOD, the error rate of
// a likelihood bound is within one percentage point of the stated one, which is as close as the bootstrap gets. Above
// ENOUGH_FOR_FISHER, Fisher's bounds are as good, and with many rows they are far quicker.
static const double ENOUGH_FOR_LIKELIHOOD = 150, ENOUGH_FOR_FISHER = 20000;
enum { MANY_ROWS = 1000 };

// The interval's figures are on the working scale until the end.
typedef struct {
  lt_context *context;
  lt_model *model;
  const lt_interval_request *request;
  lt_interval *interval;
} interval_job;

// The standard normal value that leaves the request's tail beyond it, on side 0 (below) or 1 (above).
static double normal_value(const interval_job *job, int side) {
  return (1 - 2 * side) * lt_normal_quantile(lt_tails_of(job->request->tail));
}

static lt_status likelihood_bounds(const interval_job *job) {
  for (int side = 0; side < 2; side++) {
    if (!job->request->wanted[side]) continue;
    double *root = &job->interval->root[side];
    lt_profile_point bound;
    if (isnan(*root)) *root = normal_value(job, side);
    LT_TRY(lt_profile_bound(job->context, job->model, &job->request->target, *root, &bound));
    job->interval->bound[side] = bound.value;
  }
  return LT_OK;
}

// The delta method. A reliability before a known minimum life is 1 for certain, so it has no error.
static lt_status fisher_bounds(const interval_job *job) {
  const lt_target *target = &job->request->target;
  lt_interval *interval = job->interval;
  double error = 0;
  if (isinf(interval->estimate) && target->kind == LT_OF_MEAN) return LT_NO_MEAN;
  if (isfinite(interval->estimate) || target->kind != LT_OF_RELIABILITY) {
    LT_TRY(lt_find_model_covariance(job->context, job->model));
    error = lt_standard_error(job->model, target);
  }
  for (int side = 0; side < 2; side++) interval->bound[side] = interval->estimate + normal_value(job, side) * error;
  return isfinite(error) ? LT_OK : LT_NO_CONVERGENCE;
}

// The percentiles of the model's own draws. The k-th least of n has probability k / (n + 1) below it. A resample
// without a fit is an extreme one, so it counts against both bounds.
static lt_status bootstrap_bounds(const interval_job *job) {
  const lt_interval_request *request = job->request;
  lt_model *model = job->model;
  if (!model->type->draw) return LT_INFEASIBLE;
  lt_draws draws = {request->resamples, request->seed, lt_doubles(job->context, request->resamples * model->parameters),
                    false};
  if (!draws.theta) return LT_NO_MEMORY;
  LT_TRY(model->type->draw(job->context, model, &draws));
  double *values = draws.theta; // each value overwrites only draws that have been read
  size_t kept = 0;
  for (size_t i = 0; i < draws.count; i++) {
    const double *theta = draws.theta + i * model->parameters;
    values[kept] = isnan(theta[0]) ? NAN : lt_working_value(model, &request->target, theta);
    if (!isnan(values[kept])) kept++;
  }
  size_t rank = lt_max_size(1, (size_t)round(request->tail * (double)(draws.count + 1))), lost = draws.count - kept;
  if (rank <= lost || rank > draws.count) return LT_NO_FAILURE;
  rank = lt_min_size(kept, rank - lost);
  job->interval->bound[0] = gsl_stats_select(values, 1, kept, rank - 1);
  job->interval->bound[1] = gsl_stats_select(values, 1, kept, kept - rank);
  job->interval->is_exact = draws.is_exact;
  return LT_OK;
}

static lt_status calibrated_bounds(const interval_job *job) {
  lt_model *model = job->model;
  lt_interval *interval = job->interval;
  if (model->rows > MANY_ROWS && model->sample_size > ENOUGH_FOR_FISHER && isfinite(interval->estimate))
    return fisher_bounds(job);
  lt_status status = model->sample_size > ENOUGH_FOR_LIKELIHOOD
                         ? LT_OK
                         : lt_calibrate_roots(job->context, model, job->request, interval);
  if (lt_is_fatal(status)) return status;
  interval->is_uncalibrated = status != LT_OK;
  if (status != LT_OK) interval->root[0] = interval->root[1] = NAN;
  return likelihood_bounds(job);
}

lt_status lt_find_interval(lt_context *context, lt_model *model, const lt_interval_request *request,
                           lt_interval *interval) {
  static lt_status (*const methods[])(const interval_job *) = {likelihood_bounds, fisher_bounds, bootstrap_bounds,
                                                               calibrated_bounds};
  const lt_target *target = &request->target;
  LT_TRY(lt_find_estimate(context, model));
  *interval = (lt_interval){.estimate = lt_working_value(model, target, model->solution.estimate.theta),
                            .root = {request->root[0], request->root[1]}};
  lt_status status =
      model->type->own_bounds ? model->type->own_bounds(context, model, request, interval) : LT_INFEASIBLE;
  if (status == LT_INFEASIBLE) status = methods[request->method](&(interval_job){context, model, request, interval});
  LT_TRY(status);
  if (!request->wanted[0]) interval->bound[0] = -INFINITY;
  if (!request->wanted[1]) interval->bound[1] = INFINITY;
  interval->estimate = lt_natural_value(target, model->scales, interval->estimate);
  for (int side = 0; side < 2; side++)
    interval->bound[side] = lt_natural_value(target, model->scales, interval->bound[side]);
  return LT_OK;
}
