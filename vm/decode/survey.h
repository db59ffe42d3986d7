// One pass over the data rows that records what each column holds, before any column is given a meaning.
#ifndef VM_SURVEY_H
#define VM_SURVEY_H

#include "decode/cells.h"
#include "decode/date.h"

enum { VM_MAX_DISTINCT = 32 };

// A cell and its row; row 0 means that there is none.
typedef struct {
  vm_span text;
  size_t row;
} vm_example;

typedef struct {
  size_t filled, numbers, whole; // cells that are not empty; that are numbers; that are whole and not negative
  bool is_serial;                // the numbers go up by one in each row
  double last;                   // the number that was read last
  size_t last_row;               // the last row in which the column is filled
  size_t dates, compact_dates;   // the latter, such as 20240131, count as numbers too
  size_t clocks;                 // cells that are a time of day alone
  double latest[VM_DATE_ORDERS]; // the latest date, for each order of day and month
  vm_example unusable;           // a workbook's cell without a value
  // Dates that only one order can read, and those that the two orders read differently.
  vm_example day_first, month_first, either_order, short_year;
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

#endif
