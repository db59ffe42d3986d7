#ifndef LT_TOEPLITZ_H
#define LT_TOEPLITZ_H

#include "numeric/context.h"

// Solves x[i] - sum_j kernel[j - i] x[j] = b[i] by Levinson's recursion, in order^2 steps, for each of the `sides`
// right-hand sides, in place. `kernel` points at offset 0 and is read from 1 - order to order - 1.
lt_status lt_toeplitz_solve(lt_context *context, const double *kernel, size_t order, double *const *b, size_t sides);

#endif
