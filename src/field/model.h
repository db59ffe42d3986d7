// A model whose life is of no one family, such as a mixture or a series of modes, and intervals for it. The model
// gives its likelihood and its life, and can draw new data for itself.
#ifndef LT_MODEL_H
#define LT_MODEL_H

#include "distribution/compound.h"
#include "fit/interval.h"

// Room for the parts of a life.
typedef struct {
  lt_compound compound;
  lt_life lives[LT_MAX_ORDER];
  double log_shares[LT_MAX_ORDER];
} lt_life_parts;

typedef struct {
  lt_objective objective;
  double theta[LT_MAX_ORDER]; // the estimate
  double failed;
  size_t rows;
  lt_life (*life_at)(const void *model, const double *theta, lt_life_parts *parts);
  // The first makes a copy of the objective's model that has data of its own, which the second draws anew.
  lt_status (*open_replica)(lt_context *context, const void *model, lt_random *random, void **replica);
  void (*draw_replica)(void *replica, const double *theta, lt_random *random);
  double (*function)(const void *model, const lt_target *target, const double *theta); // may be NULL
} lt_compound_model;

// The target is a quantile, a reliability or the mean; or LT_OF_SLOPE, for the parameter that its argument numbers;
// or LT_OF_FUNCTION, for the model's own function, or else the log odds of that component's share. The last two stay on
// their working scales.
lt_status lt_compound_interval(lt_context *context, const lt_compound_model *model, const lt_interval_request *request,
                               lt_interval *interval);

#endif
