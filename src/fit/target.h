// The quantities that intervals are for.
#ifndef LT_FIT_TARGET_H
#define LT_FIT_TARGET_H

#include "fit/model.h"

typedef enum {
  LT_OF_MU,
  LT_OF_SPREAD,
  LT_OF_LOCATION,
  LT_OF_SLOPE,
  LT_OF_QUANTILE,
  LT_OF_RELIABILITY,
  LT_OF_MEAN,
  LT_OF_FUNCTION
} lt_target_kind;

// Each has a working scale, on which it is unbounded and nearly normal: mu, ln spread, the location, the slope,
// ln of a quantile or the mean (the time itself for the normal), or the z of the reliability on the family's
// probability paper. Any other function of the estimate is given on its working scale.
typedef struct lt_target {
  lt_target_kind kind;
  double argument; // the term's index, the quantile's probability, or the reliability's time
  double (*function)(const struct lt_target *target, const lt_estimate *estimate);
  double weight[LT_MAX_TERMS]; // for the function's own use
} lt_target;

// A function for LT_OF_FUNCTION: the argument plus the slopes times the weights, such as ln of an acceleration factor.
double lt_weighted_slopes(const lt_target *target, const lt_estimate *estimate);

// A constraint on a fit: the target has this value on its working scale.
typedef struct {
  lt_target target;
  double value;
} lt_held_target;

double lt_working_value(const lt_target *target, const lt_estimate *estimate);

// The mu at which a life of this spread and location gives a working value to mu, a quantile, a reliability or the
// mean. It is minus infinity where even the shortest life is too long.
double lt_mu_for(const lt_target *target, const lt_location_scale *life, double value);

// The target in its own units, from a value on its working scale.
double lt_natural_value(const lt_target *target, const lt_family *family, double working);

// The tails that a reliability's working value stands for.
lt_tails lt_working_tails(const lt_family *family, double z);

#endif
