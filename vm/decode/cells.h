// Splits text into rows of cells, as RFC 4180 does and with any line ending.
#ifndef VM_CELLS_H
#define VM_CELLS_H

#include "decode/decode.h"

// Besides a character: any run of blanks, a run of two or more (or a tab), and nothing at all.
enum { VM_BLANKS = ' ', VM_WIDE_BLANKS = 'W', VM_WHOLE_LINE = 'L' };

typedef struct {
  vm_span text;
  char delimiter;
  size_t offset, line; // of the next row, counted from 0
  // A table in memory has its cells here, row by row, and then the length of `text` and the offset count rows.
  const vm_span *cells;
  size_t columns;
} vm_cursor;

typedef struct {
  size_t number;                 // the line on which it starts
  size_t count;                  // up to the last cell that is not empty
  size_t written;                // with the empty cells after that
  bool is_comment;               // it starts with # or //, and then its one cell is the whole line
  bool spans_lines;              // a quoted cell holds a line break
  vm_span cells[VM_MAX_COLUMNS]; // trimmed, and without their outer quotes
} vm_row;

static inline bool vm_has_rows(const vm_cursor *cursor) { return cursor->offset < cursor->text.length; }

// After a fault in one row, the cursor stands at the next line.
lt_status vm_next_row(vm_cursor *cursor, vm_row *row, vm_problem *problem);

// Whether the cell is one of the words, which are in lower case and ended by NULL.
bool vm_is_one_of(vm_span cell, const char *const *words);

static inline bool vm_same_text(vm_span one, vm_span other) {
  if (one.length != other.length) return false;
  for (size_t i = 0; i < one.length; i++)
    if (one.start[i] != other.start[i]) return false;
  return true;
}

#endif
