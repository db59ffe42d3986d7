// Simulates a life test on its stands, in calendar time.
#ifndef LT_RIG_SIMULATE_H
#define LT_RIG_SIMULATE_H

#include "rig/table.h"

// Every kind of test is one of these. A limit that does not apply is 0 for a count, and infinite for a time.
typedef struct {
  size_t stands;
  size_t max_units;     // no more are started; when all have ended, so has the test
  size_t stop_failures; // the test ends at this failure
  double stop_time;     // or at this time
  double withdraw_age;  // a unit that reaches it is taken off
  bool in_batches;      // stands are restocked only when all are empty, and otherwise each at once
  double check_every;   // the test is judged at multiples of this time,
  bool checks_events;   // at each failure and withdrawal, and always at its end
  const lt_rule *rule;  // for complete lives of two known distributions, bounds by unit in place of the prices
  // For a test of a new product beside a reference; see versus.h. The ratio is 0 for any other test.
  double ratio;
  size_t reference_units, reference_failures; // already in hand, and taken to have stopped at that failure
  bool has_only_new;
  lt_prices prices;
} lt_procedure;

static inline bool lt_is_judged_once(const lt_procedure *procedure) {
  return !procedure->checks_events && isinf(procedure->check_every);
}

// One value for each run.
typedef struct {
  size_t runs, width;
  double *duration, *units;
  double *margin;    // how far the last log ratio lay above the middle of its bounds; 0 or less accepts
  double *clearance; // the log prices could all move by less than this, and the run would go as it did
  float *likelihood; // `width` for each run: each member's, over that of the mixture which the run came from
} lt_outcomes;

lt_status lt_outcomes_alloc(lt_context *context, size_t runs, size_t width, lt_outcomes *outcomes);

typedef struct {
  const lt_table *table;
  const lt_procedure *procedure;
  uint64_t seed;
  size_t most_events; // in one run; past it the status is LT_TOO_LARGE
  // The runs take these true lives in turn. Without any they take the grid's, by the shares, which sum to 1.
  const lt_life *truths;
  size_t truth_count;
  double shares[LT_MAX_GRID];
  // Above 0, the outcomes are those of this request before its log prices moved, each by at most this much. Then only
  // the runs that came so near a bound need be repeated, and the margins of the others keep only their sign.
  double moved;
} lt_simulation_request;

// Sets the shares of the runs. Each side has half. Of that, the part `emphasis` goes by the procedure's prices, which
// are high where a risk is at its limit and must be known best, and the rest by the priors.
void lt_share_runs(lt_simulation_request *request, double emphasis);

// The runs come from the two sides in turn.
static inline size_t lt_side_of_run(size_t run) { return run % 2; }

// For the simulators: the grid life of a run, and a run's importance weights from its log likelihoods, which are lost.
size_t lt_life_for_run(const lt_simulation_request *request, size_t run);
void lt_store_weights(const lt_simulation_request *request, size_t width, double *log_likelihood, float *weights);

// Whether a run's outcome stands after the prices have moved. The move uses up some of its clearance.
static inline bool lt_keeps_outcome(const lt_simulation_request *request, const lt_outcomes *outcomes, size_t run) {
  return request->moved > 0 && (outcomes->clearance[run] -= request->moved) > 0;
}

// A run's margin and clearance, as in lt_outcomes, from its looks so far.
typedef struct {
  double margin, clearance;
} lt_run_verdict;

// One look at a simulated run, from each grid life's log likelihood.
static inline lt_decision lt_judge_run(const lt_sets *sets, const lt_procedure *procedure, const double *log_likelihood,
                                       size_t failed, bool is_last, lt_run_verdict *verdict) {
  double clearance = is_last || procedure->rule ? 0 : lt_clearance(sets, &procedure->prices, log_likelihood);
  if (clearance > 0) {
    verdict->clearance = lt_lesser(verdict->clearance, clearance);
    return LT_CONTINUE;
  }
  lt_standing now = lt_weigh(sets, &procedure->prices, log_likelihood, is_last);
  if (procedure->rule) now.bounds = lt_bounds_at(procedure->rule, failed);
  clearance = lt_lesser(fabs(now.log_ratio - now.bounds.accept), fabs(now.log_ratio - now.bounds.reject));
  // The bound of the last look is the sum of two, so it moves twice as far as the prices.
  verdict->clearance = lt_lesser(verdict->clearance, is_last ? clearance / 2 : clearance);
  verdict->margin = now.log_ratio - (now.bounds.accept + now.bounds.reject) / 2;
  return lt_decide(now.bounds, now.log_ratio);
}

// The same seed gives run i the same random numbers under any procedure, so that searches see a smooth answer.
lt_status lt_simulate_procedure(lt_context *context, const lt_simulation_request *request, const lt_outcomes *outcomes);

#endif
