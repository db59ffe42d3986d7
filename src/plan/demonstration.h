// Success-run tests: of `units`, at most `failures` may fail, each with probability p.
#ifndef LT_DEMONSTRATION_H
#define LT_DEMONSTRATION_H

#include "numeric/context.h"
#include "numeric/special.h"

// The units, not rounded, at which the test passes with probability `pass`.
lt_status lt_demonstration_units(double failures, lt_tails p, double pass, double *units);

// Finds the failure probability p at which a test of `units` passes with probability `pass`.
lt_status lt_demonstration_probability(double failures, double units, double pass, lt_tails *p);

#endif
