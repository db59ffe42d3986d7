// Reads a data file's bytes into memory, and stops early if they go past the limits on its size.
#ifndef VM_SHEET_BYTES_H
#define VM_SHEET_BYTES_H

#include "decode/decode.h"

// Reads to the end of a file, a pipe or a device. The bytes belong to the context.
lt_status vm_read_bytes(lt_context *context, int descriptor, vm_span *bytes, vm_problem *problem);

// Reports that the system could not open or read the file, for a reason in its own words.
lt_status vm_unreadable(vm_problem *problem, const char *reason);

#endif
