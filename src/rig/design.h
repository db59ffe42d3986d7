// Completes a procedure so that it holds two risks for every life of two sets.
#ifndef LT_RIG_DESIGN_H
#define LT_RIG_DESIGN_H

#include "rig/tally.h"

// What is found, beside the prices. A value that the procedure has for it is a guess.
typedef enum { LT_FIND_NOTHING, LT_FIND_PRICES, LT_FIND_UNITS, LT_FIND_FAILURES, LT_FIND_TIME } lt_unknown;

typedef struct {
  lt_unknown unknown;
  lt_risks risks;
  double
      margin; // in standard errors. With 0 the design is a rough one, to compare with others, and only the grid is used
  size_t runs, most_events;
  uint64_t seed;
  bool has_prices;   // the procedure's prices are near the answer
  size_t checks;     // above 0, check_every is set to give an average test about this many
  size_t most_units; // for LT_FIND_UNITS
} lt_design_request;

// Gives the figures of each member, or of the grid alone for a rough design, as scratch of the context.
// LT_INFEASIBLE if no value of the unknown holds the risks.
lt_status lt_design_test(lt_context *context, const lt_table *table, const lt_design_request *request, lt_test *test,
                         lt_member_figures **figures, size_t *count);

#endif
