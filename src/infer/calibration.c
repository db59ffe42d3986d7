#include "infer/calibration.h"

#include "distribution/location_scale.h"
#include "infer/profile.h"
#include "numeric/parallel.h"

#include <gsl/gsl_statistics_double.h>

// A rough pass on one in ROUGH_SHARE of the samples finds where the bound is. A quantile of the roots needs
// LEAST_BEYOND samples beyond it, and any calibration needs LEAST_KEPT samples that have a fit.
enum { CHUNK = 32, ROUGH_SHARE = 5, LEAST_BEYOND = 10, LEAST_KEPT = 20 };
// Roots are clipped to this, since a sample that rules the truth out has an infinite one.
static const double LARGEST_ROOT = 8;

typedef struct {
  lt_model *model, *replicas; // one replica for each worker
  uint64_t seed;
  lt_maximum truth;    // the samples are simulated from these parameters,
  lt_held_target held; // under which the target has this value
  size_t count;
  double *roots; // NaN where a sample has no fit
} bootstrap_job;

static lt_status draw_roots(void *data, size_t chunk, const lt_worker *worker) {
  const bootstrap_job *job = data;
  const lt_model *replica = &job->replicas[worker->index];
  lt_context context = lt_worker_context(worker);
  lt_random random = lt_random_stream(job->seed, chunk + 1);
  for (size_t i = chunk * CHUNK; i < lt_min_size((chunk + 1) * CHUNK, job->count); i++) {
    lt_maximum own = job->truth, held = job->truth;
    replica->type->simulate(replica->self, job->truth.theta, &random);
    job->roots[i] = NAN;
    lt_status status = lt_refit(&context, replica, NULL, &own);
    if (status == LT_OK) {
      status = lt_refit(&context, replica, &job->held, &held);
      double move = job->held.value - lt_working_value(replica, &job->held.target, own.theta);
      job->roots[i] = lt_signed_root(own.log_likelihood, held.log_likelihood, move);
    }
    if (lt_is_fatal(status)) return status;
  }
  return LT_OK;
}

// Finds a quantile of the simulated roots. Samples without a fit are left out, as the user's own would have been. If
// too few samples lie beyond the quantile, it comes from a normal distribution with their mean and standard deviation.
static lt_status quantile_of_roots(const bootstrap_job *job, double probability, bool is_rough, double *root) {
  double *roots = job->roots;
  size_t kept = 0;
  for (size_t i = 0; i < job->count; i++)
    if (!isnan(roots[i])) roots[kept++] = fmax(-LARGEST_ROOT, fmin(LARGEST_ROOT, roots[i]));
  if (kept < LEAST_KEPT) return LT_NO_FAILURE;
  if (is_rough || fmin(probability, 1 - probability) * (double)kept < LEAST_BEYOND)
    *root =
        gsl_stats_mean(roots, 1, kept) + lt_normal_quantile(lt_tails_of(probability)) * gsl_stats_sd(roots, 1, kept);
  else
    *root = gsl_stats_select(roots, 1, kept, (size_t)round(probability * (double)(kept + 1)) - 1);
  return LT_OK;
}

// Returns the probability whose quantile responds to changes in mu and sigma in the same way as the mean does.
static double share_like_mean(const lt_location_scale *life) {
  const lt_kernel *kernel = life->family->kernel;
  double sigma = fmin(life->sigma, 0.9 * kernel->upper_rate), z = 0;
  if (!lt_is_location_scale_family(life->family))
    z = kernel->moments(sigma, life->shape).log_mean;
  else if (life->family->logarithmic)
    z = (kernel->moments(1.001 * sigma, 0).log_mean - kernel->moments(sigma, 0).log_mean) / (0.001 * sigma);
  return exp(kernel->tails(z, life->shape).log_lower);
}

// Fits that hold the mean are slow, so a quantile whose root has nearly the same distribution is calibrated instead.
static lt_target stand_in_for(const lt_model *model, const lt_target *target) {
  if (target->kind != LT_OF_MEAN) return *target;
  lt_life life = model->type->life(model->self, model->solution.estimate.theta);
  const lt_location_scale *member = lt_as_location_scale(&life);
  double share = member ? share_like_mean(member) : exp(lt_log_tails(&life, lt_life_moments(&life).mean).log_lower);
  return (lt_target){.kind = LT_OF_QUANTILE, .argument = fmin(1 - 1e-9, share)};
}

// Sets the parameters to simulate from. They are the fit that is constrained at the bound for this root. If there is no
// such fit, they are left unchanged.
static lt_status move_truth(lt_context *context, bootstrap_job *job, double root) {
  lt_profile_point bound;
  LT_TRY(lt_profile_bound(context, job->model, &job->held.target, root, &bound));
  if (!isfinite(bound.fit.log_likelihood)) return LT_OK;
  job->truth = bound.fit;
  job->held.value = bound.value;
  return LT_OK;
}

static lt_status calibrate_root(lt_context *context, bootstrap_job job, double probability, double *root) {
  size_t resamples = job.count;
  *root = lt_normal_quantile(lt_tails_of(probability));
  for (int is_rough = job.replicas->root_behaviour == LT_ROOT_VARIES; is_rough >= 0; is_rough--) {
    LT_TRY(move_truth(context, &job, *root));
    if (isinf(job.held.value)) return LT_OK; // neither the estimate nor the bound is finite
    job.count = is_rough ? lt_max_size(100, resamples / ROUGH_SHARE) : resamples;
    LT_TRY(lt_parallel(context, (job.count + CHUNK - 1) / CHUNK, draw_roots, &job));
    LT_TRY(quantile_of_roots(&job, probability, is_rough, root));
  }
  return LT_OK;
}

lt_status lt_calibrate_roots(lt_context *context, lt_model *model, const lt_interval_request *request,
                             lt_interval *interval) {
  if (!model->type->open_replicas) return LT_INFEASIBLE;
  if (!model->type->refit) LT_TRY(lt_find_model_covariance(context, model));
  unsigned workers = lt_worker_count(context, (request->resamples + CHUNK - 1) / CHUNK);
  lt_random random = lt_random_stream(request->seed, 0);
  bootstrap_job job = {model,
                       lt_alloc(context, workers, sizeof(lt_model)),
                       request->seed,
                       model->solution.estimate,
                       {stand_in_for(model, &request->target), 0},
                       request->resamples,
                       lt_doubles(context, request->resamples)};
  if (!job.replicas || !job.roots) return LT_NO_MEMORY;
  for (unsigned i = 0; i < workers; i++) {
    job.replicas[i] = *model;
    job.replicas[i].is_replica = true;
  }
  LT_TRY(model->type->open_replicas(context, model, &random, job.replicas, workers));
  job.held.value = lt_working_value(model, &job.held.target, job.truth.theta);
  for (int side = 0; side < 2; side++)
    if (request->wanted[side])
      LT_TRY(calibrate_root(context, job, side ? 1 - request->tail : request->tail, &interval->root[side]));
  interval->is_exact = job.replicas->root_behaviour == LT_ROOT_IS_PIVOTAL;
  return LT_OK;
}
