// Estimates a mixture. Its likelihood grows without bound as a component narrows onto a single failure, which is called
// a spike. So the estimate is the highest local maximum without a spike, found from many starting points.
#ifndef LT_MIXTURE_SEARCH_H
#define LT_MIXTURE_SEARCH_H

#include "field/mixture.h"

// Finds the estimate, with its components in order of rising median. `single` is the fit of one distribution to the
// same data, and sets the scale for the least width of a component. If `is_rough`, large data are fitted from a sample
// of their rows. Returns LT_SPREAD_VANISHES if only spikes were found, and LT_NO_CONVERGENCE if no maximum was.
lt_status lt_search_mixture(lt_context *context, lt_mixture *mixture, const lt_location_scale *single, bool is_rough,
                            lt_maximum *estimate);

// Finds the p-value for "one distribution is enough", by a parametric bootstrap. It is the chance that, on data drawn
// from `single`, a mixture raises the log likelihood by `gain` or more (McLachlan, "On Bootstrapping the Likelihood
// Ratio Test Statistic for the Number of Components in a Normal Mixture").
lt_status lt_test_mixture(lt_context *context, const lt_mixture *mixture, const lt_location_scale *single, double gain,
                          uint64_t seed, double *p_value);

#endif
