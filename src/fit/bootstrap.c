#include "fit/bootstrap.h"

#include "numeric/parallel.h"
#include "numeric/vector.h"

enum { CHUNK = 32 };

typedef struct {
  lt_fitter fitter;
  lt_data data;
} resampler;

typedef struct {
  const lt_model *model;
  const lt_estimate *estimate;
  const lt_bootstrap_request *request;
  bool pivotal;
  resampler *resamplers;
} bootstrap_job;

bool lt_bootstrap_is_pivotal(const lt_model *model) {
  const lt_data *data = model->data;
  bool is_regression = model->terms || model->offset;
  if (data->intervals || model->least_gap > 0 || model->family->kernel->has_shape || !isnan(model->fixed_mu))
    return false;
  if (is_regression && (data->suspended || model->location > 0 || !model->family->logarithmic)) return false;
  double last = 0;
  for (size_t row = 0; row < data->exact; row++) {
    if (data->count[row] != 1) return false;
    last = fmax(last, data->time[row]);
  }
  for (size_t row = data->exact; row < lt_rows(data); row++)
    if (data->time[row] != last) return false;
  return true;
}

// Draws the times anew. The first failures of n units are sums of exponential spacings, in cumulative hazard.
static void simulate_times(const bootstrap_job *job, lt_random *random, lt_data *data) {
  const lt_distribution *life = &job->estimate->life;
  if (!data->suspended) {
    lt_sample(life, random, data->time, data->exact);
    for (size_t row = 0; row < data->exact && (job->model->terms || job->model->offset); row++)
      data->time[row] *= exp(lt_row_shift(job->model, job->estimate->slope, row));
    return;
  }
  double units = lt_units(data), log_reliability = 0;
  for (size_t row = 0; row < data->exact; row++) {
    log_reliability += log(lt_uniform(random)) / (units - (double)row);
    data->time[row] = lt_quantile(life, lt_tails_of_log_upper(log_reliability));
  }
  for (size_t row = data->exact; row < lt_rows(data); row++) data->time[row] = data->time[data->exact - 1];
}

// A row of n units weighs as the sum of n exponentials.
static void draw_weights(const lt_data *original, lt_random *random, lt_data *data) {
  size_t rows = lt_rows(data);
  lt_uniform_each(random, data->count, rows);
  lt_log_each(data->count, data->count, rows);
  for (size_t row = 0; row < rows; row++)
    data->count[row] = original->count[row] == 1 ? -data->count[row] : lt_random_gamma(random, original->count[row]);
}

// The parameters that would have given the estimate, had the data erred as this resample did.
static void reflect(const lt_estimate *estimate, size_t terms, lt_estimate *draw) {
  double ratio = estimate->life.sigma / draw->life.sigma;
  draw->life.sigma = estimate->life.sigma * ratio;
  draw->life.mu = estimate->life.mu + (estimate->life.mu - draw->life.mu) * ratio;
  for (size_t j = 0; j < terms; j++)
    draw->slope[j] = estimate->slope[j] + (estimate->slope[j] - draw->slope[j]) * ratio;
}

static lt_status run_chunk(void *data, size_t chunk, const lt_worker *worker) {
  const bootstrap_job *job = data;
  const lt_bootstrap_request *request = job->request;
  resampler *own = &job->resamplers[worker->index];
  lt_context context = lt_worker_context(worker);
  lt_fitter fitter = own->fitter;
  lt_random random = lt_random_stream(request->seed, chunk);
  fitter.context = &context;
  for (size_t i = chunk * CHUNK; i < lt_min_size((chunk + 1) * CHUNK, request->resamples); i++) {
    if (job->pivotal)
      simulate_times(job, &random, &own->data);
    else
      draw_weights(job->model->data, &random, &own->data);
    lt_estimate draw;
    fitter.has_slope_start = false;
    lt_status status = lt_fit(&fitter, NULL, &draw);
    if (lt_is_fatal(status)) return status;
    if (status == LT_OK && job->pivotal) reflect(job->estimate, job->model->terms, &draw);
    if (request->values) request->values[i] = status == LT_OK ? lt_working_value(request->target, &draw) : NAN;
    if (request->lives) request->lives[i] = status == LT_OK ? draw.life : (lt_distribution){0};
  }
  return LT_OK;
}

lt_status lt_bootstrap(lt_context *context, const lt_model *model, const lt_estimate *estimate,
                       const lt_bootstrap_request *request) {
  size_t chunks = (request->resamples + CHUNK - 1) / CHUNK, rows = lt_rows(model->data);
  unsigned workers = lt_worker_count(context, chunks);
  bootstrap_job job = {model, estimate, request, lt_bootstrap_is_pivotal(model),
                       lt_alloc(context, workers, sizeof(resampler))};
  if (!job.resamplers) return LT_NO_MEMORY;
  for (unsigned i = 0; i < workers; i++) {
    resampler *own = &job.resamplers[i];
    double *redrawn = lt_doubles(context, rows + 16); // the padding keeps workers off each other's cache lines
    if (!redrawn) return LT_NO_MEMORY;
    own->data = *model->data;
    *(job.pivotal ? &own->data.time : &own->data.count) = redrawn;
    lt_model resampled = *model;
    resampled.data = &own->data;
    LT_TRY(lt_fitter_init(context, &own->fitter, &resampled));
  }
  return lt_parallel(context, chunks, run_chunk, &job);
}
