// What a solver knows of a model: its number of parameters, and its log likelihood with two derivatives.
#ifndef LT_SOLVE_OBJECTIVE_H
#define LT_SOLVE_OBJECTIVE_H

#include "numeric/cholesky.h"

typedef struct {
  double value, gradient[LT_MAX_ORDER];
  lt_matrix information; // minus the Hessian, lower triangle
} lt_score;

typedef struct {
  size_t order;
  // Sets a value of minus infinity where theta gives the data no likelihood.
  void (*score)(const void *model, const double *theta, lt_score *score);
  const void *model;
  bool is_slow;   // one score takes long enough for the solver to poll the host between them
  int most_steps; // the iteration limit for lt_maximize(); 0 selects its default
} lt_objective;

// Any smooth function of the parameters.
typedef struct {
  double (*value)(const void *data, const double *theta);
  const void *data;
} lt_quantity;

#endif
