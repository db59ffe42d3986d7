#include "rig/simulate.h"

#include "numeric/parallel.h"
#include "numeric/vector.h"

#include <string.h>

// The padding, in doubles, keeps workers off each other's cache lines.
enum { CHUNK = 32, DRAWS = 8, PADDING = 16, EVENTS_PER_POLL = 1 << 14 };

// Units that started together. Their failures come in order, as sums of exponential spacings in cumulative hazard.
typedef struct {
  double next_event; // on the test's clock
  double started, hazard, next_life;
  size_t alive;
} cohort;

typedef struct {
  const lt_simulation_request *request;
  const lt_outcomes *outcomes;
  size_t width; // the members whose likelihood is followed
  double *sums;
  cohort *cohorts;
} simulation_job;

// One run.
typedef struct {
  const lt_table *table;
  const lt_procedure *procedure;
  lt_random random;
  double *log_uniforms; // drawn DRAWS at a time, which is quicker
  size_t draws_left;
  const lt_life *truth; // or NULL for the grid's life `drawn`
  size_t drawn, width;
  double *ended, *total; // the log likelihoods of the units that have ended, and of all at the last look
  cohort *heap;          // a binary heap, with the next event on top
  size_t cohorts, running, started, failed;
  double clock;
  lt_run_verdict verdict;
} rig;

static void sift_down(rig *self) {
  cohort moved = self->heap[0];
  size_t place = 0;
  for (size_t child = 1; child < self->cohorts; place = child, child = 2 * child + 1) {
    if (child + 1 < self->cohorts && self->heap[child + 1].next_event < self->heap[child].next_event) child++;
    if (self->heap[child].next_event >= moved.next_event) break;
    self->heap[place] = self->heap[child];
  }
  self->heap[place] = moved;
}

static void draw_next_failure(rig *self, cohort *units) {
  if (self->draws_left == 0) {
    lt_uniform_each(&self->random, self->log_uniforms, DRAWS);
    lt_log_each(self->log_uniforms, self->log_uniforms, DRAWS);
    self->draws_left = DRAWS;
  }
  units->hazard -= self->log_uniforms[DRAWS - self->draws_left--] / (double)units->alive;
  units->next_life = self->truth ? lt_quantile(self->truth, lt_tails_of_log_upper(-units->hazard))
                                 : lt_age_at_hazard(self->table, self->drawn, units->hazard);
  units->next_event =
      units->started + lt_lesser(units->next_life > 0 ? units->next_life : 0, self->procedure->withdraw_age);
}

static void restock(rig *self) {
  const lt_procedure *procedure = self->procedure;
  size_t count = procedure->in_batches && self->running ? 0 : procedure->stands - self->running;
  if (procedure->max_units) count = lt_min_size(count, procedure->max_units - self->started);
  if (count == 0) return;
  cohort fresh = {.started = self->clock, .alive = count};
  draw_next_failure(self, &fresh);
  size_t place = self->cohorts++;
  for (; place > 0 && self->heap[(place - 1) / 2].next_event > fresh.next_event; place = (place - 1) / 2)
    self->heap[place] = self->heap[(place - 1) / 2];
  self->heap[place] = fresh;
  self->running += count;
  self->started += count;
}

// The next failure, or the withdrawal of a whole cohort.
static void take_event(rig *self) {
  cohort *units = &self->heap[0];
  bool survived = units->next_life > self->procedure->withdraw_age;
  size_t count = survived ? units->alive : 1;
  lt_add_tabulated(self->table, self->width, survived ? self->procedure->withdraw_age : units->next_life, survived,
                   (double)count, self->ended);
  self->failed += !survived;
  self->running -= count;
  units->alive -= count;
  if (units->alive)
    draw_next_failure(self, units);
  else
    *units = self->heap[--self->cohorts];
  if (self->cohorts > 1) sift_down(self);
}

static void total_up(rig *self, size_t width) {
  memcpy(self->total, self->ended, width * sizeof(double));
  for (const cohort *units = self->heap; units < self->heap + self->cohorts; units++)
    if (self->clock > units->started)
      lt_add_tabulated(self->table, width, self->clock - units->started, true, (double)units->alive, self->total);
}

static bool has_ended(const rig *self) {
  const lt_procedure *procedure = self->procedure;
  return self->clock >= procedure->stop_time ||
         (procedure->stop_failures && self->failed == procedure->stop_failures) ||
         (procedure->max_units && self->started == procedure->max_units && !self->running);
}

// A look at an event comes before the stand is restocked, so a decision there wastes no unit.
static lt_status run_test(rig *self, const lt_worker *worker, size_t most_events) {
  const lt_procedure *procedure = self->procedure;
  const lt_sets *sets = self->table->sets;
  double checks = 1;
  for (size_t event = 1; event <= most_events; event++) {
    if (event % EVENTS_PER_POLL == 0) LT_TRY(lt_worker_poll(worker));
    restock(self);
    double scheduled = lt_lesser(checks * procedure->check_every, procedure->stop_time);
    bool is_scheduled = scheduled < self->heap[0].next_event;
    self->clock = is_scheduled ? scheduled : self->heap[0].next_event;
    if (isinf(self->clock)) break;
    if (is_scheduled)
      checks++;
    else
      take_event(self);
    bool is_last = has_ended(self);
    if (!is_scheduled && !is_last && !procedure->checks_events) continue;
    total_up(self, sets->grid);
    lt_decision decision = lt_judge_run(sets, procedure, self->total, self->failed, is_last, &self->verdict);
    if (decision != LT_CONTINUE) return decision == LT_IMPOSSIBLE ? LT_IMPOSSIBLE_TIME : LT_OK;
  }
  return LT_TOO_LARGE;
}

void lt_store_weights(const lt_simulation_request *request, size_t width, double *log_likelihood, float *weights) {
  size_t grid = request->table->sets->grid;
  double top = lt_range(log_likelihood, grid).most;
  for (size_t i = 0; i < width; i++) log_likelihood[i] = log_likelihood[i] - top > -60 ? log_likelihood[i] - top : -60;
  lt_exp_each(log_likelihood, log_likelihood, width);
  double mixture = lt_dot(request->shares, log_likelihood, grid);
  for (size_t i = 0; i < width; i++) weights[i] = (float)(log_likelihood[i] / mixture);
}

// Multiples of the golden ratio spread a side's runs over its grid far more evenly than random draws would.
size_t lt_life_for_run(const lt_simulation_request *request, size_t run) {
  const lt_sets *sets = request->table->sets;
  size_t side = lt_side_of_run(run), life = side ? sets->grid_h0 : 0, end = side ? sets->grid : sets->grid_h0;
  double position = (double)(((run / 2 + 1) * UINT64_C(0x9e3779b97f4a7c15)) >> 11) * 0x1p-54;
  double passed = request->shares[life];
  while (life + 1 < end && passed < position) passed += request->shares[++life];
  return life;
}

static lt_status run_chunk(void *data, size_t chunk, const lt_worker *worker) {
  const simulation_job *job = data;
  const lt_simulation_request *request = job->request;
  const lt_outcomes *outcomes = job->outcomes;
  double *sums = job->sums + worker->index * (2 * job->width + PADDING), log_uniforms[DRAWS];
  for (size_t run = chunk * CHUNK; run < lt_min_size((chunk + 1) * CHUNK, outcomes->runs); run++) {
    if (lt_keeps_outcome(request, outcomes, run)) continue;
    rig self = {.table = request->table,
                .procedure = request->procedure,
                .random = lt_random_stream(request->seed, run),
                .truth = request->truth_count ? &request->truths[run % request->truth_count] : NULL,
                .log_uniforms = log_uniforms,
                .drawn = lt_life_for_run(request, run),
                .width = job->width,
                .ended = sums,
                .total = sums + job->width,
                .heap = job->cohorts + worker->index * (request->procedure->stands + PADDING),
                .verdict.clearance = INFINITY};
    memset(self.ended, 0, job->width * sizeof(double));
    LT_TRY(run_test(&self, worker, request->most_events));
    outcomes->duration[run] = self.clock;
    outcomes->units[run] = (double)self.started;
    outcomes->margin[run] = self.verdict.margin;
    outcomes->clearance[run] = self.verdict.clearance;
    if (self.width > request->table->sets->grid) total_up(&self, self.width);
    if (outcomes->width)
      lt_store_weights(request, self.width, self.total, outcomes->likelihood + run * outcomes->width);
  }
  return LT_OK;
}

void lt_share_runs(lt_simulation_request *request, double emphasis) {
  const lt_sets *sets = request->table->sets;
  const double *weighted = request->procedure->prices.weighted;
  double totals[2] = {lt_sum(weighted, sets->grid_h0), lt_sum(weighted + sets->grid_h0, sets->grid - sets->grid_h0)};
  for (size_t j = 0; j < sets->grid; j++)
    request->shares[j] =
        ((1 - emphasis) * sets->members[j].prior + emphasis * weighted[j] / totals[j >= sets->grid_h0]) / 2;
}

lt_status lt_outcomes_alloc(lt_context *context, size_t runs, size_t width, lt_outcomes *outcomes) {
  double *block = lt_doubles(context, 4 * runs);
  float *likelihood = lt_alloc(context, runs * width, sizeof(float));
  if (!block || !likelihood) return LT_NO_MEMORY;
  *outcomes = (lt_outcomes){runs, width, block, block + runs, block + 2 * runs, block + 3 * runs, likelihood};
  return LT_OK;
}

lt_status lt_simulate_procedure(lt_context *context, const lt_simulation_request *request,
                                const lt_outcomes *outcomes) {
  const lt_block *mark = context->blocks;
  const lt_sets *sets = request->table->sets;
  size_t chunks = (outcomes->runs + CHUNK - 1) / CHUNK, workers = lt_worker_count(context, chunks);
  simulation_job job = {.request = request, .outcomes = outcomes, .width = lt_max_size(sets->grid, outcomes->width)};
  job.sums = lt_doubles(context, workers * (2 * job.width + PADDING));
  job.cohorts = lt_alloc(context, workers * (request->procedure->stands + PADDING), sizeof(cohort));
  lt_status status = job.sums && job.cohorts ? lt_parallel(context, chunks, run_chunk, &job) : LT_NO_MEMORY;
  lt_release(context, mark);
  return status;
}
