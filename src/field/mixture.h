// The likelihood of a mixture of lives of one family, or of a population of which only a share can fail.
#ifndef LT_MIXTURE_H
#define LT_MIXTURE_H

#include "distribution/compound.h"
#include "fit/scheme.h"
#include "infer/model.h"

enum { LT_MAX_COMPONENTS = 3 };

// Room for the parts of a mixture's life.
typedef struct {
  lt_compound compound;
  lt_life lives[LT_MAX_COMPONENTS];
  double log_shares[LT_MAX_COMPONENTS + 1];
} lt_life_parts;

// The parameters are each component's mu, and its ln spread if that is free. Then come the logarithms of the
// shares over that of the last component, which in a limited population is the one that never fails.
typedef struct {
  const lt_family *family;
  const lt_data *data;
  size_t components; // that can fail
  bool is_limited;
  double least_width;      // a component whose middle half is narrower than this in y is a spike, and has no likelihood
  double fixed_spread;     // of every component; NaN when free
  bool is_searched;        // its derivatives only steer a search, and need not have every digit
  lt_life_parts parts;     // of the life that the engine asked for last
  const lt_scheme *scheme; // these two are NULL unless this is a replica
  lt_replica *replica;
} lt_mixture;

static inline size_t lt_component_order(const lt_mixture *mixture) {
  return lt_has_spread(mixture->family) && isnan(mixture->fixed_spread) ? 2 : 1;
}

lt_location_scale lt_component_at(const lt_mixture *mixture, const double *theta, size_t component);

// The distance in y between a life's quartiles.
double lt_width_of(const lt_location_scale *life);

lt_life lt_mixture_life(const lt_mixture *mixture, const double *theta, lt_life_parts *parts);

// Its own target "share" is the log odds of the share of the component that the argument numbers.
lt_model lt_model_of_mixture(lt_mixture *mixture);

#endif
