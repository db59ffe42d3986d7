#include "sequential/simulate.h"

#include "numeric/parallel.h"
#include "numeric/vector.h"

#include <string.h>

// Sizes are counted exactly below EXACT_SIZES, and above it in bins that are 0.07% wide.
enum {
  CHUNK = 16384,
  LANES = 4,
  LANE_LENGTH = LT_BLOCK / LANES,
  EXACT_SIZES = 4096,
  BINS_PER_DOUBLING = 1024,
  BINS = EXACT_SIZES + 16 * BINS_PER_DOUBLING,
  MOST_UNITS = 100000000,
  BLOCKS_PER_POLL = 1024
};

// The totals are whole numbers, so they do not depend on the order in which the threads finish their chunks.
typedef struct {
  uint64_t accepted, units, sizes[BINS];
} tally;

typedef struct {
  const lt_hypotheses *pair;
  const lt_rule *rule;
  const lt_life *life;
  size_t runs;
  uint64_t seed;
  tally *tallies;
} simulation_job;

static size_t bin_of(size_t n) {
  return n < EXACT_SIZES ? n : EXACT_SIZES + (size_t)(BINS_PER_DOUBLING * log2((double)n / EXACT_SIZES));
}

static double size_in(size_t bin) {
  return bin < EXACT_SIZES ? (double)bin
                           : round(EXACT_SIZES * exp2(((double)(bin - EXACT_SIZES) + 0.5) / BINS_PER_DOUBLING));
}

// A lane simulates its share of the tests, one after another. Each addition to a lane's log ratio must wait for the one
// before, so several lanes are interleaved to keep the processor busy.
typedef struct {
  double ratio;
  size_t n, left;
  size_t ended, endings[LANE_LENGTH]; // the tests that ended in the last block, each coded as 2 n + accepted
} lane;

// The processor cannot predict when a test ends, so the state is reset by masks and not by a branch.
static inline void step(lt_bounds bounds, double increment, double *ratio, size_t *n, size_t *ended, size_t *endings) {
  *ratio += increment;
  size_t accepts = *ratio <= bounds.accept, stops = accepts | (size_t)(*ratio >= bounds.reject);
  uint64_t keep = (uint64_t)stops - 1, bits;
  endings[*ended] = 2 * ++*n + accepts;
  *ended += stops;
  *n &= keep;
  memcpy(&bits, ratio, sizeof bits);
  bits &= keep;
  memcpy(ratio, &bits, sizeof bits);
}

__attribute__((always_inline)) static inline void feed(const lt_rule *rule, bool is_constant, const double *increments,
                                                       lane *lanes) {
  double ratio[LANES];
  size_t n[LANES], ended[LANES] = {0};
  lt_bounds bounds = rule->bounds[0];
  for (int k = 0; k < LANES; k++) {
    ratio[k] = lanes[k].ratio;
    n[k] = lanes[k].n;
  }
  for (size_t i = 0; i < LT_BLOCK; i += LANES)
#pragma GCC unroll 4
    for (size_t k = 0; k < LANES; k++)
      step(is_constant ? bounds : lt_bounds_at(rule, n[k] + 1), increments[i + k], &ratio[k], &n[k], &ended[k],
           lanes[k].endings);
  for (int k = 0; k < LANES; k++) {
    lanes[k].ratio = ratio[k];
    lanes[k].n = n[k];
    lanes[k].ended = lt_min_size(ended[k], lanes[k].left);
  }
}

static lt_status record(lane *self, tally *own) {
  for (size_t i = 0; i < self->ended; i++) {
    own->accepted += self->endings[i] % 2;
    own->units += self->endings[i] / 2;
    own->sizes[bin_of(self->endings[i] / 2)]++;
  }
  self->left -= self->ended;
  return isnan(self->ratio) ? LT_IMPOSSIBLE_TIME : self->n > MOST_UNITS ? LT_TOO_LARGE : LT_OK;
}

static lt_status run_chunk(void *data, size_t chunk, const lt_worker *worker) {
  const simulation_job *job = data;
  lt_random random = lt_random_stream(job->seed, chunk);
  size_t left = lt_min_size(CHUNK, job->runs - chunk * CHUNK);
  lane lanes[LANES] = {0};
  for (size_t k = 0; k < LANES; k++) lanes[k].left = (left + k) / LANES;
  for (size_t block = 1; left > 0; block++) {
    double increments[LT_BLOCK];
    lt_draw_ratios(job->pair, job->life, &random, increments);
    if (job->rule->count == 1 && !job->rule->max_units) // so that each case is compiled on its own
      feed(job->rule, true, increments, lanes);
    else
      feed(job->rule, false, increments, lanes);
    for (size_t k = 0; k < LANES; k++) {
      LT_TRY(record(&lanes[k], &job->tallies[worker->index]));
      left -= lanes[k].ended;
    }
    if (block % BLOCKS_PER_POLL == 0) LT_TRY(lt_worker_poll(worker));
  }
  return LT_OK;
}

static lt_simulation summarize(const tally *total, double runs) {
  double accept = (double)total->accepted / runs, mean = (double)total->units / runs, squares = 0, seen = 0;
  lt_simulation result = {
      {accept, (runs - (double)total->accepted) / runs, mean, {NAN, NAN, NAN}, sqrt(accept * (1 - accept) / runs), 0},
      0};
  for (size_t bin = 0; bin < BINS; bin++) {
    if (!total->sizes[bin]) continue;
    seen += (double)total->sizes[bin];
    squares += (double)total->sizes[bin] * pow(size_in(bin) - mean, 2);
    for (int i = 0; i < LT_PERCENTILES; i++)
      if (isnan(result.performance.percentile[i]) && seen >= LT_PERCENTILE_LEVELS[i] * runs)
        result.performance.percentile[i] = size_in(bin);
  }
  result.units_error = sqrt(squares) / runs;
  return result;
}

lt_status lt_simulate_rule(lt_context *context, const lt_hypotheses *pair, const lt_rule *rule, const lt_life *life,
                           size_t runs, uint64_t seed, lt_simulation *result) {
  size_t chunks = (runs + CHUNK - 1) / CHUNK;
  unsigned workers = lt_worker_count(context, chunks);
  simulation_job job = {pair, rule, life, runs, seed, lt_alloc(context, workers, sizeof(tally))};
  if (!job.tallies) return LT_NO_MEMORY;
  memset(job.tallies, 0, workers * sizeof(tally));
  LT_TRY(lt_parallel(context, chunks, run_chunk, &job));
  tally *total = &job.tallies[0];
  for (unsigned i = 1; i < workers; i++) {
    total->accepted += job.tallies[i].accepted;
    total->units += job.tallies[i].units;
    for (size_t bin = 0; bin < BINS; bin++) total->sizes[bin] += job.tallies[i].sizes[bin];
  }
  *result = summarize(total, (double)runs);
  return LT_OK;
}
