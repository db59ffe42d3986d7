// The maximum of a likelihood on which one smooth function of the parameters is held at a value.
#ifndef LT_SOLVE_CONSTRAINED_H
#define LT_SOLVE_CONSTRAINED_H

#include "solve/inference.h"

// Finds the maximum where quantity = value, from the start in `theta`. `covariance` is that of the free maximum, and
// only sets scales. The statuses are those of lt_maximize(). *maximum is minus infinity unless the constraint is met.
// `is_rough` asks for no more digits than lt_maximize_roughly() gives.
lt_status lt_maximize_holding(const lt_context *context, const lt_objective *objective, const lt_covariance *covariance,
                              const lt_quantity *quantity, double value, bool is_rough, double *theta, double *maximum);

#endif
