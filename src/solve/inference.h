// The uncertainty of a maximum likelihood estimate, for any model and any function of its parameters.
#ifndef LT_SOLVE_INFERENCE_H
#define LT_SOLVE_INFERENCE_H

#include "numeric/context.h"
#include "numeric/random.h"
#include "solve/objective.h"

typedef struct {
  size_t order;
  lt_matrix of;              // the full matrix, with both triangles
  double step[LT_MAX_ORDER]; // the step in each parameter for numerical derivatives
} lt_covariance;

// The inverse of the observed information at `theta`. LT_NO_CONVERGENCE unless that is positive definite.
lt_status lt_find_covariance(const lt_objective *objective, const double *theta, lt_covariance *covariance);

// A draw from the normal law around `centre`, given its covariance as lt_cholesky() has factored it.
void lt_draw_parameters(const lt_covariance *factors, const double *centre, lt_random *random, double *theta);

// The standard error of a quantity, by the delta method.
double lt_delta_error(const lt_covariance *covariance, const lt_quantity *quantity, const double *theta);

// Differentiates a quantity numerically. It sets the value and gradient of `score`, and if `wants_curvature` also the
// information, which is minus the second derivatives.
void lt_difference_quantity(const lt_covariance *covariance, const lt_quantity *quantity, const double *theta,
                            bool wants_curvature, lt_score *score);

#endif
