// How many of the units in the field will fail, with the error of the fit included.
#ifndef LT_FORECAST_H
#define LT_FORECAST_H

#include "distribution/life.h"
#include "numeric/context.h"

typedef struct {
  size_t count;
  double *ages, *units; // a negative age is of units that start that much later
  double warranty;      // a failure after this age does not count
} lt_fleet;

// The mean number of failures within the horizon.
double lt_expected_failures(const lt_life *life, const lt_fleet *fleet, double horizon);

// Gathers the fleet into at most about `most` ages.
lt_status lt_gather_fleet(lt_context *context, const lt_fleet *fleet, size_t most, lt_fleet *gathered);

// The counts with the probability `tail` beyond them, under the mean of the count's laws over draws of the true life
// (Tian, Meng, Nordman and Meeker, "Predicting the Number of Future Events"). Each law's mean is multiplied by
// `factor`.
lt_status lt_predict_failures(lt_context *context, const lt_life *draws, size_t count, const lt_fleet *fleet,
                              double horizon, double factor, double tail, double *bounds);

#endif
