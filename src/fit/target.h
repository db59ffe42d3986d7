// The targets of a family model beyond those that every life has.
#ifndef LT_FIT_TARGET_H
#define LT_FIT_TARGET_H

#include "fit/model.h"
#include "infer/target.h"

// The working values of these targets are, in order: mu; ln spread; the minimum life; the slope whose index is the
// target's argument; and argument + sum_j weight[j] slope[j], which can be the log of an acceleration factor.
enum { LT_OF_MU = LT_FIRST_OWN_TARGET, LT_OF_SPREAD, LT_OF_LOCATION, LT_OF_SLOPE, LT_OF_WEIGHTED_SLOPES };

// The working value of any target but LT_OF_PARAMETER.
double lt_family_value(const lt_target *target, const lt_estimate *estimate);

// Returns the mu at which the target has the working value `value`, given the spread and minimum life of `life`. The
// target is mu, a quantile, a reliability or the mean. The result is minus infinity if the minimum life alone is
// already too long.
double lt_mu_for(const lt_target *target, const lt_location_scale *life, double value);

#endif
