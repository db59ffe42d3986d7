// Dates as people write them, with or without a time of day.
#ifndef VM_DATE_H
#define VM_DATE_H

#include "decode/decode.h"

// How a date of three numbers is read, where its text does not show that.
typedef enum { VM_DAY_FIRST, VM_MONTH_FIRST, VM_YEAR_FIRST, VM_DATE_ORDERS } vm_date_order;

typedef struct {
  double days[VM_DATE_ORDERS]; // since 1970 began, in each order; NaN where the text is then no date
  bool is_dotted, has_short_year;
} vm_date;

// ISO 8601, 31.1.2024, 1/31/24, 20240131, 31-Jan-2024 and "January 31, 2024". False if it is no date in any order.
bool vm_read_date(vm_span text, vm_date *date);

// A spreadsheet's day 0 in each of its systems, in days since 1970.
enum { VM_EPOCH_1900 = -25569, VM_EPOCH_1904 = -24107 };

enum { VM_DATE_SIZE = 64 };

// Writes days since 1970 in the form of ISO 8601, to the second. They must lie within the years 1 to 9999.
void vm_write_date(double days, char text[VM_DATE_SIZE]);

#endif
