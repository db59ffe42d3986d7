// Reads the data rows as life data, once each column has its meaning.
#ifndef VM_EXTRACT_H
#define VM_EXTRACT_H

#include "data/data.h"
#include "decode/survey.h"

typedef enum { VM_UNSTATED, VM_FAILED, VM_SUSPENDED, VM_LEFT, VM_INTERVAL } vm_unit_state;

// Columns count from 1, and 0 means that there is none. With `time`, the columns `failures` and `suspensions` hold
// numbers of units; without it, times.
typedef struct {
  size_t time, lower, upper, status, count, failures, suspensions;
  bool decimal_comma;
  size_t words;
  vm_span word[VM_MAX_DISTINCT];
  vm_unit_state meaning[VM_MAX_DISTINCT];
  size_t stresses, stress[LT_MAX_STRESSES];
  double stress_offset[LT_MAX_STRESSES], stress_scale[LT_MAX_STRESSES]; // stored as (value + offset) * scale
} vm_layout;

// Units as they come: equal ends are an exact failure, and an infinite upper end a suspension.
typedef struct {
  size_t rows, stresses;
  double *lower, *upper, *count, *stress[LT_MAX_STRESSES];
  double *optional[LT_OPTIONAL_COLUMNS]; // NULL where absent
} vm_records;

lt_status vm_records_alloc(lt_context *context, size_t room, size_t stresses, vm_records *records);

// `rows` is the survey's count. *empty_rows receives the number of rows that count no unit.
lt_status vm_extract(lt_context *context, vm_cursor cursor, size_t rows, const vm_layout *layout, vm_records *records,
                     size_t *empty_rows, vm_problem *problem);

#endif
