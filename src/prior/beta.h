// The beta distribution, which is the prior and the posterior of a pass rate.
#ifndef LT_PRIOR_BETA_H
#define LT_PRIOR_BETA_H

// The probability below x, for any positive parameters. The mean is first / (first + second).
double lt_beta_cdf(double x, double first, double second);

#endif
