// Prior distributions for the parameters of a family model, and the posterior density that they give with its data.
// The priors are independent. A parameter that has none is flat on its own scale in theta (fit/likelihood.h).
#ifndef LT_PRIOR_PRIOR_H
#define LT_PRIOR_PRIOR_H

#include "fit/likelihood.h"

// What a prior's distribution is of: unit * theta[index], or exp(unit * theta[index]), or a quantile of the life. A
// quantile takes the place of mu, which is theta[0].
typedef enum { LT_PRIOR_OF_PARAMETER, LT_PRIOR_OF_EXPONENTIAL, LT_PRIOR_OF_QUANTILE } lt_prior_kind;

typedef struct {
  lt_prior_kind kind;
  size_t index;
  double unit;
  double probability; // of a quantile
  lt_life distribution;
} lt_prior;

typedef struct {
  lt_likelihood likelihood;
  size_t count;
  lt_prior prior[LT_MAX_ORDER];
} lt_posterior_density;

// ln of the density at theta, up to a constant. It is minus infinity where the priors or the data rule theta out.
double lt_log_posterior(const lt_posterior_density *density, const double *theta);

// The same with two derivatives, for the solvers. The objective points to `density`.
lt_objective lt_posterior_objective(const lt_posterior_density *density);

#endif
