#include "fit/calibration.h"

#include "distribution/location_scale.h"
#include "fit/fit.h"
#include "fit/profile.h"
#include "numeric/parallel.h"

#include <gsl/gsl_statistics_double.h>

// A rough pass on a share of the samples finds where the bound is. A quantile needs some samples beyond it.
enum { CHUNK = 32, ROUGH_SHARE = 5, LEAST_BEYOND = 10, LEAST_KEPT = 20 };
// Roots are clipped to this, since a sample that rules the truth out has an infinite one.
static const double LARGEST_ROOT = 8;

typedef struct {
  const lt_calibration_request *request;
  lt_replica *replicas;
  lt_estimate truth;
  lt_held_target held;
  size_t count;
  double *roots; // NaN where a sample has no fit
} bootstrap_job;

static lt_status draw_roots(void *data, size_t chunk, const lt_worker *worker) {
  const bootstrap_job *job = data;
  lt_replica *replica = &job->replicas[worker->index];
  lt_context context = lt_worker_context(worker);
  lt_random random = lt_random_stream(job->request->seed, chunk + 1);
  for (size_t i = chunk * CHUNK; i < lt_min_size((chunk + 1) * CHUNK, job->count); i++) {
    lt_draw_replica(job->request->scheme, &job->truth, &random, replica);
    lt_fitter fitter = replica->fitter;
    lt_estimate own, held;
    fitter.context = &context;
    lt_status status = lt_fit(&fitter, NULL, &own);
    if (status == LT_OK) status = lt_fit(&fitter, &job->held, &held);
    if (lt_is_fatal(status)) return status;
    job->roots[i] = NAN;
    if (status != LT_OK) continue;
    double size = sqrt(2 * fmax(0, own.log_likelihood - held.log_likelihood));
    job->roots[i] = copysign(size, job->held.value - lt_working_value(&job->held.target, &own));
  }
  return LT_OK;
}

// A tail with too few samples in it comes from the normal law with their mean and deviation.
lt_status lt_quantile_of_roots(double *roots, size_t count, double probability, bool is_rough, double *root) {
  size_t kept = 0;
  for (size_t i = 0; i < count; i++)
    if (!isnan(roots[i])) roots[kept++] = fmax(-LARGEST_ROOT, fmin(LARGEST_ROOT, roots[i]));
  if (kept < LEAST_KEPT) return LT_NO_FAILURE;
  if (is_rough || fmin(probability, 1 - probability) * (double)kept < LEAST_BEYOND)
    *root =
        gsl_stats_mean(roots, 1, kept) + lt_normal_quantile(lt_tails_of(probability)) * gsl_stats_sd(roots, 1, kept);
  else
    *root = gsl_stats_select(roots, 1, kept, (size_t)round(probability * (double)(kept + 1)) - 1);
  return LT_OK;
}

// Near the estimate, the mean moves with mu and sigma as one quantile does, whose fits are far quicker.
static lt_target stand_in_for(const lt_target *target, const lt_estimate *estimate) {
  const lt_location_scale *life = &estimate->life;
  if (target->kind != LT_OF_MEAN) return *target;
  const lt_kernel *kernel = life->family->kernel;
  double sigma = fmin(life->sigma, 0.9 * kernel->upper_rate), z = 0;
  if (!lt_is_location_scale_family(life->family))
    z = kernel->moments(sigma, life->shape).log_mean;
  else if (life->family->logarithmic)
    z = (kernel->moments(1.001 * sigma, 0).log_mean - kernel->moments(sigma, 0).log_mean) / (0.001 * sigma);
  return (lt_target){.kind = LT_OF_QUANTILE, .argument = fmin(1 - 1e-9, exp(kernel->tails(z, life->shape).log_lower))};
}

// Moves the truth to the bound that a root gives. Where there is none, it stays.
static lt_status move_truth(lt_fitter *fitter, bootstrap_job *job, double root) {
  lt_held_target held = job->held;
  lt_estimate constrained;
  LT_TRY(lt_profile_bound(fitter, job->request->estimate, &held.target, root, &held.value));
  if (!isfinite(held.value)) return LT_OK;
  LT_TRY(lt_fit(fitter, &held, &constrained));
  if (!isfinite(constrained.log_likelihood)) return LT_OK;
  job->truth = constrained;
  job->held = held;
  return LT_OK;
}

lt_status lt_calibrate_root(lt_context *context, const lt_calibration_request *request, int side, double *root) {
  unsigned workers = lt_worker_count(context, (request->resamples + CHUNK - 1) / CHUNK);
  bootstrap_job job = {request,
                       lt_alloc(context, workers, sizeof(lt_replica)),
                       *request->estimate,
                       {stand_in_for(request->target, request->estimate), 0},
                       .roots = lt_doubles(context, request->resamples)};
  lt_fitter fitter;
  if (!job.replicas || !job.roots) return LT_NO_MEMORY;
  LT_TRY(lt_fitter_init(context, &fitter, request->scheme->model));
  for (unsigned i = 0; i < workers; i++) LT_TRY(lt_open_replica(context, request->scheme, &job.replicas[i]));
  double probability = side ? 1 - request->tail : request->tail;
  job.held.value = lt_working_value(&job.held.target, request->estimate);
  *root = lt_normal_quantile(lt_tails_of(probability));
  // Without a time limit the root is a pivot, whose law is the same wherever the truth lies.
  for (int is_rough = request->scheme->has_time_limit; is_rough >= 0; is_rough--) {
    LT_TRY(move_truth(&fitter, &job, *root));
    job.count = is_rough ? lt_max_size(100, request->resamples / ROUGH_SHARE) : request->resamples;
    LT_TRY(lt_parallel(context, (job.count + CHUNK - 1) / CHUNK, draw_roots, &job));
    LT_TRY(lt_quantile_of_roots(job.roots, job.count, probability, is_rough, root));
  }
  return LT_OK;
}
