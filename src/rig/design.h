// Completes a procedure so that it holds two risks for every life of two sets.
#ifndef LT_RIG_DESIGN_H
#define LT_RIG_DESIGN_H

#include "rig/tally.h"

// The quantity that a design solves for, in addition to the prices (see rig/sets.h). Any value that the test already
// has for it is taken as a first guess.
typedef enum { LT_FIND_NOTHING, LT_FIND_PRICES, LT_FIND_UNITS, LT_FIND_FAILURES, LT_FIND_TIME } lt_unknown;

typedef struct {
  lt_unknown unknown;
  lt_risks risks;
  // Each risk must stay below the stated one by this many standard errors. With 0 the design is a rough one, which
  // serves to compare sizes and checks the risks only at the grid's lives.
  double margin;
  size_t runs, most_events;
  uint64_t seed;
  bool has_prices;   // The test's prices are already near the answer.
  size_t checks;     // If this is above 0, check_every is chosen so that an average test has about this many looks.
  size_t most_units; // LT_FIND_UNITS goes no further than this.
} lt_design_request;

// Solves for the unknown and the prices, and stores them in `test`. `figures` receives the risk, units and duration
// under each member of the sets, or under the grid alone for a rough design, in the context's scratch memory. The
// status is LT_INFEASIBLE if no value of the unknown holds the risks.
lt_status lt_design_test(lt_context *context, const lt_table *table, const lt_design_request *request, lt_test *test,
                         lt_member_figures **figures, size_t *count);

#endif
