// Loops over arrays that use the widest vector unit of the processor they run on.
// -DLT_PORTABLE, another processor or another C library gives plain loops.
#ifndef LT_VECTOR_H
#define LT_VECTOR_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(LT_PORTABLE)
#define LT_HAS_VECTORS 1
// For static functions only: the compiler exports the selector of any other.
#define LT_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define LT_HAS_VECTORS 0
#define LT_VECTORIZED
#endif

// Hot loops work on blocks of this many values, which stay in the first-level cache.
enum { LT_BLOCK = 256 };
// A block that starts on a multiple of this many bytes is read without splitting a vector between two lines.
enum { LT_CACHE_LINE = 64 };

// `out` may be `in`. Equal inputs give equal outputs wherever they stand in the array.
void lt_exp_each(double *out, const double *in, size_t count);
void lt_log_each(double *out, const double *in, size_t count);
void lt_expm1_each(double *out, const double *in, size_t count);
void lt_erfc_each(double *out, const double *in, size_t count);

// e^x to a relative 6e-5, for x within 700 of 0. Unlike exp(), a compiler can put it in a vector loop. It is 2^k times
// Taylor's series for the rest. Adding 1.5 * 2^52 rounds k to a whole number, and leaves it in the low bits.
static inline double lt_rough_exp(double x) {
  double shifted = x * M_LOG2E + 0x1.8p52, rest = x - (shifted - 0x1.8p52) * M_LN2, power;
  uint64_t bits;
  memcpy(&bits, &shifted, sizeof bits);
  bits = (bits + 1023) << 52;
  memcpy(&power, &bits, sizeof power);
  return power * ((1 + rest) + rest * rest * (0.5 + rest * (1.0 / 6 + rest * (1.0 / 24))));
}

// out += factor * in
void lt_add_scaled(double *restrict out, const double *restrict in, double factor, size_t count);
double lt_dot(const double *one, const double *other, size_t count);
double lt_sum(const double *values, size_t count);

typedef struct {
  double least, most;
} lt_extremes;

// Of no values: infinity, and minus infinity.
lt_extremes lt_range(const double *values, size_t count);

#endif
