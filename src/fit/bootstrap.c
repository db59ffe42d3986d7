#include "fit/bootstrap.h"

#include "fit/fit.h"
#include "fit/scheme.h"
#include "numeric/parallel.h"
#include "numeric/vector.h"

// Failures are simulated one by one up to MANY_FAILURES, or up to twice the number of rows.
enum { CHUNK = 32, MANY_FAILURES = 20000 };

// Complete lives need no scheme, and are drawn a whole vector at a time.
typedef enum { COMPLETE_LIVES, UNDER_SCHEME, RANDOM_WEIGHTS } resampling;

typedef struct {
  const lt_likelihood *likelihood;
  const lt_family_model *model;
  const lt_estimate *estimate;
  size_t parameters;
  lt_draws *draws;
  resampling way;
  lt_scheme scheme;
  lt_replica *replicas; // one for each worker
} bootstrap_job;

bool lt_has_pivots(const lt_family_model *model) {
  bool converts_times = lt_has_stresses(model) && (model->location > 0 || !model->family->logarithmic);
  return model->least_gap == 0 && lt_is_location_scale_family(model->family) && isnan(model->fixed_mu) &&
         !converts_times;
}

static lt_status choose_way(lt_context *context, bootstrap_job *job) {
  const lt_data *data = job->model->data;
  job->way = RANDOM_WEIGHTS;
  if (!lt_has_pivots(job->model) || data->intervals || data->has[LT_ENTRY]) return LT_OK;
  job->draws->is_exact = !data->suspended && lt_range(data->count, data->exact).most == 1;
  if (job->draws->is_exact) job->way = COMPLETE_LIVES;
  if (job->draws->is_exact || lt_failed(data) > fmax(MANY_FAILURES, 2 * (double)lt_rows(data))) return LT_OK;
  lt_random random = lt_random_stream(job->draws->seed, UINT64_MAX);
  lt_status status = lt_find_scheme(context, job->model, &random, &job->scheme);
  if (status != LT_OK) return lt_is_fatal(status) ? status : LT_OK;
  job->way = UNDER_SCHEME;
  job->draws->is_exact = !job->scheme.has_time_limit && lt_range(data->count, data->exact).most == 1;
  return LT_OK;
}

static void simulate_complete(const bootstrap_job *job, lt_random *random, lt_data *data) {
  lt_life life = lt_life_of(&job->estimate->life);
  lt_sample(&life, random, data->time, data->exact);
  for (size_t row = 0; row < data->exact && lt_has_stresses(job->model); row++)
    data->time[row] *= exp(lt_row_shift(job->model, job->estimate->slope, row));
}

// A row of n units weighs as the sum of n exponentials.
static void draw_weights(const lt_data *original, lt_random *random, lt_data *data) {
  size_t rows = lt_rows(data);
  lt_uniform_each(random, data->count, rows);
  lt_log_each(data->count, data->count, rows);
  for (size_t row = 0; row < rows; row++)
    data->count[row] = original->count[row] == 1 ? -data->count[row] : lt_random_gamma(random, original->count[row]);
}

// Simulated refits are always reflected. Weighted refits are already skewed as the likelihood is, and are reflected
// only to remove the downward bias of an estimated sigma.
static bool is_reflected(const bootstrap_job *job) {
  const lt_family_model *model = job->model;
  return job->way != RANDOM_WEIGHTS || (lt_has_pivots(model) && lt_spread_is_free(model));
}

// Inverts the pivots (mu* - mu) / sigma* and sigma* / sigma: gives the true parameters under which the data's estimate
// would have had this resample's error.
static void reflect(const lt_estimate *estimate, size_t terms, lt_estimate *draw) {
  double ratio = estimate->life.sigma / draw->life.sigma;
  draw->life.sigma = estimate->life.sigma * ratio;
  draw->life.mu = estimate->life.mu + (estimate->life.mu - draw->life.mu) * ratio;
  for (size_t j = 0; j < terms; j++)
    draw->slope[j] = estimate->slope[j] + (estimate->slope[j] - draw->slope[j]) * ratio;
}

static lt_status run_chunk(void *data, size_t chunk, const lt_worker *worker) {
  const bootstrap_job *job = data;
  lt_replica *own = &job->replicas[worker->index];
  lt_context context = lt_worker_context(worker);
  lt_fitter fitter = own->fitter;
  lt_random random = lt_random_stream(job->draws->seed, chunk);
  fitter.context = &context;
  for (size_t i = chunk * CHUNK; i < lt_min_size((chunk + 1) * CHUNK, job->draws->count); i++) {
    if (job->way == RANDOM_WEIGHTS) draw_weights(job->model->data, &random, &own->data);
    if (job->way == COMPLETE_LIVES) simulate_complete(job, &random, &own->data);
    if (job->way == UNDER_SCHEME) lt_draw_family_replica(&job->scheme, job->estimate, &random, own);
    lt_estimate draw;
    double *theta = job->draws->theta + i * job->parameters;
    fitter.has_slope_start = false;
    lt_status status = lt_fit(&fitter, NULL, &draw);
    if (lt_is_fatal(status)) return status;
    theta[0] = NAN;
    if (status == LT_OK && is_reflected(job)) reflect(job->estimate, job->model->terms, &draw);
    if (status == LT_OK) lt_parameters_of(job->likelihood, &draw, theta);
  }
  return LT_OK;
}

// Without a scheme, a replica is the data with a column of its own for the times or for the counts.
static lt_status open_replica(lt_context *context, const bootstrap_job *job, lt_replica *own) {
  if (job->way == UNDER_SCHEME) return lt_open_replica(context, &job->scheme, own);
  lt_family_model resampled = *job->model;
  resampled.data = &own->data;
  own->data = *job->model->data;
  double *column = lt_doubles(context, lt_rows(&own->data) + 16); // padded to keep workers off each other's cache lines
  if (!column) return LT_NO_MEMORY;
  *(job->way == COMPLETE_LIVES ? &own->data.time : &own->data.count) = column;
  return lt_fitter_init(context, &own->fitter, &resampled);
}

lt_status lt_bootstrap(lt_context *context, const lt_likelihood *likelihood, const lt_estimate *estimate,
                       size_t parameters, lt_draws *draws) {
  size_t chunks = (draws->count + CHUNK - 1) / CHUNK;
  unsigned workers = lt_worker_count(context, chunks);
  bootstrap_job job = {likelihood, likelihood->model,
                       estimate,   parameters,
                       draws,      .replicas = lt_alloc(context, workers, sizeof(lt_replica))};
  if (!job.replicas) return LT_NO_MEMORY;
  LT_TRY(choose_way(context, &job));
  for (unsigned i = 0; i < workers; i++) LT_TRY(open_replica(context, &job, &job.replicas[i]));
  return lt_parallel(context, chunks, run_chunk, &job);
}
