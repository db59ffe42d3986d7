// Checks an accelerated plan by simulation.
#ifndef LT_PLAN_ACCELERATED_SIMULATION_H
#define LT_PLAN_ACCELERATED_SIMULATION_H

#include "plan/accelerated.h"

typedef struct {
  // The fraction of tests that could not be fitted, then the error and bias of the log quantile in the others.
  double impossible, standard_error, bias;
} lt_plan_simulation;

lt_plan_simulation lt_summarize_errors(size_t runs, double fitted, double sum, double squares);

// Runs the test and fits it, `runs` times. The units must be whole.
lt_status lt_simulate_allocation(lt_context *context, const lt_planning_values *values, const lt_allocation *levels,
                                 size_t count, size_t runs, uint64_t seed, lt_plan_simulation *result);

#endif
