#include "bindings/sheet_bytes.h"

#include "bindings/files.h"
#include "decode/package.h"
#include "decode/workbook.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum { READ_SIZE = 1 << 22 };

lt_status vm_unreadable(vm_problem *problem, const char *reason) {
  return vm_report(problem, (vm_problem){.name = "unreadable", .text = {reason, strlen(reason)}});
}

// Refuses text that is far past a limit while it is still being read. The rows themselves are checked exactly.
static lt_status check_lines(vm_problem *problem, const vm_buffer *read, size_t from, size_t *lines) {
  vm_span all = {read->bytes, read->length};
  if (vm_is_zip(all))
    return read->length > VM_MAX_UNPACKED ? vm_report(problem, (vm_problem){.name = "workbook_too_large"}) : LT_OK;
  const char *tail = read->bytes + read->length - lt_min_size(read->length, READ_SIZE);
  if (read->length >= READ_SIZE && !memchr(tail, '\n', READ_SIZE) && !memchr(tail, '\r', READ_SIZE))
    return vm_report(problem, (vm_problem){.name = "long_line", .row = *lines + 1});
  size_t count = 0;
#pragma omp simd reduction(+ : count)
  for (size_t i = from; i < read->length; i++) count += read->bytes[i] == '\n';
  *lines += count;
  return *lines > VM_MAX_ROWS + VM_MAX_ROWS / 1000 ? vm_report(problem, (vm_problem){.name = "too_many_rows"}) : LT_OK;
}

// The buffer is the context's latest allocation, so it can grow without leaving copies behind.
static lt_status grow(lt_context *context, vm_problem *problem, vm_buffer *read, bool is_stream) {
  size_t room = read->room + lt_min_size(read->room, (size_t)64 * READ_SIZE);
  char *bytes = lt_resize_last(context, room);
  if (!bytes)
    return is_stream && read->length >= READ_SIZE ? vm_report(problem, (vm_problem){.name = "stream_fills_memory"})
                                                  : LT_NO_MEMORY;
  *read = (vm_buffer){bytes, read->length, room};
  return LT_OK;
}

lt_status vm_read_bytes(lt_context *context, int descriptor, vm_span *bytes, vm_problem *problem) {
  vm_buffer read_so_far = {0};
  int64_t size = vm_file_size(descriptor);
  size_t lines = 0, expected = size > 0 ? (size_t)size : 0;
  LT_TRY(vm_reserve(context, &read_so_far, lt_min_size(expected, VM_MAX_UNPACKED) + 1));
  for (ptrdiff_t count = 1; count != 0;) {
    LT_TRY(lt_poll(context, NAN));
    if (!expected && read_so_far.length >= VM_MAX_UNPACKED)
      return vm_report(problem, (vm_problem){.name = "stream_too_long"});
    if (read_so_far.length == read_so_far.room) LT_TRY(grow(context, problem, &read_so_far, !expected));
    size_t from = read_so_far.length;
    count = vm_read_file(descriptor, read_so_far.bytes + from, lt_min_size(READ_SIZE, read_so_far.room - from));
    if (count < 0 && errno != EINTR) return vm_unreadable(problem, vm_failure_reason());
    if (count > 0) read_so_far.length += (size_t)count;
    LT_TRY(check_lines(problem, &read_so_far, from, &lines));
  }
  *bytes = (vm_span){read_so_far.bytes, read_so_far.length};
  return LT_OK;
}
