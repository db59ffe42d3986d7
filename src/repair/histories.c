#include "repair/histories.h"

#include "numeric/sort.h"

#include <string.h>

static lt_status order_systems(lt_context *context, lt_histories *histories) {
  size_t count = histories->systems, *new_index = lt_alloc(context, count, sizeof(size_t));
  double *ends = lt_doubles(context, count);
  lt_system *given = lt_alloc(context, count, sizeof(lt_system));
  if (!new_index || !ends || !given) return LT_NO_MEMORY;
  memcpy(given, histories->system, count * sizeof(lt_system));
  for (size_t i = 0; i < count; i++) ends[i] = given[i].end;
  const size_t *order = lt_sorted_order(context, ends, count);
  if (!order) return LT_NO_MEMORY;
  for (size_t i = 0; i < count; i++) {
    histories->system[i] = given[order[i]];
    new_index[order[i]] = i;
  }
  for (size_t i = 0; i < histories->rows; i++) histories->row[i].system = new_index[histories->row[i].system];
  return LT_OK;
}

static lt_status order_rows(lt_context *context, lt_histories *histories) {
  size_t count = histories->rows;
  double *ages = lt_doubles(context, count), *latest = lt_zeros(context, histories->systems);
  lt_repair *given = lt_alloc(context, count, sizeof(lt_repair));
  if (!ages || !latest || !given) return LT_NO_MEMORY;
  memcpy(given, histories->row, count * sizeof(lt_repair));
  for (size_t i = 0; i < count; i++) ages[i] = given[i].age;
  const size_t *order = lt_sorted_order(context, ages, count);
  if (!order) return LT_NO_MEMORY;
  for (size_t i = 0; i < count; i++) {
    lt_repair *row = &histories->row[i];
    *row = given[order[i]];
    row->since = latest[row->system];
    latest[row->system] = row->age;
  }
  return LT_OK;
}

lt_status lt_order_histories(lt_context *context, lt_histories *histories) {
  LT_TRY(order_systems(context, histories));
  return histories->rows ? order_rows(context, histories) : LT_OK;
}
