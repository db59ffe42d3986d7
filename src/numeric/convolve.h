// Repeated convolution with one kernel: directly when that is cheaper, else by GSL's FFT.
#ifndef LT_CONVOLVE_H
#define LT_CONVOLVE_H

#include "numeric/context.h"

typedef struct {
  const double *kernel;
  size_t width;
  size_t size; // of the transform; 0 when every convolution is direct
  double *spectrum, *scratch;
} lt_convolver;

// For inputs of up to `longest` values. The kernel must outlive the convolver.
lt_status lt_convolver_init(lt_context *context, lt_convolver *self, const double *kernel, size_t width,
                            size_t longest);

// Writes count + width - 1 values. `out` and `in` must not overlap.
void lt_convolve(const lt_convolver *self, double *out, const double *in, size_t count);

// About the number of multiplications that one call costs.
double lt_convolve_cost(const lt_convolver *self, size_t count);

#endif
