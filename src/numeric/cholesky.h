// Small symmetric positive definite systems. GSL's routine reports a singular matrix through the process-wide
// error handler, and only when a pivot is negative; here near singularity is an expected answer.
#ifndef LT_CHOLESKY_H
#define LT_CHOLESKY_H

#include <stdbool.h>
#include <stddef.h>

enum { LT_MAX_ORDER = 17 };

typedef double lt_matrix[LT_MAX_ORDER][LT_MAX_ORDER];

// The dot product of two vectors of a small system. Unlike lt_dot(), it is inlined and uses no vector unit.
static inline double lt_short_dot(const double *one, const double *other, size_t order) {
  double sum = 0;
  for (size_t i = 0; i < order; i++) sum += one[i] * other[i];
  return sum;
}

// Factors the lower triangle in place as L D L'. False if a pivot is below `least_pivot` of its diagonal entry.
bool lt_cholesky(lt_matrix matrix, size_t order, double least_pivot);

// Replaces `vector` by the solution.
void lt_cholesky_solve(lt_matrix factor, size_t order, double *vector);

#endif
