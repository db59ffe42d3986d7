// The uncertainty of a maximum likelihood estimate, for any model and any function of its parameters.
#ifndef LT_SOLVE_INFERENCE_H
#define LT_SOLVE_INFERENCE_H

#include "numeric/context.h"
#include "numeric/random.h"
#include "solve/objective.h"

typedef struct {
  size_t order;
  lt_matrix of;              // whole, not one triangle
  double step[LT_MAX_ORDER]; // a small move in each parameter, by which a quantity is differenced
} lt_covariance;

// The inverse of the observed information at `theta`. LT_NO_CONVERGENCE unless that is positive definite.
lt_status lt_find_covariance(const lt_objective *objective, const double *theta, lt_covariance *covariance);

// The same, factored as L D L'; and a draw from the normal law with that covariance.
lt_status lt_factor_covariance(const lt_objective *objective, const double *theta, lt_covariance *factors);
void lt_draw_parameters(const lt_covariance *factors, const double *centre, lt_random *random, double *theta);

// The standard error of a quantity, by the delta method.
double lt_delta_error(const lt_covariance *covariance, const lt_quantity *quantity, const double *theta);

// The maximum where quantity = value, which is a point of its profile likelihood, from the start in `theta`.
// `covariance` is that of the free maximum, and only sets scales. The statuses are those of lt_maximize().
lt_status lt_maximize_holding(const lt_context *context, const lt_objective *objective, const lt_covariance *covariance,
                              const lt_quantity *quantity, double value, double *theta, double *maximum);

#endif
