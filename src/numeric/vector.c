#include "numeric/vector.h"

#include "numeric/elementary.h"

#include <math.h>

#if LT_HAS_VECTORS
#include <immintrin.h>

// glibc's libmvec, by the names that the x86-64 vector function ABI gives it.
#define DECLARE_WIDE(name)                                                                                             \
  __attribute__((target("avx512f"))) __m512d name##_8(__m512d) __asm__("_ZGVeN8v_" #name);                             \
  __attribute__((target("avx2"))) __m256d name##_4(__m256d) __asm__("_ZGVdN4v_" #name)

DECLARE_WIDE(exp);
DECLARE_WIDE(log);
DECLARE_WIDE(expm1);
DECLARE_WIDE(erfc);

__attribute__((target("avx512f"))) static void map_8(__m512d (*function)(__m512d), double *out, const double *in,
                                                     size_t count) {
  size_t i = 0;
  for (; i + 8 <= count; i += 8) _mm512_storeu_pd(out + i, function(_mm512_loadu_pd(in + i)));
  if (i == count) return;
  __mmask8 rest = (__mmask8)((1U << (count - i)) - 1);
  _mm512_mask_storeu_pd(out + i, rest, function(_mm512_mask_loadu_pd(_mm512_set1_pd(1), rest, in + i)));
}

__attribute__((target("avx2"))) static void map_4(__m256d (*function)(__m256d), double *out, const double *in,
                                                  size_t count) {
  size_t i = 0;
  for (; i + 4 <= count; i += 4) _mm256_storeu_pd(out + i, function(_mm256_loadu_pd(in + i)));
  if (i == count) return;
  double rest[4] = {1, 1, 1, 1};
  for (size_t j = i; j < count; j++) rest[j - i] = in[j];
  _mm256_storeu_pd(rest, function(_mm256_loadu_pd(rest)));
  for (size_t j = i; j < count; j++) out[j] = rest[j - i];
}

#define MAP_WIDEST(name, out, in, count, otherwise)                                                                    \
  if (lt_widest_vector_unit() == LT_AVX512)                                                                            \
    map_8(name##_8, out, in, count);                                                                                   \
  else if (lt_widest_vector_unit() == LT_AVX2)                                                                         \
    map_4(name##_4, out, in, count);                                                                                   \
  else                                                                                                                 \
    otherwise
#else
#define MAP_WIDEST(name, out, in, count, otherwise) otherwise
#endif

// libmvec has more than exp and log only since glibc 2.35.
#if LT_HAS_VECTORS && __GLIBC_MINOR__ >= 35
#define MAP_RECENT(name, out, in, count) MAP_WIDEST(name, out, in, count, map_1(name, out, in, count))
#else
#define MAP_RECENT(name, out, in, count) map_1(name, out, in, count)
#endif

static void map_1(double (*function)(double), double *out, const double *in, size_t count) {
  for (size_t i = 0; i < count; i++) out[i] = function(in[i]);
}

void lt_exp_each(double *out, const double *in, size_t count) {
  MAP_WIDEST(exp, out, in, count, lt_portable_exp_each(out, in, count));
}
void lt_log_each(double *out, const double *in, size_t count) {
  MAP_WIDEST(log, out, in, count, lt_portable_log_each(out, in, count));
}

void lt_expm1_each(double *out, const double *in, size_t count) { MAP_RECENT(expm1, out, in, count); }

void lt_erfc_each(double *out, const double *in, size_t count) { MAP_RECENT(erfc, out, in, count); }

LT_VECTORIZED static void add_scaled(double *restrict out, const double *restrict in, double factor, size_t count) {
#pragma omp simd
  for (size_t i = 0; i < count; i++) out[i] += factor * in[i];
}

LT_VECTORIZED static double dot(const double *one, const double *other, size_t count) {
  double total = 0;
#pragma omp simd reduction(+ : total)
  for (size_t i = 0; i < count; i++) total += one[i] * other[i];
  return total;
}

LT_VECTORIZED static double sum(const double *values, size_t count) {
  double total = 0;
#pragma omp simd reduction(+ : total)
  for (size_t i = 0; i < count; i++) total += values[i];
  return total;
}

LT_VECTORIZED static lt_extremes range(const double *values, size_t count) {
  double least = INFINITY, most = -INFINITY;
#pragma omp simd reduction(min : least) reduction(max : most)
  for (size_t i = 0; i < count; i++) {
    least = values[i] < least ? values[i] : least;
    most = values[i] > most ? values[i] : most;
  }
  return (lt_extremes){least, most};
}

lt_extremes lt_range(const double *values, size_t count) { return range(values, count); }
void lt_add_scaled(double *restrict out, const double *restrict in, double factor, size_t count) {
  add_scaled(out, in, factor, count);
}
double lt_dot(const double *one, const double *other, size_t count) { return dot(one, other, count); }
double lt_sum(const double *values, size_t count) { return sum(values, count); }
