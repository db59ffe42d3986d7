#ifndef LT_SLOPES_H
#define LT_SLOPES_H

#include "fit/fitter.h"

// Fits a model in which the acceleration factor scales the whole life, including its minimum. The likelihood is then
// not concave in the slopes, so they are found by an outer search around the fast solver. That search is Brent's method
// for one slope, and GSL's simplex for more.
lt_status lt_search_slopes(lt_fitter *fitter, const lt_conditions *conditions, lt_estimate *estimate);

#endif
