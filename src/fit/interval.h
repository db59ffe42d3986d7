// Confidence intervals for any target of a fit.
#ifndef LT_FIT_INTERVAL_H
#define LT_FIT_INTERVAL_H

#include "fit/fitter.h"
#include "solve/inference.h"

typedef enum { LT_BY_LIKELIHOOD, LT_BY_FISHER, LT_BY_BOOTSTRAP, LT_BY_CALIBRATION } lt_interval_method;

// A fit's estimate, with its covariance once that has been needed. It can serve many intervals.
typedef struct {
  lt_estimate estimate;
  lt_covariance covariance;
  bool has_estimate, has_covariance;
} lt_solution;

typedef struct {
  lt_target target;
  lt_interval_method method;
  double tail;    // the probability left outside one bound
  bool wanted[2]; // the bound below the estimate on the working scale, and that above
  double root[2]; // for the likelihood: where to cut its signed root, or NaN for the normal value
  size_t resamples;
  uint64_t seed;
} lt_interval_request;

// In the target's own units. A bound that is not wanted, or that the data do not give, is the end of its range.
typedef struct {
  double estimate, bound[2];
  double root[2];             // where the signed root was cut, if it was
  bool is_exact, is_weighted; // of the bootstrap or the calibration
  bool is_uncalibrated;       // the data allow no calibration, so these are plain likelihood bounds
} lt_interval;

// Fills in what `solution` lacks and the method needs. LT_NO_FAILURE if too many resamples have no fit.
lt_status lt_find_interval(lt_context *context, const lt_model *model, lt_solution *solution,
                           const lt_interval_request *request, lt_interval *interval);

#endif
