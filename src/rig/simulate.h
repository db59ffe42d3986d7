// Simulates a life test on its stands, in calendar time.
#ifndef LT_RIG_SIMULATE_H
#define LT_RIG_SIMULATE_H

#include "rig/runs.h"

// With one seed, a run gets the same random numbers under any procedure, so that a search sees a smooth answer.
lt_status lt_simulate_test(lt_context *context, const lt_simulation_request *request, const lt_outcomes *outcomes);

#endif
