// Predicts how many of the units in the field will fail, allowing for the uncertainty of the fit.
#ifndef LT_FORECAST_H
#define LT_FORECAST_H

#include "distribution/life.h"
#include "numeric/context.h"

typedef struct {
  size_t count;
  double *ages, *units; // a negative age means that the units enter service that much later
  double warranty;      // a failure after this age does not count
} lt_fleet;

// The mean number of failures within the horizon.
double lt_expected_failures(const lt_life *life, const lt_fleet *fleet, double horizon);

// Merges groups of similar age, so that the fleet has at most about `most` different ages.
lt_status lt_gather_fleet(lt_context *context, const lt_fleet *fleet, size_t most, lt_fleet *gathered);

// Computes prediction bounds for the number of failures within the horizon, each with the probability `tail` beyond it.
// `draws` are plausible values of the true life. The predictive distribution is the average of the count's
// distributions under them (Tian, Meng, Nordman and Meeker, "Predicting the Number of Future Events"). The mean and the
// variance of each are first multiplied by `factor`.
lt_status lt_predict_failures(lt_context *context, const lt_life *draws, size_t count, const lt_fleet *fleet,
                              double horizon, double factor, double tail, double *bounds);

#endif
