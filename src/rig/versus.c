#include "rig/versus.h"

#include "distribution/location_scale.h"
#include "numeric/parallel.h"
#include "numeric/vector.h"

#include <string.h>

enum { CHUNK = 128, PADDING = 16, REFERENCE = 0, NEW = 1 };

// By member.
typedef struct {
  size_t width;
  double *shape, *log_shape, *log_strain; // the strain is q^-b
} members;

// What the likelihood needs of the units.
typedef struct {
  double failed[2], log_times; // by group; and the sum of ln t over the failures
  double *exposure;            // by member: T_reference + q^-b T_new
} evidence;

static members describe_members(const lt_sets *sets, size_t width, double ratio, double *block) {
  members all = {width, block, block + width, block + 2 * width};
  for (size_t i = 0; i < width; i++) {
    all.shape[i] = 1 / lt_as_location_scale(&sets->members[i].life)->sigma;
    all.log_shape[i] = log(all.shape[i]);
    all.log_strain[i] = sets->members[i].side ? -all.shape[i] * log(ratio) : 0;
  }
  return all;
}

LT_VECTORIZED static void add_exposure(const members *all, size_t width, int group, double log_time, double units,
                                       double *scratch, double *exposure) {
  double is_new = group == NEW;
#pragma omp simd
  for (size_t i = 0; i < width; i++) scratch[i] = all->shape[i] * log_time + is_new * all->log_strain[i];
  lt_exp_each(scratch, scratch, width);
  lt_add_scaled(exposure, scratch, units, width);
}

// `sums` holds the exposures, and then the log likelihoods.
LT_VECTORIZED static void finish_likelihoods(const members *all, size_t width, const evidence *seen, double *sums) {
  double failed = seen->failed[REFERENCE] + seen->failed[NEW];
  lt_log_each(sums, sums, width);
#pragma omp simd
  for (size_t i = 0; i < width; i++)
    sums[i] = failed > 0 ? (failed - 1) * all->log_shape[i] + all->shape[i] * seen->log_times +
                               seen->failed[NEW] * all->log_strain[i] - failed * sums[i]
                         : 0;
}

// Times are counted in units of the longest, which keeps their powers in range.
void lt_versus_likelihoods(const lt_sets *sets, size_t width, double ratio, const lt_data *data,
                           double *log_likelihood) {
  double unit = lt_range(data->time, lt_rows(data)).most, block[4 * LT_BLOCK];
  for (size_t first = 0; first < width; first += LT_BLOCK) {
    lt_sets part = {.members = sets->members + first};
    members all = describe_members(&part, lt_min_size(LT_BLOCK, width - first), ratio, block + LT_BLOCK);
    evidence seen = {.exposure = memset(log_likelihood + first, 0, all.width * sizeof(double))};
    for (size_t row = 0; row < lt_rows(data); row++) {
      int group = data->has[LT_GROUP] && data->optional[LT_GROUP][row] == 2 ? NEW : REFERENCE;
      double log_time = log(data->time[row] / unit);
      if (data->time[row] > 0) add_exposure(&all, all.width, group, log_time, data->count[row], block, seen.exposure);
      if (row >= data->exact) continue;
      seen.failed[group] += data->count[row];
      seen.log_times += data->count[row] * log_time;
    }
    finish_likelihoods(&all, all.width, &seen, seen.exposure);
  }
}

typedef struct {
  double started, log_life, ends;
  int group;
} stand;

typedef struct {
  const lt_simulation_request *request;
  const lt_outcomes *outcomes;
  members all;
  double *sums;
  stand *stands;
} simulation_job;

// One run.
typedef struct {
  const lt_simulation_request *request;
  const members *all;
  lt_random random;
  size_t drawn, started[2], running;
  evidence seen;
  double *total, *scratch, clock;
  stand *stands;
} rig;

static double log_life_at(const rig *self, int group, double hazard) {
  return (log(hazard) - (group == NEW ? self->all->log_strain[self->drawn] : 0)) / self->all->shape[self->drawn];
}

static void add_failure(rig *self, int group, double log_life) {
  add_exposure(self->all, self->all->width, group, log_life, 1, self->scratch, self->seen.exposure);
  self->seen.failed[group]++;
  self->seen.log_times += log_life;
}

static void draw_reference(rig *self) {
  const lt_procedure *procedure = self->request->procedure;
  double hazard = 0, alive = (double)procedure->reference_units;
  for (size_t i = 0; i < procedure->reference_failures; i++) {
    hazard -= log(lt_uniform(&self->random)) / alive--;
    add_failure(self, REFERENCE, log_life_at(self, REFERENCE, hazard));
  }
  if (alive > 0 && hazard > 0)
    add_exposure(self->all, self->all->width, REFERENCE, log_life_at(self, REFERENCE, hazard), alive, self->scratch,
                 self->seen.exposure);
}

static int next_group(const rig *self) {
  const lt_procedure *procedure = self->request->procedure;
  return procedure->has_only_new || self->started[NEW] < self->started[REFERENCE] + procedure->reference_failures
             ? NEW
             : REFERENCE;
}

static size_t units_started(const rig *self) { return self->started[REFERENCE] + self->started[NEW]; }

static bool has_room(const rig *self, size_t units) {
  size_t most = self->request->procedure->max_units;
  return !most || units_started(self) + units <= most;
}

static stand start_unit(rig *self) {
  int group = next_group(self);
  double log_life = log_life_at(self, group, -log(lt_uniform(&self->random)));
  self->started[group]++;
  return (stand){self->clock, log_life, 0, group};
}

// These two take the test to its next look, and give whether it is the last.
static bool take_pair(rig *self) {
  for (int group = REFERENCE; group != NEW;) {
    stand unit = start_unit(self);
    add_failure(self, group = unit.group, unit.log_life);
  }
  return !has_room(self, next_group(self) == NEW ? 1 : 2);
}

static bool take_failure(rig *self) {
  for (; self->running < self->request->procedure->stands && has_room(self, 1); self->running++) {
    stand *unit = &self->stands[self->running];
    *unit = start_unit(self);
    unit->ends = self->clock + exp(unit->log_life);
  }
  stand *first = self->stands;
  for (stand *unit = self->stands; unit < self->stands + self->running; unit++)
    if (unit->ends < first->ends) first = unit;
  self->clock = first->ends;
  add_failure(self, first->group, first->log_life);
  *first = self->stands[--self->running];
  return !self->running && !has_room(self, 1);
}

static void total_up(rig *self, size_t width) {
  memcpy(self->total, self->seen.exposure, width * sizeof(double));
  for (const stand *unit = self->stands; unit < self->stands + self->running; unit++)
    if (self->clock > unit->started)
      add_exposure(self->all, width, unit->group, log(self->clock - unit->started), 1, self->scratch, self->total);
  finish_likelihoods(self->all, width, &self->seen, self->total);
}

static lt_status run_test(rig *self, const lt_worker *worker, lt_run_verdict *verdict) {
  const lt_procedure *procedure = self->request->procedure;
  const lt_sets *sets = self->request->table->sets;
  draw_reference(self);
  for (size_t look = 1; look <= self->request->most_events; look++) {
    if (look % 4096 == 0) LT_TRY(lt_worker_poll(worker));
    bool is_last = procedure->stands == 1 ? take_pair(self) : take_failure(self);
    if (!is_last && !procedure->checks_events) continue;
    total_up(self, sets->grid);
    lt_decision decision = lt_judge_run(sets, procedure, self->total, 0, is_last, verdict);
    if (decision != LT_CONTINUE) return decision == LT_IMPOSSIBLE ? LT_NO_CONVERGENCE : LT_OK;
  }
  return LT_TOO_LARGE;
}

static lt_status run_chunk(void *data, size_t chunk, const lt_worker *worker) {
  const simulation_job *job = data;
  const lt_outcomes *outcomes = job->outcomes;
  size_t width = job->all.width;
  double *sums = job->sums + worker->index * (3 * width + PADDING);
  for (size_t run = chunk * CHUNK; run < lt_min_size((chunk + 1) * CHUNK, outcomes->runs); run++) {
    if (lt_keeps_outcome(job->request, outcomes, run)) continue;
    lt_run_verdict verdict = {.clearance = INFINITY};
    rig self = {job->request,
                &job->all,
                lt_random_stream(job->request->seed, run),
                lt_life_for_run(job->request, run),
                .seen = {.exposure = memset(sums, 0, width * sizeof(double))},
                .total = sums + width,
                .scratch = sums + 2 * width,
                .stands = job->stands + worker->index * (job->request->procedure->stands + PADDING)};
    LT_TRY(run_test(&self, worker, &verdict));
    outcomes->margin[run] = verdict.margin;
    outcomes->clearance[run] = verdict.clearance;
    outcomes->duration[run] = self.clock;
    outcomes->units[run] = (double)units_started(&self);
    total_up(&self, width);
    lt_store_weights(job->request, width, self.total, outcomes->likelihood + run * width);
  }
  return LT_OK;
}

lt_status lt_simulate_versus(lt_context *context, const lt_simulation_request *request, const lt_outcomes *outcomes) {
  const lt_block *mark = context->blocks;
  size_t width = outcomes->width, chunks = (outcomes->runs + CHUNK - 1) / CHUNK,
         workers = lt_worker_count(context, chunks);
  double *block = lt_doubles(context, 3 * width + workers * (3 * width + PADDING));
  stand *stands = lt_alloc(context, workers * (request->procedure->stands + PADDING), sizeof(stand));
  if (!block || !stands) return LT_NO_MEMORY;
  simulation_job job = {request, outcomes,
                        describe_members(request->table->sets, width, request->procedure->ratio, block),
                        block + 3 * width, stands};
  lt_status status = lt_parallel(context, chunks, run_chunk, &job);
  lt_release(context, mark);
  return status;
}
