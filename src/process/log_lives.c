#include "process/log_lives.h"

#include "numeric/parallel.h"
#include "numeric/vector.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

enum { CHUNK = 2048 };
static const double ALARMS = 2000, LEAST_RUNS = 1e5;

// Welford's running mean and sum of squares.
typedef struct {
  double count, mean, squares, least, most;
} running;

static void add_value(running *self, double value, double count) {
  double step = value - self->mean;
  self->least = self->count > 0 ? fmin(self->least, value) : value;
  self->most = self->count > 0 ? fmax(self->most, value) : value;
  self->count += count;
  self->mean += step * count / self->count;
  self->squares += count * step * (value - self->mean);
}

static lt_log_summary finish(const running *self) {
  return (lt_log_summary){self->mean, sqrt(self->squares / (self->count - 1)), self->least, self->most};
}

lt_log_summary lt_summarize_log_lives(const lt_data *data) {
  running values = {0};
  for (size_t row = 0; row < data->exact; row++) add_value(&values, log(data->time[row]), data->count[row]);
  return finish(&values);
}

lt_log_summary lt_summarize_median_ranks(size_t units) {
  running values = {0};
  for (size_t i = 1; i <= units; i++) add_value(&values, log(-log1p(-((double)i - 0.3) / ((double)units + 0.4))), 1);
  return finish(&values);
}

typedef struct {
  size_t units, runs;
  uint64_t seed;
  double sign, *mean, *sd; // the means are stored times `sign`, so that an alarm is always a high value
} chart_job;

static lt_status run_chunk(void *data, size_t chunk, const lt_worker *worker) {
  (void)worker;
  const chart_job *job = data;
  lt_random random = lt_random_stream(job->seed, chunk);
  for (size_t run = chunk * CHUNK; run < lt_min_size((chunk + 1) * CHUNK, job->runs); run++) {
    double z[LT_BLOCK], sum = 0, squares = 0, units = (double)job->units;
    for (size_t done = 0; done < job->units; done += LT_BLOCK) {
      size_t count = lt_min_size(LT_BLOCK, job->units - done);
      lt_uniform_each(&random, z, count);
      lt_from_uniform_each(&lt_smallest_extreme_kernel, 0, z, count);
      sum += lt_sum(z, count);
      squares += lt_dot(z, z, count);
    }
    job->mean[run] = job->sign * sum / units;
    job->sd[run] = sqrt(fmax(0, squares - sum * sum / units) / (units - 1));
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

lt_status lt_find_control_limits(lt_context *context, size_t units, double false_alarm, bool upper, uint64_t seed,
                                 lt_control_limits *limits) {
  size_t runs = (size_t)fmax(LEAST_RUNS, ALARMS / false_alarm), alarms = (size_t)(false_alarm * (double)runs);
  double *block = lt_doubles(context, 4 * runs);
  if (!block) return LT_NO_MEMORY;
  chart_job job = {units, runs, seed, upper ? 1 : -1, block, block + runs};
  LT_TRY(lt_parallel(context, (runs + CHUNK - 1) / CHUNK, run_chunk, &job));
  const double *means = largest(job.mean, runs, alarms + 1, block + 2 * runs),
               *sds = largest(job.sd, runs, alarms + 1, block + 3 * runs);
  // One sample can cross both limits, so the two equal shares are set by counting the samples that cross either.
  size_t allowed = alarms / 2, too_many = alarms + 1;
  while (too_many - allowed > 1) {
    size_t each = (allowed + too_many) / 2, crossed = 0;
    for (size_t run = 0; run < runs; run++)
      crossed += job.mean[run] > means[alarms - each] || job.sd[run] > sds[alarms - each];
    if (crossed <= alarms)
      allowed = each;
    else
      too_many = each;
  }
  *limits = (lt_control_limits){job.sign * means[alarms - allowed], sds[alarms - allowed]};
  return LT_OK;
}
