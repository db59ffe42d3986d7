#include "plan/trial.h"

#include "numeric/parallel.h"
#include "numeric/vector.h"

enum { CHUNK = 128, BATCH = 16, MOST_EVENTS = 10000000 };

typedef struct {
  const lt_hypotheses *pair;
  const lt_life *life;
  const lt_trial *trial;
  uint64_t seed;
  const lt_outcomes *outcomes;
  double *scratch; // three values for each stand, for each worker
  size_t stride;
} trial_job;

typedef struct {
  double log_ratio, duration, units;
} outcome;

// Lives with their log ratios, drawn a batch at a time.
typedef struct {
  const trial_job *job;
  lt_random random;
  double life[BATCH], ratio[BATCH];
  size_t left;
} supply;

static double next_life(supply *self, double *ratio) {
  if (self->left == 0) {
    lt_sample(self->job->life, &self->random, self->life, BATCH);
    lt_ratio_each(self->job->pair, self->life, BATCH, false, self->ratio);
    self->left = BATCH;
  }
  *ratio = self->ratio[--self->left];
  return fmax(0, self->life[self->left]);
}

static double survivors_ratio(const lt_hypotheses *pair, const double *ages, size_t count) {
  double ratios[LT_BLOCK], sum = 0;
  for (size_t done = 0; done < count; done += LT_BLOCK) {
    size_t block = lt_min_size(LT_BLOCK, count - done);
    lt_ratio_each(pair, ages + done, block, true, ratios);
    sum += lt_sum(ratios, block);
  }
  return sum;
}

// The failures come in order, as sums of exponential spacings in cumulative hazard.
static outcome run_together(supply *units) {
  const trial_job *job = units->job;
  const lt_trial *trial = job->trial;
  size_t wanted = trial->kind == LT_STOP_AT_FAILURE ? trial->failures : trial->units, failed = 0;
  double limit = trial->kind == LT_STOP_AT_TIME ? trial->time : INFINITY, log_reliability = 0;
  outcome result = {0, 0, (double)trial->units};
  while (failed < wanted && result.duration < limit) {
    double draws[BATCH], times[BATCH], ratios[BATCH];
    size_t count = 0;
    lt_uniform_each(&units->random, draws, BATCH);
    lt_log_each(draws, draws, BATCH);
    for (; count < BATCH && failed < wanted; count++, failed++) {
      log_reliability += draws[count] / (double)(trial->units - failed);
      times[count] = lt_quantile(job->life, lt_tails_of_log_upper(log_reliability));
      result.duration = fmin(limit, times[count]);
      if (times[count] > limit) break;
    }
    lt_ratio_each(job->pair, times, count, false, ratios);
    result.log_ratio += lt_sum(ratios, count);
  }
  if (failed < trial->units)
    result.log_ratio += (double)(trial->units - failed) * survivors_ratio(job->pair, &result.duration, 1);
  return result;
}

static outcome run_fixed_size(supply *units, double *free_at) {
  const lt_trial *trial = units->job->trial;
  outcome result = {0, 0, (double)trial->units};
  for (size_t unit = 0; unit < trial->units; unit++) {
    size_t stand = unit < trial->stands ? unit : 0;
    for (size_t other = 1; unit >= trial->stands && other < trial->stands; other++)
      if (free_at[other] < free_at[stand]) stand = other;
    double ratio, life = next_life(units, &ratio);
    free_at[stand] = (unit < trial->stands ? 0 : free_at[stand]) + life;
    result.log_ratio += ratio;
    result.duration = fmax(result.duration, free_at[stand]);
  }
  return result;
}

static bool is_undecided(lt_bounds bounds, double log_ratio) {
  return log_ratio > bounds.accept && log_ratio < bounds.reject;
}

static outcome run_one_at_a_time(supply *units) {
  outcome result = {0, 0, 0};
  for (size_t n = 1; n < MOST_EVENTS; n++) {
    double ratio, life = next_life(units, &ratio);
    result = (outcome){result.log_ratio + ratio, result.duration + life, (double)n};
    if (!is_undecided(lt_bounds_at(units->job->trial->rule, n), result.log_ratio)) break;
  }
  return result;
}

static outcome run_side_by_side(supply *units, double *scratch) {
  const lt_trial *trial = units->job->trial;
  size_t stands = trial->stands, started = stands;
  double *age = scratch, *life = scratch + stands, *ratio = scratch + 2 * stands, of_failures = 0;
  for (size_t stand = 0; stand < stands; stand++) {
    age[stand] = 0;
    life[stand] = next_life(units, &ratio[stand]);
  }
  outcome result = {0, 0, 0};
  for (size_t look = 1; look * stands + started < MOST_EVENTS; look++) {
    for (size_t stand = 0; stand < stands; stand++)
      for (age[stand] += trial->time; age[stand] >= life[stand] && started < MOST_EVENTS; started++) {
        age[stand] -= life[stand];
        of_failures += ratio[stand];
        life[stand] = next_life(units, &ratio[stand]);
      }
    result = (outcome){of_failures + survivors_ratio(units->job->pair, age, stands), (double)look * trial->time,
                       (double)started};
    if (!is_undecided(trial->bounds, result.log_ratio)) return result;
  }
  result.units = MOST_EVENTS;
  return result;
}

static lt_status run_chunk(void *data, size_t chunk, const lt_worker *worker) {
  const trial_job *job = data;
  double *scratch = job->scratch + worker->index * job->stride;
  for (size_t run = chunk * CHUNK; run < lt_min_size((chunk + 1) * CHUNK, job->outcomes->runs); run++) {
    supply units = {.job = job, .random = lt_random_stream(job->seed, run)};
    outcome result;
    switch (job->trial->kind) {
    case LT_FIXED_SIZE: result = run_fixed_size(&units, scratch); break;
    case LT_ONE_AT_A_TIME: result = run_one_at_a_time(&units); break;
    case LT_SIDE_BY_SIDE: result = run_side_by_side(&units, scratch); break;
    default: result = run_together(&units);
    }
    if (isnan(result.log_ratio)) return LT_IMPOSSIBLE_TIME;
    if (result.units >= MOST_EVENTS - 1) return LT_TOO_LARGE;
    job->outcomes->log_ratio[run] = result.log_ratio;
    job->outcomes->duration[run] = result.duration;
    job->outcomes->units[run] = result.units;
  }
  return LT_OK;
}

lt_status lt_outcomes_alloc(lt_context *context, size_t runs, lt_outcomes *outcomes) {
  double *block = lt_doubles(context, 3 * runs);
  if (!block) return LT_NO_MEMORY;
  *outcomes = (lt_outcomes){runs, block, block + runs, block + 2 * runs};
  return LT_OK;
}

lt_status lt_run_trials(lt_context *context, const lt_hypotheses *pair, const lt_life *life, const lt_trial *trial,
                        uint64_t seed, const lt_outcomes *outcomes) {
  const lt_block *mark = context->blocks;
  size_t chunks = (outcomes->runs + CHUNK - 1) / CHUNK, stride = 3 * trial->stands + 16;
  trial_job job = {pair,  life, trial, seed, outcomes, lt_doubles(context, lt_worker_count(context, chunks) * stride),
                   stride};
  lt_status status = job.scratch ? lt_parallel(context, chunks, run_chunk, &job) : LT_NO_MEMORY;
  lt_release(context, mark);
  return status;
}
