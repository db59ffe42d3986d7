// The quantiles and moments of a life that has no formula for them.
#ifndef LT_NUMERICAL_H
#define LT_NUMERICAL_H

#include "distribution/life.h"

// By Newton's method on the log odds, kept within a bracket, from a guess. Infinite if that share never fails.
double lt_invert_tails(const lt_life *life, lt_tails p, double guess);

// By quadrature of the quantiles. NaN if that does not converge.
lt_moments lt_integrate_moments(const lt_life *life);

#endif
