#include "decode/labels.h"

#include "decode/cells.h"

#include <string.h>

vm_labels *vm_new_labels(lt_context *context) {
  vm_labels *labels = lt_alloc(context, 1, sizeof(vm_labels));
  if (labels) memset(labels, 0, sizeof *labels);
  return labels;
}

// Fowler, Noll and Vo's hash, FNV-1a.
static size_t hash_of(vm_span text) {
  uint32_t hash = 2166136261U;
  for (size_t i = 0; i < text.length; i++) hash = (hash ^ (unsigned char)text.start[i]) * 16777619U;
  return hash;
}

size_t vm_label_number(vm_labels *labels, vm_span text) {
  const size_t slots = sizeof labels->slot / sizeof labels->slot[0];
  if (text.length && text.start[0] == VM_NUMBER_MARK) text = (vm_span){text.start + 1, text.length - 1};
  size_t at = hash_of(text) % slots;
  while (labels->slot[at] && !vm_same_text(labels->text[labels->slot[at] - 1], text)) at = (at + 1) % slots;
  if (!labels->slot[at] && labels->count < VM_MAX_LABELS) {
    labels->text[labels->count++] = text;
    labels->slot[at] = (uint16_t)labels->count;
  }
  return labels->slot[at];
}
