// The likelihood of any model as a function of its own free parameters: mu, ln spread, the location and the slopes, in
// that order. It takes every family and every kind of row, late entry included, and need not be concave.
#ifndef LT_FIT_LIKELIHOOD_H
#define LT_FIT_LIKELIHOOD_H

#include "fit/target.h"
#include "solve/objective.h"

typedef struct {
  const lt_model *model;
  lt_location_scale fixed; // gives the parameters that are not free
  bool frees_mu, frees_spread, frees_location;
} lt_likelihood;

// A location that the estimate has at its limit of 0 stays there.
lt_likelihood lt_likelihood_near(const lt_model *model, const lt_estimate *estimate);

lt_objective lt_objective_of(const lt_likelihood *likelihood);

// Between an estimate and the list of its free parameters.
void lt_parameters_of(const lt_likelihood *likelihood, const lt_estimate *estimate, double *theta);
lt_estimate lt_estimate_at(const lt_likelihood *likelihood, const double *theta);

// A target on its working scale, as a function of the free parameters.
typedef struct {
  const lt_likelihood *likelihood;
  const lt_target *target;
} lt_target_function;

lt_quantity lt_quantity_of(const lt_target_function *function);

#endif
