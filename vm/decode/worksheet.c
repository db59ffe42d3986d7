#include "decode/package.h"
#include "decode/workbook.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  lt_context *context;
  const vm_workbook *book;
  vm_problem *problem;
  vm_buffer text, value;
  size_t row, column;                 // of the cell being read, from 1
  size_t written_row, written_column; // where the text stands
  char type[sizeof "inlineStr"];
  bool is_date, has_formula, in_value, in_phonetic;
} sheet_reader;

static bool is(const char *one, const char *other) { return strcmp(one, other) == 0; }

static lt_status fault(const sheet_reader *self, const char *name) {
  return vm_report(self->problem, (vm_problem){.name = name, .row = self->row});
}

// "AB12" is column 28. Without a reference, a cell follows the one before.
static size_t column_of(const char *reference, size_t previous) {
  size_t column = 0;
  for (; *reference >= 'A' && *reference <= 'Z' && column <= VM_MAX_COLUMNS; reference++)
    column = 26 * column + (size_t)(*reference - 'A' + 1);
  return column ? column : previous + 1;
}

static lt_status on_start(void *reader, const char *name, const char **attributes) {
  sheet_reader *self = reader;
  self->in_phonetic |= is(name, "rPh");
  self->has_formula |= is(name, "f");
  self->in_value = is(name, "v") || (is(name, "t") && !self->in_phonetic);
  if (is(name, "row")) {
    size_t stated = strtoul(vm_attribute(attributes, "r"), NULL, 10);
    self->row = stated ? stated : self->row + 1;
    self->column = 0;
  } else if (is(name, "c")) {
    size_t style = strtoul(vm_attribute(attributes, "s"), NULL, 10);
    self->column = column_of(vm_attribute(attributes, "r"), self->column);
    self->is_date = style < self->book->is_date.length && self->book->is_date.bytes[style];
    self->has_formula = false;
    self->value.length = 0;
    strncpy(self->type, vm_attribute(attributes, "t"), sizeof self->type - 1);
  }
  return LT_OK;
}

static lt_status on_text(void *reader, vm_span text) {
  sheet_reader *self = reader;
  return self->in_value ? vm_append_cell_text(self->context, &self->value, 0, text) : LT_OK;
}

static lt_status repeat(sheet_reader *self, char byte, size_t count) {
  if (self->text.length + count > VM_MAX_UNPACKED) return fault(self, "workbook_too_large");
  LT_TRY(vm_reserve(self->context, &self->text, count));
  memset(self->text.bytes + self->text.length, byte, count);
  self->text.length += count;
  return LT_OK;
}

static lt_status write_cell(sheet_reader *self, vm_span content, bool is_number) {
  if (!content.length) return LT_OK;
  if (self->row > VM_MAX_ROWS) return fault(self, "too_many_rows");
  if (self->column > VM_MAX_COLUMNS) return fault(self, "too_many_columns");
  if (!self->row || !self->column || self->row < self->written_row ||
      (self->row == self->written_row && self->column <= self->written_column))
    return fault(self, "damaged_workbook");
  if (self->row > self->written_row) {
    LT_TRY(repeat(self, '\n', self->row - self->written_row));
    self->written_column = 0;
  }
  LT_TRY(repeat(self, VM_CELL_SEPARATOR, self->column - lt_max_size(1, self->written_column)));
  LT_TRY(repeat(self, VM_NUMBER_MARK, is_number));
  self->written_row = self->row;
  self->written_column = self->column;
  return vm_append(self->context, &self->text, content.start, content.length);
}

static lt_status write_words(sheet_reader *self, const char *words) {
  return write_cell(self, (vm_span){words, strlen(words)}, false);
}

static lt_status write_shared_string(sheet_reader *self) {
  const vm_workbook *book = self->book;
  LT_TRY(vm_append(self->context, &self->value, "", 1));
  size_t index = strtoul(self->value.bytes, NULL, 10);
  const size_t *ends = (const size_t *)(const void *)book->string_ends.bytes;
  if (index >= book->string_ends.length / sizeof(size_t)) return fault(self, "damaged_workbook");
  size_t start = index ? ends[index - 1] : 0;
  return start == ends[index] ? LT_OK
                              : write_cell(self, (vm_span){book->strings.bytes + start, ends[index] - start}, false);
}

static lt_status on_end(void *reader, const char *name) {
  sheet_reader *self = reader;
  self->in_value = false;
  self->in_phonetic &= !is(name, "rPh");
  if (!is(name, "c")) return LT_OK;
  bool is_number = is(self->type, "") || is(self->type, "n");
  if (!self->value.length)
    return self->has_formula && is_number ? write_words(self, "<a formula with no saved value>") : LT_OK;
  if (is(self->type, "s")) return write_shared_string(self);
  if (is(self->type, "b")) return write_words(self, self->value.bytes[0] == '0' ? "FALSE" : "TRUE");
  if (is_number && self->is_date) return write_words(self, "<a date or a duration>");
  return write_cell(self, (vm_span){self->value.bytes, self->value.length}, is_number);
}

lt_status vm_read_sheet(lt_context *context, const vm_workbook *book, size_t index, vm_span *text,
                        vm_problem *problem) {
  sheet_reader self = {.context = context, .book = book, .problem = problem, .written_row = 1};
  LT_TRY(vm_reserve(context, &self.text, 0));
  lt_status status = vm_read_part(context, book->archive, vm_sheet_at(book, index)->part,
                                  &(vm_xml_handlers){on_start, on_end, on_text, &self}, problem);
  *text = (vm_span){self.text.bytes, self.text.length};
  return status == LT_NO_ROOT ? fault(&self, "damaged_workbook") : status;
}
