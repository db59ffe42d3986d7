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

// An estimated minimum life that is not `is_interior` lies at its limit of 0. The objective leaves it there, and it
// stands in theta after the objective's parameters.
lt_likelihood lt_likelihood_of(const lt_family_model *model, bool is_interior);

lt_objective lt_objective_of(const lt_likelihood *likelihood);

// Between an estimate and the list of its free parameters.
void lt_parameters_of(const lt_likelihood *likelihood, const lt_estimate *estimate, double *theta);
lt_estimate lt_estimate_at(const lt_likelihood *likelihood, const double *theta);

#endif
