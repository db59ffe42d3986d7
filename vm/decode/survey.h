// One pass over the data rows that records what each column holds, before any column is given a meaning.
#ifndef VM_SURVEY_H
#define VM_SURVEY_H

#include "decode/cells.h"

enum { VM_MAX_DISTINCT = 32 };

// A cell and its row; row 0 means that there is none.
typedef struct {
  vm_span text;
  size_t row;
} vm_example;

typedef struct {
  size_t filled, numbers, whole; // cells that are not empty; that are numbers; that are whole and not negative
  bool is_serial;                // the numbers go up by one in each row
  double last;
  vm_example text, needs_point, needs_comma, ambiguous, total; // the first of each kind; a total is a word such as Sum
  size_t distinct;                                             // VM_MAX_DISTINCT + 1 stands for any more
  vm_example values[VM_MAX_DISTINCT];
} vm_column;

typedef struct {
  size_t rows, comments, first_multiline;
  size_t first_short, first_long; // rows that have fewer cells than there are columns, and more
  vm_column *columns;
} vm_survey;

lt_status vm_survey_rows(lt_context *context, vm_cursor cursor, size_t columns, vm_survey *survey, vm_problem *problem);

// Whether the cell is one of the words, which are in lower case and ended by NULL.
bool vm_is_one_of(vm_span cell, const char *const *words);

static inline bool vm_same_text(vm_span one, vm_span other) {
  if (one.length != other.length) return false;
  for (size_t i = 0; i < one.length; i++)
    if (one.start[i] != other.start[i]) return false;
  return true;
}

#endif
