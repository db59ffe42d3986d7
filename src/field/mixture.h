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

// The parameter vector theta starts with each component's mu, followed by its ln spread if that is free. Then comes
// ln(share / last share) for every share but the last. In a limited failure population, the last share is that of the
// units that never fail.
typedef struct {
  const lt_family *family;
  const lt_data *data;
  size_t components; // the number of components that can fail
  bool is_limited;
  // A component whose interquartile range in y (time or log time) is below this is a spike, and is not allowed.
  double least_width;
  double fixed_spread;     // the spread of every component; NaN if the spreads are estimated
  bool is_searched;        // if true, the derivatives only guide a search, so they may be approximate
  lt_life_parts parts;     // storage for the life that was requested last
  const lt_scheme *scheme; // this and `replica` are NULL unless the data are a simulated sample
  lt_replica *replica;
} lt_mixture;

static inline size_t lt_component_order(const lt_mixture *mixture) {
  return lt_has_spread(mixture->family) && isnan(mixture->fixed_spread) ? 2 : 1;
}

lt_location_scale lt_component_at(const lt_mixture *mixture, const double *theta, size_t component);

// The distance in y between a life's quartiles.
double lt_width_of(const lt_location_scale *life);

// Returns the life at theta, whose F(t) is the sum of share[j] F_j(t) over the components. It points into `parts`.
lt_life lt_mixture_life(const lt_mixture *mixture, const double *theta, lt_life_parts *parts);

// A mixture's least width, as a share of the width of the single life that fits the same data.
#define LT_LEAST_WIDTH 1e-3

// A spike is a component that has closed in on a few failures. It raises the likelihood, but describes no real part of
// the population.
bool lt_has_spike(const lt_mixture *mixture, const double *theta);

// Returns the mixture as a model for infer/. It adds the target "share", whose working value is the log odds of one
// component's share. The target's argument is the index of that component.
lt_model lt_model_of_mixture(lt_mixture *mixture);

#endif
