// The estimate of a mixture: the highest local maximum, from many starts, that is no spike. The likelihood itself
// grows without bound as a component closes in on one failure.
#ifndef LT_MIXTURE_SEARCH_H
#define LT_MIXTURE_SEARCH_H

#include "field/mixture.h"

// The estimate has its components by rising median.
// `single` is the plain fit. It sets the mixture's least width. A rough estimate of large data is that of a sample of
// their rows. LT_SPREAD_VANISHES if only spikes were found, and LT_NO_CONVERGENCE if no maximum was.
lt_status lt_search_mixture(lt_context *context, lt_mixture *mixture, const lt_location_scale *single, bool is_rough,
                            lt_maximum *estimate);

// The chance that a single life gives a mixture a gain in log likelihood as large as this, by a parametric bootstrap
// (McLachlan, "On Bootstrapping the Likelihood Ratio Test Statistic for the Number of Components in a Normal Mixture").
lt_status lt_test_mixture(lt_context *context, const lt_mixture *mixture, const lt_location_scale *single, double gain,
                          uint64_t seed, double *p_value);

#endif
