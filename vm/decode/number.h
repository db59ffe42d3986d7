// Numbers as people write them, read the same under every locale.
#ifndef VM_NUMBER_H
#define VM_NUMBER_H

#include "decode/decode.h"

// The value if the decimal mark is a point, and if it is a comma; NaN where the text is then no number.
// Digits before the mark may be grouped in threes by the other mark, a space or an apostrophe.
typedef struct {
  double with_point, with_comma;
  bool has_plus; // a trailing +, which marks a survivor
} vm_number;

vm_number vm_read_number(vm_span text);

// A finite number as C's 'e', 'f' or 'g', or with 'r' in as many more digits as it takes to read back.
enum { VM_NUMBER_SIZE = 400 };
void vm_write_number(double x, char style, int digits, char text[VM_NUMBER_SIZE]);

#endif
