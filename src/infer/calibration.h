// Critical values of the signed root from a parametric bootstrap, as in Jeng and Meeker, "Comparisons of Approximate
// Confidence Interval Procedures for Type I Censored Data". The samples are simulated from the fit that is constrained
// at the bound, since that is the hypothesis which the bound rejects.
#ifndef LT_INFER_CALIBRATION_H
#define LT_INFER_CALIBRATION_H

#include "infer/model.h"

// Sets the interval's `root` for each bound that is wanted, and its `is_exact`. It fails if the model cannot simulate
// these data, or if too few samples have a fit.
lt_status lt_calibrate_roots(lt_context *context, lt_model *model, const lt_interval_request *request,
                             lt_interval *interval);

#endif
