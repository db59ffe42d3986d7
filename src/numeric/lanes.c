#include "numeric/lanes.h"

#if defined(__x86_64__) && !defined(LT_PORTABLE)
#include <cpuid.h>
#include <stdatomic.h>

// The registers that the operating system must save for each unit, as bits of XCR0.
enum { AVX_STATE = 0x06, AVX512_STATE = 0xe6 };

static lt_vector_unit ask_processor(void) {
  const unsigned avx512 = bit_AVX512F | bit_AVX512VL | bit_AVX512DQ;
  unsigned eax, ebx, ecx, edx, saved;
  if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !(ecx & bit_OSXSAVE)) return LT_BASELINE;
  __asm__("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
  if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) return LT_BASELINE;
  if ((ebx & avx512) == avx512 && (saved & AVX512_STATE) == AVX512_STATE) return LT_AVX512;
  return (ebx & bit_AVX2) && (saved & AVX_STATE) == AVX_STATE ? LT_AVX2 : LT_BASELINE;
}

// Asking is slow, so the answer is kept. Every thread finds the same one.
lt_vector_unit lt_widest_vector_unit(void) {
  static atomic_int known;
  int unit = atomic_load_explicit(&known, memory_order_relaxed);
  if (!unit) atomic_store_explicit(&known, unit = (int)ask_processor(), memory_order_relaxed);
  return (lt_vector_unit)unit;
}
#else
lt_vector_unit lt_widest_vector_unit(void) { return LT_BASELINE; }
#endif
