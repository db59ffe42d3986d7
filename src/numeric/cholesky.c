#include "numeric/cholesky.h"

#include <math.h>

bool lt_cholesky(lt_matrix matrix, size_t order, double least_pivot) {
  for (size_t row = 0; row < order; row++) {
    double diagonal = matrix[row][row];
    for (size_t column = 0; column <= row; column++) {
      double sum = matrix[row][column];
      for (size_t k = 0; k < column; k++) sum -= matrix[row][k] * matrix[column][k] * matrix[k][k];
      matrix[row][column] = column < row ? sum / matrix[column][column] : sum;
    }
    if (!(matrix[row][row] > least_pivot * diagonal && diagonal > 1e-290 && isfinite(diagonal))) return false;
  }
  return true;
}

void lt_cholesky_solve(lt_matrix factor, size_t order, double *vector) {
  for (size_t row = 0; row < order; row++)
    for (size_t k = 0; k < row; k++) vector[row] -= factor[row][k] * vector[k];
  for (size_t row = order; row-- > 0;) {
    vector[row] /= factor[row][row];
    for (size_t k = row + 1; k < order; k++) vector[row] -= factor[k][row] * vector[k];
  }
}
