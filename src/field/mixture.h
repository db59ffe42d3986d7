// The likelihood of a mixture of lives of one family, or of a population of which only a share can fail.
#ifndef LT_MIXTURE_H
#define LT_MIXTURE_H

#include "field/model.h"
#include "fit/scheme.h"

enum { LT_MAX_COMPONENTS = 3 };

// The parameters are each component's mu and ln spread, if the family has one. Then come the logarithms of the
// shares over that of the last component, which in a limited population is the one that never fails.
typedef struct {
  const lt_family *family;
  const lt_data *data;
  size_t components; // that can fail
  bool is_limited;
  double least_width; // a component whose middle half is narrower than this in y is a spike, and has no likelihood
  lt_scheme *scheme;  // these two for a replica alone
  lt_replica *replica;
  bool is_searched; // its derivatives only steer a search, and need not have every digit
} lt_mixture;

static inline size_t lt_component_order(const lt_mixture *mixture) { return lt_has_spread(mixture->family) ? 2 : 1; }

lt_location_scale lt_component_at(const lt_mixture *mixture, const double *theta, size_t component);

// The distance in y between a life's quartiles.
double lt_width_of(const lt_location_scale *life);

// Its estimate is left to be filled in.
lt_compound_model lt_model_mixture(const lt_mixture *mixture);

#endif
