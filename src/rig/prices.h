// Tunes a procedure's prices by simulation, until no life's risk, with a margin of standard errors, exceeds the stated
// one.
#ifndef LT_RIG_PRICES_H
#define LT_RIG_PRICES_H

#include "rig/simulate.h"
#include "rig/tally.h"

// The part of the runs that is shared out by the prices. See lt_share_runs().
static const double LT_EMPHASIS = 0.6;

typedef struct {
  lt_context *context;
  lt_simulation_request request;
  lt_test *test; // This is the request's test, which the tuning changes.
  lt_risks risks;
  double margin; // A risk must stay below the stated one by this many standard errors.
  lt_outcomes outcomes;
  lt_errors errors;
} lt_tuning;

// Simulates the procedure as it stands.
lt_status lt_simulate_tuning(lt_tuning *tuning, const lt_outcomes *outcomes);

// Finds the prices of a test that is judged as it runs. The simulated outcomes at those prices are left in `tuning`.
// `is_warm` says that the test's prices are already near the answer. The status is LT_INFEASIBLE if the test has a
// limit and no prices hold the risks.
lt_status lt_tune_bounds(lt_tuning *tuning, bool is_warm);

// Each field is ln(risk / stated risk) for the worse of the two risks, so a value of 0 or less holds both.
typedef struct {
  double best;       // This is at the best threshold.
  double randomized; // This is the value if ties could be decided at random. It falls smoothly as the test grows.
} lt_excess;

// For a test that is judged once: simulates it, and sets the least favourable prices and the best threshold.
lt_status lt_tune_threshold(lt_tuning *tuning, lt_excess *excess);

#endif
