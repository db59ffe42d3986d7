// The targets of a family model beyond those that every life has.
#ifndef LT_FIT_TARGET_H
#define LT_FIT_TARGET_H

#include "fit/model.h"
#include "infer/target.h"

// Their working values are mu, ln spread, the minimum life, and the slope that the argument numbers. The last is the
// argument plus the slopes times the target's weights, which can be ln of an acceleration factor.
enum { LT_OF_MU = LT_FIRST_OWN_TARGET, LT_OF_SPREAD, LT_OF_LOCATION, LT_OF_SLOPE, LT_OF_WEIGHTED_SLOPES };

// The working value of any target but LT_OF_PARAMETER.
double lt_family_value(const lt_target *target, const lt_estimate *estimate);

// The mu at which a life of this spread and location gives a working value to mu, a quantile, a reliability or the
// mean. It is minus infinity where even the shortest life is too long.
double lt_mu_for(const lt_target *target, const lt_location_scale *life, double value);

#endif
