#include "fit/bootstrap.h"

#include "fit/censoring.h"
#include "fit/fit.h"
#include "numeric/parallel.h"
#include "numeric/vector.h"

// Units are simulated one by one up to this many, or twice the rows.
enum { CHUNK = 32, MANY_UNITS = 20000 };

typedef struct {
  lt_fitter fitter;
  lt_data data;
  double *lives, *offset; // these three for LT_CENSORED alone
  size_t *rows;
} resampler;

typedef struct {
  const lt_model *model;
  const lt_estimate *estimate;
  lt_life life; // the estimate at the reference condition
  const lt_bootstrap_request *request;
  lt_resampling resampling;
  resampler *resamplers;
  lt_censoring censoring;
} bootstrap_job;

bool lt_has_pivots(const lt_model *model) {
  bool converts_times = lt_has_stresses(model) && (model->location > 0 || !model->family->logarithmic);
  return model->least_gap == 0 && lt_is_location_scale_family(model->family) && isnan(model->fixed_mu) &&
         !converts_times;
}

lt_resampling lt_resampling_of(const lt_model *model) {
  const lt_data *data = model->data;
  if (!lt_has_pivots(model) || data->intervals || data->has[LT_ENTRY]) return LT_WEIGHTED;
  lt_resampling otherwise = lt_units(data) <= fmax(MANY_UNITS, 2 * (double)lt_rows(data)) ? LT_CENSORED : LT_WEIGHTED;
  if (lt_range(data->count, data->exact).most > 1) return otherwise;
  if (!data->suspended) return LT_COMPLETE;
  lt_extremes stops = lt_range(data->time + data->exact, data->suspended);
  double last = lt_range(data->time, data->exact).most;
  if (lt_has_stresses(model) || stops.least != stops.most || stops.least < last) return otherwise;
  return stops.least == last ? LT_STOPPED_AT_FAILURE : LT_STOPPED_AT_TIME;
}

// Failures that a resample stopped at a time has room for: far more than it will ever draw.
static size_t most_failures(const bootstrap_job *job) {
  const lt_data *data = job->model->data;
  return job->resampling == LT_STOPPED_AT_TIME ? (size_t)fmin(lt_units(data), 2 * (double)data->exact + 100)
                                               : data->exact;
}

static void simulate_complete(const bootstrap_job *job, lt_random *random, lt_data *data) {
  lt_sample(&job->life, random, data->time, data->exact);
  for (size_t row = 0; row < data->exact && lt_has_stresses(job->model); row++)
    data->time[row] *= exp(lt_row_shift(job->model, job->estimate->slope, row));
}

// The first failures of n units are sums of exponential spacings, in cumulative hazard.
static void simulate_stopped(const bootstrap_job *job, lt_random *random, lt_data *data) {
  const lt_data *original = job->model->data;
  double units = lt_units(original), log_reliability = 0;
  double stop = job->resampling == LT_STOPPED_AT_TIME ? original->time[original->exact] : INFINITY;
  size_t row = 0;
  for (size_t most = most_failures(job); row < most; row++) {
    log_reliability += log(lt_uniform(random)) / (units - (double)row);
    data->time[row] = lt_quantile(&job->life, lt_tails_of_log_upper(log_reliability));
    data->count[row] = 1;
    if (data->time[row] > stop) break;
  }
  data->exact = row;
  data->suspended = units > (double)row;
  data->time[row] = isinf(stop) ? data->time[row - 1] : stop;
  data->count[row] = units - (double)row;
}

// The rows change places, so their terms must follow them.
static void simulate_censored(const bootstrap_job *job, lt_random *random, resampler *own) {
  const lt_model *model = job->model;
  const lt_fitter *fitter = &own->fitter;
  lt_draw_censored(&job->censoring, job->estimate, random, own->lives, &own->data, own->rows);
  for (size_t i = 0; i < job->censoring.count; i++) {
    for (size_t j = 0; j < model->terms; j++)
      fitter->x[j][i] = (model->x[j][own->rows[i]] - fitter->x_centre[j]) / fitter->x_unit[j];
    if (model->offset) own->offset[i] = model->offset[own->rows[i]];
  }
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
  const lt_model *model = job->model;
  return job->resampling != LT_WEIGHTED || (lt_has_pivots(model) && lt_spread_is_free(model));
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
  const lt_bootstrap_request *request = job->request;
  resampler *own = &job->resamplers[worker->index];
  lt_context context = lt_worker_context(worker);
  lt_fitter fitter = own->fitter;
  lt_random random = lt_random_stream(request->seed, chunk);
  fitter.context = &context;
  for (size_t i = chunk * CHUNK; i < lt_min_size((chunk + 1) * CHUNK, request->resamples); i++) {
    if (job->resampling == LT_WEIGHTED)
      draw_weights(job->model->data, &random, &own->data);
    else if (job->resampling == LT_CENSORED)
      simulate_censored(job, &random, own);
    else
      (job->resampling == LT_COMPLETE ? simulate_complete : simulate_stopped)(job, &random, &own->data);
    lt_estimate draw;
    fitter.has_slope_start = false;
    lt_status status = lt_fit(&fitter, NULL, &draw);
    if (lt_is_fatal(status)) return status;
    if (status == LT_OK && is_reflected(job)) reflect(job->estimate, job->model->terms, &draw);
    if (request->values) request->values[i] = status == LT_OK ? lt_working_value(request->target, &draw) : NAN;
    if (request->draws) request->draws[i] = status == LT_OK ? draw : (lt_estimate){0};
  }
  return LT_OK;
}

// Gives the model a row for each unit.
static lt_status spread_to_units(lt_context *context, const lt_censoring *censoring, resampler *own, lt_model *model) {
  size_t count = censoring->count;
  own->lives = lt_doubles(context, count * (2 + model->terms));
  own->rows = lt_alloc(context, count, sizeof(size_t));
  if (!own->lives || !own->rows) return LT_NO_MEMORY;
  own->offset = own->lives + count;
  if (model->offset) model->offset = own->offset;
  for (size_t j = 0; j < model->terms; j++) {
    double *x = own->lives + (2 + j) * count;
    for (size_t i = 0; i < count; i++) x[i] = model->x[j][censoring->units[i].row];
    model->x[j] = x;
  }
  return LT_OK;
}

static lt_status open_resampler(lt_context *context, const bootstrap_job *job, resampler *own) {
  lt_model resampled = *job->model;
  resampled.data = &own->data;
  own->data = *job->model->data;
  if (job->resampling == LT_STOPPED_AT_FAILURE || job->resampling == LT_STOPPED_AT_TIME)
    own->data = (lt_data){.exact = most_failures(job), .suspended = 1};
  if (job->resampling == LT_CENSORED) {
    own->data = (lt_data){.exact = job->censoring.count};
    LT_TRY(spread_to_units(context, &job->censoring, own, &resampled));
  }
  size_t room = lt_rows(&own->data) + 16; // the padding keeps workers off each other's cache lines
  double *redrawn = lt_doubles(context, 2 * room);
  if (!redrawn) return LT_NO_MEMORY;
  if (job->resampling != LT_WEIGHTED) own->data.time = redrawn;
  if (job->resampling != LT_COMPLETE) own->data.count = redrawn + room;
  return lt_fitter_init(context, &own->fitter, &resampled);
}

lt_status lt_bootstrap(lt_context *context, const lt_model *model, const lt_estimate *estimate,
                       const lt_bootstrap_request *request) {
  size_t chunks = (request->resamples + CHUNK - 1) / CHUNK;
  unsigned workers = lt_worker_count(context, chunks);
  bootstrap_job job = {model,
                       estimate,
                       lt_life_of(&estimate->life),
                       request,
                       .resampling = lt_resampling_of(model),
                       .resamplers = lt_alloc(context, workers, sizeof(resampler))};
  if (!job.resamplers) return LT_NO_MEMORY;
  if (job.resampling == LT_CENSORED) LT_TRY(lt_find_censoring(context, model, &job.censoring));
  for (unsigned i = 0; i < workers; i++) LT_TRY(open_resampler(context, &job, &job.resamplers[i]));
  return lt_parallel(context, chunks, run_chunk, &job);
}
