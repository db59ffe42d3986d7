// The likelihood of any model as a function of its own free parameters: mu, ln spread, the slopes and the location, in
// that order. It takes every family and every kind of row, late entry included, and need not be concave.
#ifndef LT_FIT_LIKELIHOOD_H
#define LT_FIT_LIKELIHOOD_H

#include "fit/target.h"
#include "solve/objective.h"

typedef struct {
  const lt_family_model *model;
  bool frees_mu, frees_spread, frees_location;
} lt_likelihood;

// `is_interior` is false when an estimated minimum life lies at its lower limit of 0. The objective then holds it
// fixed, and it is stored in theta after the objective's own parameters.
lt_likelihood lt_likelihood_of(const lt_family_model *model, bool is_interior);

lt_objective lt_objective_of(const lt_likelihood *likelihood);

// These two convert between an estimate and the vector theta of its free parameters.
void lt_parameters_of(const lt_likelihood *likelihood, const lt_estimate *estimate, double *theta);
lt_estimate lt_estimate_at(const lt_likelihood *likelihood, const double *theta);

#endif
