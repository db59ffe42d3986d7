#ifndef FUZZ_H
#define FUZZ_H

#include "../c/check.h"
#include "decode/decode.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// A broken promise is a finding, as a crash is.
#define REQUIRE(condition) ((condition) ? (void)0 : abort())

// As under a memory limit: a small file may ask for much, and must then fail cleanly.
static inline void *limited_allocate(void *user, void *block, size_t old_size, size_t size) {
  return size > (size_t)1 << 24 ? NULL : plain_allocate(user, block, old_size, size);
}

static inline lt_context limited_context(void) { return (lt_context){.allocate = limited_allocate, .threads = 1}; }

#endif
