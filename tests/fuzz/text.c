// The detection and conversion of encodings.
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  lt_context context = limited_context();
  vm_span text;
  vm_problem problem;
  const char *encoding;
  if (vm_decode_text(&context, (vm_span){(const char *)data, size}, &text, &encoding, &problem) == LT_OK)
    REQUIRE(text.length <= 3 * size && (!text.length || !memchr(text.start, 0, text.length)));
  lt_release(&context, NULL);
  return 0;
}
