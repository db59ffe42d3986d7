// An .xlsx workbook (ECMA-376): its list of sheets, and any one of them as delimited text.
#ifndef VM_WORKBOOK_H
#define VM_WORKBOOK_H

#include "decode/package.h"

enum { VM_MAX_SHEETS = 1000, VM_MAX_CELL_TEXT = 250 };

// What a number format shows.
enum { VM_SHOWS_NUMBER = 1, VM_SHOWS_DATE, VM_SHOWS_DURATION };

typedef struct {
  char name[VM_NAME_SIZE], relation[VM_NAME_SIZE], part[VM_NAME_SIZE];
  bool hidden;
} vm_sheet;

typedef struct {
  vm_span archive;
  vm_buffer sheets;               // of vm_sheet
  vm_buffer strings, string_ends; // the shared strings, and the offset past each as a size_t
  vm_buffer shows;                // a byte for each cell style
  bool counts_from_1904;
  bool awaits_calculation; // its writer asks for every formula to be calculated when it is opened
} vm_workbook;

static inline size_t vm_sheet_count(const vm_workbook *book) { return book->sheets.length / sizeof(vm_sheet); }
static inline vm_sheet *vm_sheet_at(const vm_workbook *book, size_t index) {
  return (vm_sheet *)(void *)book->sheets.bytes + index;
}

lt_status vm_open_workbook(lt_context *context, vm_span archive, vm_workbook *book, vm_problem *problem);

// Line n of the text is row n of the sheet. A date is written out. A duration, or a formula without a saved value,
// becomes words that say so.
lt_status vm_read_sheet(lt_context *context, const vm_workbook *book, size_t index, vm_span *text, vm_problem *problem);

// Adds text to a cell that starts at `start`: control characters become spaces, and only its beginning is kept.
lt_status vm_append_cell_text(lt_context *context, vm_buffer *buffer, size_t start, vm_span text);

// Decodes the _xHHHH_ escapes of such a cell, once it is whole.
void vm_unescape_cell_text(vm_buffer *buffer, size_t start);

#endif
