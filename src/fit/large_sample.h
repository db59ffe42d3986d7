#ifndef LT_FIT_LARGE_SAMPLE_H
#define LT_FIT_LARGE_SAMPLE_H

#include "fit/model.h"

// Draws of the true parameters from the normal law with the estimate's covariance. With some hundreds of failures it
// agrees with the bootstrap, and takes no refit.
lt_status lt_draw_large_sample(const lt_model *model, const lt_estimate *estimate, uint64_t seed, size_t count,
                               lt_estimate *draws);

#endif
