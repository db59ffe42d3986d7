// Loops over arrays that use the widest vector unit of the processor they run on. With gcc and glibc on x86-64, the
// elementary functions are glibc's. Anywhere else they are those of numeric/elementary.h. -DLT_PORTABLE keeps to the
// instructions that every processor of the target has.
#ifndef LT_VECTOR_H
#define LT_VECTOR_H

#include "numeric/lanes.h"

#include <stdlib.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(LT_PORTABLE)
#define LT_HAS_VECTORS 1
// Compiles a function for several vector units. Use it only on static functions, since for any other the compiler would
// export the code that selects among them.
#define LT_VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define LT_HAS_VECTORS 0
#define LT_VECTORIZED
#endif

// Hot loops work on blocks of this many values, which stay in the first-level cache.
enum { LT_BLOCK = 256 };
// A block that starts on a multiple of this many bytes is read without splitting a vector between two lines.
enum { LT_CACHE_LINE = 64 };

// The first such address within a block.
static inline void *lt_next_cache_line(void *block) {
  return (char *)block + (-(uintptr_t)block & (LT_CACHE_LINE - 1));
}

// `out` may be `in`. Equal inputs give equal outputs wherever they stand in the array.
void lt_exp_each(double *out, const double *in, size_t count);
void lt_log_each(double *out, const double *in, size_t count);
void lt_expm1_each(double *out, const double *in, size_t count);
void lt_erfc_each(double *out, const double *in, size_t count);

// out += factor * in
void lt_add_scaled(double *restrict out, const double *restrict in, double factor, size_t count);
double lt_dot(const double *one, const double *other, size_t count);
double lt_sum(const double *values, size_t count);

typedef struct {
  double least, most;
} lt_extremes;

// Returns the least and the greatest value. For no values, they are infinity and minus infinity.
lt_extremes lt_range(const double *values, size_t count);

#endif
