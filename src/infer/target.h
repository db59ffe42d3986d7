// A target is the quantity that an interval is for. The engine works with it on a "working scale", on which it has no
// limits and its estimate is nearly normal.
#ifndef LT_INFER_TARGET_H
#define LT_INFER_TARGET_H

#include "distribution/life.h"
#include "numeric/cholesky.h"

// Every model has the first kind, and every model with a life has the next three. A model numbers any further kinds
// from LT_FIRST_OWN_TARGET.
enum { LT_OF_PARAMETER, LT_OF_QUANTILE, LT_OF_RELIABILITY, LT_OF_MEAN, LT_FIRST_OWN_TARGET };

typedef struct {
  int kind;
  double argument;             // the parameter's index, the quantile's probability, or the reliability's time
  double weight[LT_MAX_ORDER]; // further numbers that a model's own kind of target may need, such as stresses
} lt_target;

// A constraint on a fit, which says that the target has this value on its working scale.
typedef struct {
  lt_target target;
  double value;
} lt_held_target;

// The working scales of a life's targets. A reliability becomes the z of a kernel, as on probability paper.
typedef struct {
  const lt_kernel *paper;
  enum { LT_LOG_TIME, LT_LINEAR_TIME, LT_ASINH_TIME } time;
} lt_scales;

// The scales of a family's own probability paper.
lt_scales lt_family_scales(const lt_family *family);

// The scales for a life of no family: Weibull paper, with asinh in place of ln if the life can be negative.
lt_scales lt_general_scales(bool may_be_negative);

static inline bool lt_is_of_life(const lt_target *target) {
  return target->kind > LT_OF_PARAMETER && target->kind < LT_FIRST_OWN_TARGET;
}

// The working value of a life's quantile, reliability or mean.
double lt_life_value(const lt_target *target, const lt_life *life, lt_scales scales);

// Converts a working value to a time or a reliability. Any other target stays on its working scale.
double lt_natural_value(const lt_target *target, lt_scales scales, double working);

// The two tails that the working value of a reliability stands for.
lt_tails lt_working_tails(lt_scales scales, double z);

#endif
