#include "numeric/elementary.h"

#include "numeric/lanes.h"

#include <float.h>

// ln 2 in two parts. The first ends in zero bits, so its product with an exponent is exact.
static const double LN2_HIGH = 0x1.62e42feep-1, LN2_LOW = 0x1.a39ef35793c76p-33;
// Adding this rounds a small number to a whole one, and leaves that in the low bits.
static const double ROUNDER = 0x1.8p52;

// 2^k for a whole k from -1022 to 1023.
LT_INLINE double power_of_two(double k) { return lt_double_of((lt_bits_of(k + ROUNDER) + 1023) << 52); }

// e^x is 2^k e^r, with |r| at most ln(2) / 2, and e^r is Taylor's series. The power is applied in two halves, so that
// a result which overflows or is subnormal comes out right.
LT_INLINE double exp_of(double x) {
  x = x < -750 ? -750 : x;
  x = x > 710 ? 710 : x;
  double k = (x * M_LOG2E + ROUNDER) - ROUNDER, r = (x - k * LN2_HIGH) - k * LN2_LOW, r2 = r * r, r4 = r2 * r2;
  double low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
  double middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
  double high = (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800));
  double half = (k / 2 + ROUNDER) - ROUNDER;
  return (1 + (r + r2 * (low + r4 * (middle + r4 * high)))) * power_of_two(half) * power_of_two(k - half);
}

// x is 2^k (1 + f), with 1 + f between the roots of 1/2 and 2. With s = f / (2 + f), ln(1 + f) is 2 artanh(s), which is
// f - s (f - t) for t = 2 s^2 / 3 + 2 s^4 / 5 + ...
LT_INLINE double log_of(double x) {
  double scaled = x < DBL_MIN ? x * 0x1p54 : x, bias = x < DBL_MIN ? 1023 + 54 : 1023;
  uint64_t exponent = (lt_bits_of(scaled) + (lt_bits_of(1) - lt_bits_of(M_SQRT1_2))) >> 52;
  double f = lt_double_of(lt_bits_of(scaled) - (exponent << 52) + lt_bits_of(1)) - 1;
  double k = lt_double_of(lt_bits_of(ROUNDER) + exponent) - ROUNDER - bias;
  double s = f / (2 + f), z = s * s, z2 = z * z, z4 = z2 * z2;
  double low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
  double middle = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17));
  double t = z * (low + z4 * (middle + z4 * (2.0 / 19 + z * (2.0 / 21))));
  double value = k * LN2_HIGH + (f - (s * (f - t) - k * LN2_LOW));
  value = x < INFINITY ? value : x;
  value = x == 0 ? -INFINITY : value;
  return x < 0 ? NAN : value;
}

LT_INLINE void exp_each(double *out, const double *in, size_t count) {
#pragma omp simd
  for (size_t i = 0; i < count; i++) out[i] = exp_of(in[i]);
}

LT_INLINE void log_each(double *out, const double *in, size_t count) {
#pragma omp simd
  for (size_t i = 0; i < count; i++) out[i] = log_of(in[i]);
}

LT_FOR_WIDEST_VECTORS(exp_each, (double *out, const double *in, size_t count), (out, in, count))
LT_FOR_WIDEST_VECTORS(log_each, (double *out, const double *in, size_t count), (out, in, count))

void lt_portable_exp_each(double *out, const double *in, size_t count) { exp_each_widest(out, in, count); }
void lt_portable_log_each(double *out, const double *in, size_t count) { log_each_widest(out, in, count); }
