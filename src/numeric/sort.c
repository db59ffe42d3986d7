#include "numeric/sort.h"

#include <stdint.h>
#include <string.h>

enum { FEW = 24, MOST_BUCKETS = 1024 };

typedef struct {
  uint64_t key;
  union {
    double companion;
    size_t index;
  };
} item;

static const uint64_t SIGN = UINT64_C(1) << 63;

// A whole number that is ordered as the value is.
static uint64_t key_of(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits & SIGN ? ~bits : bits | SIGN;
}

static double value_of(uint64_t key) {
  uint64_t bits = key & SIGN ? key ^ SIGN : ~key;
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static void sort_by_insertion(item *items, size_t count) {
  for (size_t i = 1; i < count; i++) {
    item moved = items[i];
    size_t place = i;
    for (; place > 0 && items[place - 1].key > moved.key; place--) items[place] = items[place - 1];
    items[place] = moved;
  }
}

// Deals the items into buckets that split their own range evenly, and sorts each bucket the same way. Each level
// narrows the range at least twelvefold, which bounds the depth.
static void sort_items(item *items, item *spare, size_t count) {
  if (count <= FEW) {
    sort_by_insertion(items, count);
    return;
  }
  uint64_t least = UINT64_MAX, most = 0;
  for (size_t i = 0; i < count; i++) {
    least = items[i].key < least ? items[i].key : least;
    most = items[i].key > most ? items[i].key : most;
  }
  if (least == most) return;
  size_t buckets = lt_min_size(count, MOST_BUCKETS), next[MOST_BUCKETS + 1];
  unsigned shift = 0;
  while ((most - least) >> shift >= buckets) shift++;
  memset(next, 0, (buckets + 1) * sizeof(size_t));
  for (size_t i = 0; i < count; i++) next[((items[i].key - least) >> shift) + 1]++;
  for (size_t bucket = 1; bucket < buckets; bucket++) next[bucket] += next[bucket - 1];
  for (size_t i = 0; i < count; i++) spare[next[(items[i].key - least) >> shift]++] = items[i];
  memcpy(items, spare, count * sizeof(item));
  for (size_t bucket = 0, start = 0; bucket < buckets; start = next[bucket++])
    if (next[bucket] > start + 1) sort_items(items + start, spare, next[bucket] - start);
}

lt_status lt_sort(lt_context *context, double *values, double *companions, size_t count) {
  const lt_block *mark = context->blocks;
  item *items = lt_alloc(context, 2 * count, sizeof(item));
  if (!items) return LT_NO_MEMORY;
  for (size_t i = 0; i < count; i++) items[i] = (item){key_of(values[i]), .companion = companions ? companions[i] : 0};
  sort_items(items, items + count, count);
  for (size_t i = 0; i < count; i++) {
    values[i] = value_of(items[i].key);
    if (companions) companions[i] = items[i].companion;
  }
  lt_release(context, mark);
  return LT_OK;
}

size_t *lt_sorted_order(lt_context *context, const double *values, size_t count) {
  size_t *order = lt_alloc(context, count, sizeof(size_t));
  const lt_block *mark = context->blocks;
  item *items = order ? lt_alloc(context, 2 * count, sizeof(item)) : NULL;
  if (!items) return NULL;
  for (size_t i = 0; i < count; i++) items[i] = (item){key_of(values[i]), .index = i};
  sort_items(items, items + count, count);
  for (size_t i = 0; i < count; i++) order[i] = items[i].index;
  lt_release(context, mark);
  return order;
}
