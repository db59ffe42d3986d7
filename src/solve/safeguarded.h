// The solver for a likelihood that need not be concave: Newton's method with Marquardt's damping ("An Algorithm for
// Least-Squares Estimation of Nonlinear Parameters"). It finds the local maximum uphill from its start.
//
// GSL's minimisers take no Hessian, so they can neither tell a maximum from a ridge nor converge quadratically, and
// its trust-region code is for sums of squares alone.
#ifndef LT_SOLVE_SAFEGUARDED_H
#define LT_SOLVE_SAFEGUARDED_H

#include "numeric/context.h"
#include "solve/objective.h"

// LT_OK only where the information is positive definite and the Newton step is negligible. LT_INFEASIBLE if the start
// has no likelihood. With LT_NO_CONVERGENCE, `theta` and *maximum are the best reached.
lt_status lt_maximize(const lt_context *context, const lt_objective *objective, double *theta, double *maximum);

// The same in fewer steps, with the maximum right to about four decimals, which is enough for a resample.
lt_status lt_maximize_roughly(const lt_context *context, const lt_objective *objective, double *theta, double *maximum);

#endif
