#ifndef LT_PRINCIPAL_H
#define LT_PRINCIPAL_H

#include "numeric/context.h"

// The eigenvalues of a symmetric matrix, descending. The matrix, stored by rows, is overwritten.
lt_status lt_principal_values(double *matrix, size_t order, double *values);

#endif
