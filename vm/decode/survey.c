#include "decode/survey.h"

#include "decode/date.h"
#include "decode/number.h"

#include <math.h>

// In the first column, where a row's label stands, the word may start a phrase such as "Mean life".
static bool names_a_total(vm_span cell, bool is_label) {
  static const char *const words[] = {"total", "totals", "subtotal", "sum",   "mean",   "average",    "avg", "median",
                                      "mtbf",  "mttf",   "stdev",    "summe", "gesamt", "mittelwert", NULL};
  size_t length = 0;
  while (length < cell.length && cell.start[length] != ':' && !(is_label && cell.start[length] == ' ')) length++;
  return length >= 3 && vm_is_one_of((vm_span){cell.start, length}, words);
}

static void keep_first(vm_example *example, vm_example cell) {
  if (!example->row) *example = cell;
}

static void count_distinct(vm_column *column, vm_example cell) {
  if (column->distinct > VM_MAX_DISTINCT) return;
  for (size_t i = 0; i < column->distinct; i++)
    if (vm_same_text(column->values[i].text, cell.text)) return;
  if (column->distinct < VM_MAX_DISTINCT) column->values[column->distinct] = cell;
  column->distinct++;
}

static bool is_whole(double value) { return value >= 0 && value < 1e15 && value == (double)(long long)value; }

static bool add_date(vm_column *column, vm_example cell) {
  vm_date date;
  if (!vm_read_date(cell.text, &date)) {
    // The column is still one of dates, so that the extraction can say what is wrong with this cell.
    column->dates += date.has_impossible_time;
    return date.has_impossible_time;
  }
  for (int order = 0; order < VM_DATE_ORDERS; order++)
    if (!column->dates || isnan(column->latest[order]) || date.days[order] > column->latest[order])
      column->latest[order] = date.days[order];
  double day_first = date.days[VM_DAY_FIRST], month_first = date.days[VM_MONTH_FIRST];
  column->dates++;
  if (date.has_short_year) keep_first(&column->short_year, cell);
  if (isnan(day_first) != isnan(month_first))
    keep_first(isnan(month_first) ? &column->day_first : &column->month_first, cell);
  else if (day_first != month_first)
    keep_first(&column->either_order, cell);
  return true;
}

static void add_cell(vm_column *column, vm_example cell, bool is_first) {
  size_t known = lt_min_size(column->distinct, VM_MAX_DISTINCT);
  column->filled++;
  column->last_row = cell.row;
  count_distinct(column, cell);
  vm_number number = vm_read_number(cell.text);
  if (isnan(number.with_point) && isnan(number.with_comma)) {
    keep_first(&column->text, cell);
    if (cell.text.start[0] == VM_UNUSABLE_MARK) keep_first(&column->unusable, cell);
    column->clocks += vm_looks_like_clock(cell.text);
    if (add_date(column, cell)) return;
    if (column->distinct != known && names_a_total(cell.text, is_first)) keep_first(&column->total, cell);
    return;
  }
  if (number.with_point != number.with_comma)
    keep_first(isnan(number.with_comma)   ? &column->needs_point
               : isnan(number.with_point) ? &column->needs_comma
                                          : &column->ambiguous,
               cell);
  column->is_serial = column->numbers == 0 || (column->is_serial && number.with_point == column->last + 1);
  column->last = number.with_point;
  column->whole += is_whole(number.with_point) || is_whole(number.with_comma);
  column->numbers++;
  if (number.with_point > 1e7 && column->compact_dates + 1 == column->numbers)
    column->compact_dates += add_date(column, cell);
}

lt_status vm_survey_rows(lt_context *context, vm_cursor cursor, size_t columns, vm_survey *survey,
                         vm_problem *problem) {
  vm_row *row = lt_alloc(context, 1, sizeof(vm_row));
  *survey = (vm_survey){.columns = lt_alloc(context, columns, sizeof(vm_column))};
  if (!row || !survey->columns) return LT_NO_MEMORY;
  for (size_t i = 0; i < columns; i++) survey->columns[i] = (vm_column){0};
  for (size_t read = 1; vm_has_rows(&cursor); read++) {
    if (read % 65536 == 0) LT_TRY(lt_poll(context, (double)cursor.offset / (double)cursor.text.length));
    LT_TRY(vm_next_row(&cursor, row, problem));
    survey->comments += row->is_comment;
    if (row->is_comment || row->count == 0) continue;
    if (++survey->rows > VM_MAX_ROWS) return vm_report(problem, (vm_problem){.name = "too_many_rows"});
    if (row->spans_lines && !survey->first_multiline) survey->first_multiline = row->number;
    if (row->count < columns && !survey->first_short) survey->first_short = row->number;
    if (row->count > columns && !survey->first_long) survey->first_long = row->number;
    for (size_t i = 0; i < lt_min_size(columns, row->count); i++)
      if (row->cells[i].length) add_cell(&survey->columns[i], (vm_example){row->cells[i], row->number}, i == 0);
  }
  return LT_OK;
}
