// Tunes a procedure's prices by simulation, until no life's risk, with a margin of standard errors, exceeds the stated
// one.
#ifndef LT_RIG_PRICES_H
#define LT_RIG_PRICES_H

#include "rig/simulate.h"
#include "rig/tally.h"

// See lt_share_runs().
static const double LT_EMPHASIS = 0.6;

typedef struct {
  lt_context *context;
  lt_simulation_request request;
  lt_test *test; // the request's own
  lt_risks risks;
  double margin; // in standard errors
  lt_outcomes outcomes;
  lt_errors errors;
} lt_tuning;

// Simulates the procedure as it stands.
lt_status lt_simulate_tuning(lt_tuning *tuning, const lt_outcomes *outcomes);

// For a test that is judged as it runs. It leaves the outcomes of the final prices. With `is_warm`, the prices that
// the procedure has are near the answer. LT_INFEASIBLE if a last unit leaves no prices that hold the risks.
lt_status lt_tune_bounds(lt_tuning *tuning, bool is_warm);

// Each is the logarithm of the larger of the two risks over its stated value, so that 0 or less holds them.
typedef struct {
  double best;       // at the best threshold
  double randomized; // if tied outcomes could be split by a coin, which makes it fall smoothly as the test grows
} lt_excess;

// For a test that is judged once: simulates it, and sets the least favourable prices and the best threshold.
lt_status lt_tune_threshold(lt_tuning *tuning, lt_excess *excess);

#endif
