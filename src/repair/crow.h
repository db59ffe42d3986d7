// Crow's exact bounds on the present rate of repairs of a power-law process ("Confidence Interval Procedures for the
// Weibull Process with Applications to Reliability Growth"), and the chance that a growth test passes by them.
//
// With N repairs up to the age T, let W be the sum of ln(T / t) over their ages. The bounds are on the product
// z = rate(T) T W, whose estimate is N^2.
#ifndef LT_REPAIR_CROW_H
#define LT_REPAIR_CROW_H

#include "numeric/context.h"

typedef struct {
  double repairs;
  bool is_stopped_at_repair;
  double tail;   // the probability beyond the bound
  bool is_upper; // the bound is the upper one on the rate, which gives the lower one on the MTBF
} lt_crow_request;

// ln z at the bound. It needs at least 2 repairs.
lt_status lt_crow_bound(const lt_crow_request *request, double *log_product);

typedef struct {
  double expected_repairs; // over the whole test
  double margin;           // the true MTBF at the end of the test, over the MTBF that is to be shown
  double confidence;
} lt_growth_test;

// The chance that a test of fixed length has at least 2 failures, and a lower bound that reaches the MTBF to be shown.
lt_status lt_chance_of_showing(const lt_context *context, const lt_growth_test *test, double *chance);

#endif
