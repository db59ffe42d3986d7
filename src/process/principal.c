#include "process/principal.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_sort_vector.h>

lt_status lt_principal_values(double *matrix, size_t order, double *values) {
  gsl_eigen_symm_workspace *workspace = gsl_eigen_symm_alloc(order);
  if (!workspace) return LT_NO_MEMORY;
  gsl_matrix_view square = gsl_matrix_view_array(matrix, order, order);
  gsl_vector_view eigenvalues = gsl_vector_view_array(values, order);
  int failure = gsl_eigen_symm(&square.matrix, &eigenvalues.vector, workspace);
  gsl_eigen_symm_free(workspace);
  if (failure) return LT_NO_CONVERGENCE;
  gsl_sort_vector(&eigenvalues.vector);
  return gsl_vector_reverse(&eigenvalues.vector) ? LT_NO_CONVERGENCE : LT_OK;
}
