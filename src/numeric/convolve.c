#include "numeric/convolve.h"

#include "numeric/vector.h"

#include <gsl/gsl_fft_halfcomplex.h>
#include <gsl/gsl_fft_real.h>
#include <math.h>
#include <string.h>

// What a transform and its inverse cost, counted in multiplications of the direct sum. The factor 14 was timed.
static double transform_cost(size_t size) { return 14 * (double)size * log2((double)size); }

double lt_convolve_cost(const lt_convolver *self, size_t count) {
  double direct = (double)count * (double)self->width;
  return self->size ? fmin(direct, transform_cost(self->size)) : direct;
}

static void transform(double *out, size_t size, const double *in, size_t count) {
  memcpy(out, in, count * sizeof(double));
  memset(out + count, 0, (size - count) * sizeof(double));
  (void)gsl_fft_real_radix2_transform(out, 1, size); // fails only for a size that is no power of two
}

lt_status lt_convolver_init(lt_context *context, lt_convolver *self, const double *kernel, size_t width,
                            size_t longest) {
  *self = (lt_convolver){.kernel = kernel, .width = width};
  size_t size = 2;
  while (size < longest + width) size *= 2;
  if ((double)longest * (double)width <= transform_cost(size)) return LT_OK;
  self->size = size;
  self->spectrum = lt_doubles(context, size);
  self->scratch = lt_doubles(context, size);
  if (!self->spectrum || !self->scratch) return LT_NO_MEMORY;
  transform(self->spectrum, size, kernel, width);
  return LT_OK;
}

void lt_convolve(const lt_convolver *self, double *out, const double *in, size_t count) {
  size_t length = count + self->width - 1, size = self->size;
  if (!size || (double)count * (double)self->width <= transform_cost(size)) {
    memset(out, 0, length * sizeof(double));
    if (count > self->width)
      for (size_t i = 0; i < self->width; i++) lt_add_scaled(out + i, in, self->kernel[i], count);
    else
      for (size_t i = 0; i < count; i++) lt_add_scaled(out + i, self->kernel, in[i], self->width);
    return;
  }
  double *product = self->scratch;
  const double *spectrum = self->spectrum;
  transform(product, size, in, count);
  product[0] *= spectrum[0];
  product[size / 2] *= spectrum[size / 2];
  for (size_t i = 1; i < size / 2; i++) {
    double real = product[i], imaginary = product[size - i];
    product[i] = real * spectrum[i] - imaginary * spectrum[size - i];
    product[size - i] = real * spectrum[size - i] + imaginary * spectrum[i];
  }
  (void)gsl_fft_halfcomplex_radix2_inverse(product, 1, size);
  memcpy(out, product, length * sizeof(double));
}
