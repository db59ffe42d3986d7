#ifndef LT_SLOPES_H
#define LT_SLOPES_H

#include "fit/fitter.h"

// The fit when one factor scales the whole life, minimum included. The slopes are then outside the concave
// likelihood, and are searched around the solver: by Brent's method for one, by GSL's simplex for more.
lt_status lt_search_slopes(lt_fitter *fitter, const lt_conditions *conditions, lt_estimate *estimate);

#endif
