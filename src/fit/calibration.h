// Critical values of the signed likelihood root from a parametric bootstrap, as in Jeng and Meeker, "Comparisons of
// Approximate Confidence Interval Procedures for Type I Censored Data". The samples are drawn where the target is at
// its bound, since that is the hypothesis which the bound rejects.
#ifndef LT_CALIBRATION_H
#define LT_CALIBRATION_H

#include "fit/scheme.h"
#include "fit/target.h"

typedef struct {
  const lt_scheme *scheme;
  const lt_estimate *estimate;
  const lt_target *target;
  double tail;
  size_t resamples;
  uint64_t seed;
} lt_calibration_request;

// The quantile of some roots, of which NaN stands for a sample without a fit. Those are left out, as the user's would
// have been. It reorders them.
lt_status lt_quantile_of_roots(double *roots, size_t count, double probability, bool is_rough, double *root);

// The root at which the profile gives the bound on side 0 (below) or 1 (above). LT_NO_FAILURE if too few samples have
// a fit.
lt_status lt_calibrate_root(lt_context *context, const lt_calibration_request *request, int side, double *root);

#endif
