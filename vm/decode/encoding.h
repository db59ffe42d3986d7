// Converts text to UTF-8. Windows has no iconv, and those of other systems differ, so a file is read by this code
// alone. An encoding is "Windows-1252", "UTF-16LE", "UTF-16BE", "UTF-32LE" or "UTF-32BE".
#ifndef VM_ENCODING_H
#define VM_ENCODING_H

#include "decode/decode.h"

// How many bytes the converted text can take at most.
size_t vm_room_for_utf8(vm_span bytes, const char *encoding);

// Gives false at the first bytes that are no character of the encoding. `length` then counts the text before them.
bool vm_convert_to_utf8(vm_span bytes, const char *encoding, char *converted, size_t *length);

#endif
