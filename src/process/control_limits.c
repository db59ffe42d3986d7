#include "process/control_limits.h"

#include "distribution/kernel.h"
#include "numeric/parallel.h"
#include "numeric/random.h"
#include "numeric/search.h"
#include "process/sample_law.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

enum { CHUNK = 2048, ROUND = 256 * CHUNK, SHARING_STEPS = 20 };
static const double ALARMS = 2000, LEAST_RUNS = 1e5, MOST_DRAWS = 1e8;

// The samples are simulated in rounds. Between rounds only those are kept that may yet be among the alarms.
typedef struct {
  const lt_chart_request *request;
  size_t runs, done, kept;
  double *mean, *sd; // a lower limit's means are stored negated, so that an alarm is always a high value
} chart_job;

static lt_status run_chunk(void *data, size_t chunk, const lt_worker *worker) {
  (void)worker;
  const chart_job *job = data;
  size_t size = job->request->units;
  lt_random random = lt_random_stream(job->request->seed, job->done / CHUNK + chunk);
  for (size_t run = chunk * CHUNK; run < lt_min_size((chunk + 1) * CHUNK, job->runs - job->done); run++) {
    double z[LT_BLOCK], sum = 0, squares = 0, units = (double)size;
    for (size_t done = 0; done < size; done += LT_BLOCK) {
      size_t count = lt_min_size(LT_BLOCK, size - done);
      lt_uniform_each(&random, z, count);
      lt_smallest_extreme_kernel.from_uniform_each(0, z, count);
      sum += lt_sum(z, count);
      squares += lt_dot(z, z, count);
    }
    job->mean[job->kept + run] = (job->request->is_upper ? sum : -sum) / units;
    job->sd[job->kept + run] = sqrt(fmax(0, squares - sum * sum / units) / (units - 1));
  }
  return LT_OK;
}

// The `count` largest values, ascending, at the end of `scratch`.
static const double *largest(const double *values, size_t runs, size_t count, double *scratch) {
  memcpy(scratch, values, runs * sizeof(double));
  gsl_stats_select(scratch, 1, runs, runs - count);
  gsl_sort(scratch + runs - count, 1, count);
  return scratch + runs - count;
}

static void keep_extremes(chart_job *job, size_t filled, double least_mean, double least_sd) {
  job->kept = 0;
  for (size_t run = 0; run < filled; run++) {
    if (job->mean[run] < least_mean && job->sd[run] < least_sd) continue;
    job->mean[job->kept] = job->mean[run];
    job->sd[job->kept++] = job->sd[run];
  }
}

static lt_status simulate_limits(lt_context *context, const lt_chart_request *request, size_t runs,
                                 lt_control_limits *limits) {
  size_t alarms = (size_t)(request->false_alarm * (double)runs), room = lt_min_size(runs, ROUND + 4 * alarms);
  double *block = lt_doubles(context, 4 * room);
  if (!block) return LT_NO_MEMORY;
  chart_job job = {request, runs, 0, 0, block, block + room};
  const double *means, *sds;
  lt_context unpolled = lt_unpolled(context);
  do {
    size_t fresh = lt_min_size(ROUND, runs - job.done), filled = job.kept + fresh;
    LT_TRY(lt_poll(context, (double)job.done / (double)runs));
    if (filled > room) return LT_TOO_LARGE; // only if thousands of samples tie
    LT_TRY(lt_parallel(&unpolled, (fresh + CHUNK - 1) / CHUNK, run_chunk, &job));
    means = largest(job.mean, filled, alarms + 1, block + 2 * room);
    sds = largest(job.sd, filled, alarms + 1, block + 3 * room);
    keep_extremes(&job, filled, means[0], sds[0]);
    job.done += fresh;
  } while (job.done < runs);
  // One sample can cross both limits, so the two equal shares are set by counting the samples that cross either.
  size_t allowed = alarms / 2, too_many = alarms + 1;
  while (too_many - allowed > 1) {
    size_t each = (allowed + too_many) / 2, crossed = 0;
    for (size_t run = 0; run < job.kept; run++)
      crossed += job.mean[run] > means[alarms - each] || job.sd[run] > sds[alarms - each];
    if (crossed <= alarms)
      allowed = each;
    else
      too_many = each;
  }
  *limits = (lt_control_limits){(request->is_upper ? 1 : -1) * means[alarms - allowed], sds[alarms - allowed]};
  return LT_OK;
}

typedef struct {
  lt_sample_law law;
  double sign, share; // the share is the chance of crossing one limit
} limit_search;

// The chance that a sample stays within both limits. The mean's limit is multiplied by the sign.
static double chance_within(const limit_search *self, double signed_mean, double sd) {
  double below = lt_sample_chance(&self->law, self->sign * signed_mean, sd);
  return self->sign > 0 ? below : lt_sample_chance(&self->law, INFINITY, sd) - below;
}

static double room_under_mean(double signed_mean, void *data) {
  const limit_search *self = data;
  return chance_within(self, signed_mean, INFINITY) - (1 - self->share);
}

static double room_under_sd(double sd, void *data) {
  const limit_search *self = data;
  return lt_sample_chance(&self->law, INFINITY, sd) - (1 - self->share);
}

// The chance of either alarm is nearly proportional to each one's share, so scaling the share converges quickly.
lt_status lt_compute_control_limits(lt_context *context, const lt_chart_request *request, lt_control_limits *limits) {
  limit_search self = {.sign = request->is_upper ? 1 : -1, .share = request->false_alarm / 2};
  LT_TRY(lt_find_sample_law(context, request->units, &self.law));
  double sd = M_PI / sqrt(6), signed_mean = 0, step = sd / sqrt((double)request->units);
  for (int i = 0; i < SHARING_STEPS; i++) {
    LT_TRY(lt_root_from(&(lt_search){room_under_mean, &self, -10, 10, 1e-12}, signed_mean, step, &signed_mean));
    LT_TRY(lt_root_from(&(lt_search){room_under_sd, &self, 0, 10, 1e-12}, sd, step, &sd));
    double ratio = request->false_alarm / (1 - chance_within(&self, signed_mean, sd));
    *limits = (lt_control_limits){self.sign * signed_mean, sd};
    if (fabs(ratio - 1) < 1e-7) return LT_OK;
    self.share *= ratio;
  }
  return LT_NO_CONVERGENCE;
}

lt_status lt_find_control_limits(lt_context *context, const lt_chart_request *request, lt_control_limits *limits) {
  double runs = fmax(LEAST_RUNS, ALARMS / request->false_alarm);
  if (request->units >= LT_LEAST_INVERTED_UNITS && runs * (double)request->units > MOST_DRAWS)
    return lt_compute_control_limits(context, request, limits);
  return simulate_limits(context, request, (size_t)runs, limits);
}
