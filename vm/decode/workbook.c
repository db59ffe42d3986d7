#include "decode/workbook.h"

#include "decode/package.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FORMAT_ID = 1 << 16 };

typedef struct {
  lt_context *context;
  vm_workbook *book;
  vm_problem *problem;
  char strings_part[VM_NAME_SIZE], styles_part[VM_NAME_SIZE];
  bool in_text, in_phonetic, in_formats, in_cell_styles;
  size_t string_start;
  unsigned char date_formats[MAX_FORMAT_ID / 8];
} book_reader;

static bool is(const char *one, const char *other) { return strcmp(one, other) == 0; }

lt_status vm_append_cell_text(lt_context *context, vm_buffer *buffer, size_t start, vm_span text) {
  size_t from = buffer->length, room = VM_MAX_CELL_TEXT - lt_min_size(VM_MAX_CELL_TEXT, from - start);
  LT_TRY(vm_append(context, buffer, text.start, lt_min_size(text.length, room)));
  for (size_t i = from; i < buffer->length; i++)
    if ((unsigned char)buffer->bytes[i] < ' ') buffer->bytes[i] = ' ';
  return LT_OK;
}

static lt_status start_in_workbook(void *reader, const char *name, const char **attributes) {
  book_reader *self = reader;
  if (!is(name, "sheet")) return LT_OK;
  if (vm_sheet_count(self->book) == VM_MAX_SHEETS)
    return vm_report(self->problem, (vm_problem){.name = "too_many_sheets"});
  const char *state = vm_attribute(attributes, "state");
  vm_sheet sheet = {.hidden = *state && !is(state, "visible")};
  (void)snprintf(sheet.name, sizeof sheet.name, "%s", vm_attribute(attributes, "name"));
  (void)snprintf(sheet.relation, sizeof sheet.relation, "%s", vm_attribute(attributes, "id"));
  return vm_append(self->context, &self->book->sheets, &sheet, sizeof sheet);
}

static void set_part(char *part, const char *target) {
  (void)snprintf(part, VM_NAME_SIZE, "%s%s", *target == '/' ? "" : "xl/", target + (*target == '/'));
}

static lt_status start_in_relations(void *reader, const char *name, const char **attributes) {
  book_reader *self = reader;
  const char *type = strrchr(vm_attribute(attributes, "Type"), '/'), *target = vm_attribute(attributes, "Target");
  if (!is(name, "Relationship") || !type) return LT_OK;
  if (is(type, "/sharedStrings")) set_part(self->strings_part, target);
  if (is(type, "/styles")) set_part(self->styles_part, target);
  for (size_t i = 0; i < vm_sheet_count(self->book); i++)
    if (is(vm_sheet_at(self->book, i)->relation, vm_attribute(attributes, "Id")))
      set_part(vm_sheet_at(self->book, i)->part, target);
  return LT_OK;
}

static lt_status start_in_strings(void *reader, const char *name, const char **attributes) {
  (void)attributes;
  book_reader *self = reader;
  self->in_phonetic |= is(name, "rPh");
  self->in_text = is(name, "t") && !self->in_phonetic;
  return LT_OK;
}

static lt_status end_in_strings(void *reader, const char *name) {
  book_reader *self = reader;
  self->in_text = false;
  self->in_phonetic &= !is(name, "rPh");
  if (!is(name, "si")) return LT_OK;
  self->string_start = self->book->strings.length;
  return vm_append(self->context, &self->book->string_ends, &self->string_start, sizeof(size_t));
}

static lt_status text_in_strings(void *reader, vm_span text) {
  book_reader *self = reader;
  return self->in_text ? vm_append_cell_text(self->context, &self->book->strings, self->string_start, text) : LT_OK;
}

// A format shows a date or a clock time if it has one of their letters outside quotes, escapes and colour brackets.
static bool is_date_format(const char *code) {
  for (const char *at = code; *at; at++) {
    bool is_elapsed = *at == '[' && at[1] && strchr("hHmMsS", at[1]) && (at[2] == ']' || at[2] == at[1]);
    if (is_elapsed || strchr("dDmMyYhHsS", *at)) return true;
    if (*at == '"' || *at == '[')
      at = strchr(at + 1, *at == '"' ? '"' : ']');
    else if (strchr("\\_*", *at) && at[1])
      at++;
    if (!at) break;
  }
  return false;
}

static lt_status start_in_styles(void *reader, const char *name, const char **attributes) {
  book_reader *self = reader;
  unsigned long id = strtoul(vm_attribute(attributes, "numFmtId"), NULL, 10) % MAX_FORMAT_ID;
  self->in_formats |= is(name, "numFmts");
  self->in_cell_styles |= is(name, "cellXfs");
  if (self->in_formats && is(name, "numFmt") && is_date_format(vm_attribute(attributes, "formatCode")))
    self->date_formats[id / 8] |= (unsigned char)(1U << id % 8);
  if (!self->in_cell_styles || !is(name, "xf")) return LT_OK;
  bool is_built_in =
      (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  char is_date = (char)(is_built_in || (self->date_formats[id / 8] >> id % 8 & 1));
  return vm_append(self->context, &self->book->is_date, &is_date, 1);
}

static lt_status end_in_styles(void *reader, const char *name) {
  book_reader *self = reader;
  self->in_formats &= !is(name, "numFmts");
  self->in_cell_styles &= !is(name, "cellXfs");
  return LT_OK;
}

static lt_status read_part(book_reader *self, const char *part, vm_xml_handlers handlers, const char *if_missing) {
  handlers.reader = self;
  lt_status status =
      *part ? vm_read_part(self->context, self->book->archive, part, &handlers, self->problem) : LT_NO_ROOT;
  if (status != LT_NO_ROOT) return status;
  return if_missing ? vm_report(self->problem, (vm_problem){.name = if_missing}) : LT_OK;
}

lt_status vm_open_workbook(lt_context *context, vm_span archive, vm_workbook *book, vm_problem *problem) {
  *book = (vm_workbook){.archive = archive};
  book_reader self = {.context = context, .book = book, .problem = problem};
  LT_TRY(read_part(&self, "xl/workbook.xml", (vm_xml_handlers){.start = start_in_workbook}, "not_a_workbook"));
  LT_TRY(read_part(&self, "xl/_rels/workbook.xml.rels", (vm_xml_handlers){.start = start_in_relations},
                   "damaged_workbook"));
  LT_TRY(read_part(&self, self.strings_part, (vm_xml_handlers){start_in_strings, end_in_strings, text_in_strings, NULL},
                   NULL));
  return read_part(&self, self.styles_part, (vm_xml_handlers){.start = start_in_styles, .end = end_in_styles}, NULL);
}
