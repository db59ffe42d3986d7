#include "sequential/simulate.h"

#include "numeric/parallel.h"
#include "numeric/vector.h"

#include <string.h>

// Sizes are counted exactly below EXACT_SIZES, and above it in bins that are 0.07% wide.
enum {
  CHUNK = 8192,
  EXACT_SIZES = 4096,
  BINS_PER_DOUBLING = 1024,
  BINS = EXACT_SIZES + 16 * BINS_PER_DOUBLING,
  MOST_UNITS = 100000000,
  BLOCKS_PER_POLL = 1024
};

// Whole numbers only, so that the order in which chunks finish cannot matter.
typedef struct {
  uint64_t accepted, units, sizes[BINS];
} tally;

typedef struct {
  const lt_hypotheses *pair;
  const lt_rule *rule;
  const lt_distribution *life;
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

typedef struct {
  double ratio;
  size_t n;
} running_test;

// Feeds a block of increments to one test after another, and records how each ended: 2 n + accepted.
// When a test ends cannot be predicted, so the loop has no branch on it.
static size_t feed(const lt_rule *rule, const double *increments, running_test *test, size_t *endings) {
  size_t ended = 0, n = test->n;
  double ratio = test->ratio;
  bool is_constant = rule->count == 1 && !rule->max_units;
  lt_bounds bounds = rule->bounds[0];
  for (size_t i = 0; i < LT_BLOCK; i++) {
    ratio += increments[i];
    n++;
    if (!is_constant) bounds = lt_bounds_at(rule, n);
    size_t accepts = ratio <= bounds.accept, stops = accepts | (size_t)(ratio >= bounds.reject);
    uint64_t keep = (uint64_t)stops - 1, bits;
    endings[ended] = 2 * n + accepts;
    ended += stops;
    n &= keep;
    memcpy(&bits, &ratio, sizeof bits);
    bits &= keep;
    memcpy(&ratio, &bits, sizeof bits);
  }
  *test = (running_test){ratio, n};
  return ended;
}

static lt_status run_chunk(void *data, size_t chunk, const lt_worker *worker) {
  const simulation_job *job = data;
  tally *own = &job->tallies[worker->index];
  lt_random random = lt_random_stream(job->seed, chunk);
  running_test test = {0, 0};
  size_t left = lt_min_size(CHUNK, job->runs - chunk * CHUNK);
  for (size_t block = 1; left > 0; block++) {
    double increments[LT_BLOCK];
    size_t endings[LT_BLOCK];
    lt_draw_ratios(job->pair, job->life, &random, increments);
    size_t ended = lt_min_size(left, feed(job->rule, increments, &test, endings));
    for (size_t i = 0; i < ended; i++) {
      own->accepted += endings[i] % 2;
      own->units += endings[i] / 2;
      own->sizes[bin_of(endings[i] / 2)]++;
    }
    left -= ended;
    if (isnan(test.ratio)) return LT_IMPOSSIBLE_TIME;
    if (test.n > MOST_UNITS) return LT_TOO_LARGE;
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

lt_status lt_simulate_rule(lt_context *context, const lt_hypotheses *pair, const lt_rule *rule,
                           const lt_distribution *life, size_t runs, uint64_t seed, lt_simulation *result) {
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
