// Simulates a life test on its stands, in calendar time.
#ifndef LT_RIG_SIMULATE_H
#define LT_RIG_SIMULATE_H

#include "rig/runs.h"

// With a given seed, each run gets the same random numbers under any procedure. A search over procedures therefore sees
// results that change smoothly.
lt_status lt_simulate_test(lt_context *context, const lt_simulation_request *request, const lt_outcomes *outcomes);

#endif
