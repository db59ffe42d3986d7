#include "decode/decode.h"

#include <string.h>

lt_status vm_reserve(lt_context *context, vm_buffer *buffer, size_t more) {
  if (buffer->bytes && more <= buffer->room - buffer->length) return LT_OK;
  size_t room = lt_max_size(buffer->length + more, lt_max_size(256, 2 * buffer->room));
  char *bytes = lt_alloc(context, room, 1);
  if (!bytes) return LT_NO_MEMORY;
  if (buffer->bytes) memcpy(bytes, buffer->bytes, buffer->length);
  buffer->bytes = bytes;
  buffer->room = room;
  return LT_OK;
}

lt_status vm_append(lt_context *context, vm_buffer *buffer, const void *bytes, size_t length) {
  LT_TRY(vm_reserve(context, buffer, length));
  if (length) memcpy(buffer->bytes + buffer->length, bytes, length);
  buffer->length += length;
  return LT_OK;
}
