// A data file held in memory, for stdlib/lifetest/read/ to look at. A function that finds a fault in the file returns
// nil and { name, row, column, text }.
#include "bindings/data.h"
#include "bindings/files.h"
#include "bindings/sheet_bytes.h"
#include "bindings/values.h"
#include "decode/number.h"
#include "decode/package.h"
#include "decode/workbook.h"

#include <float.h>
#include <string.h>
#include <zlib.h>

static const char SHEET_TYPE[] = "lifetest sheet";
static const char *const DATE_ORDERS[] = {"dmy", "mdy", "ymd", NULL};

typedef struct {
  lt_context context;
  vm_workbook book;
  vm_span text;
  vm_span *cells; // of a table in memory
  size_t columns;
  vm_problem problem;
} sheet;

static void push_cell(lua_State *L, vm_span text) {
  if (text.length != VM_BINARY_SIZE || text.start[0] != VM_BINARY_MARK) {
    lua_pushlstring(L, text.start, text.length);
    return;
  }
  char written[VM_NUMBER_SIZE + 1] = {VM_NUMBER_MARK};
  vm_write_number(vm_read_number(text).with_point, 'r', DBL_DIG, written + 1);
  lua_pushstring(L, written);
}

static void set_text(lua_State *L, const char *name, vm_span text) {
  push_cell(L, text);
  lua_setfield(L, -2, name);
}

static void set_count(lua_State *L, const char *name, size_t value) {
  vm_set_whole(L, name, value ? (double)value : NAN);
}

static int fail(lua_State *L, const sheet *self, lt_status status) {
  if (status != LT_INFEASIBLE) return vm_fail(L, status);
  lua_pushnil(L);
  lua_createtable(L, 0, 4);
  set_text(L, "name", (vm_span){self->problem.name, strlen(self->problem.name)});
  set_text(L, "text", self->problem.text);
  set_count(L, "row", self->problem.row);
  set_count(L, "column", self->problem.column);
  return 2;
}

static int close_sheet(lua_State *L) {
  sheet *self = luaL_checkudata(L, 1, SHEET_TYPE);
  lt_release(&self->context, NULL);
  self->book = (vm_workbook){0};
  self->text = (vm_span){"", 0};
  self->cells = NULL;
  return 0;
}

// The second argument says where to read from: { delimiter, offset, line }.
static vm_cursor check_cursor(lua_State *L, const sheet *self) {
  lua_getfield(L, 2, "delimiter");
  vm_cursor cursor = {self->text,
                      *luaL_checkstring(L, -1),
                      lt_min_size(vm_size_field(L, 2, "offset"), self->text.length),
                      vm_size_field(L, 2, "line"),
                      self->cells,
                      self->columns};
  lua_pop(L, 1);
  return cursor;
}

// sheet:select(index): makes a workbook's sheet the text.
static int select_sheet(lua_State *L) {
  sheet *self = luaL_checkudata(L, 1, SHEET_TYPE);
  size_t index = (size_t)luaL_checkinteger(L, 2) - 1;
  luaL_argcheck(L, index < vm_sheet_count(&self->book), 2, "no such sheet");
  lt_status status = vm_read_sheet(&self->context, &self->book, index, &self->text, &self->problem);
  lua_pushboolean(L, true);
  return status == LT_OK ? 1 : fail(L, self, status);
}

// sheet:text(most): the start of the text, up to that many bytes.
static int text(lua_State *L) {
  const sheet *self = luaL_checkudata(L, 1, SHEET_TYPE);
  lua_pushlstring(L, self->text.start,
                  self->cells ? 0 : lt_min_size(self->text.length, (size_t)luaL_checkinteger(L, 2)));
  return 1;
}

// sheet:preview(cursor, most): the first rows that are not empty, each { cell..., number, offset, comment, fault }.
static int preview(lua_State *L) {
  sheet *self = luaL_checkudata(L, 1, SHEET_TYPE);
  vm_cursor cursor = check_cursor(L, self);
  lua_Integer most = luaL_checkinteger(L, 3);
  vm_row *row = lua_newuserdatauv(L, sizeof(vm_row), 0);
  lua_newtable(L);
  for (lua_Integer kept = 0; kept < most && vm_has_rows(&cursor);) {
    size_t offset = cursor.offset;
    bool is_faulty = vm_next_row(&cursor, row, &self->problem) != LT_OK;
    if (is_faulty && strcmp(self->problem.name, "long_line") == 0) return fail(L, self, LT_INFEASIBLE);
    if (!row->count && !is_faulty) continue;
    lua_createtable(L, (int)row->count, 4);
    for (size_t i = 0; i < row->count; i++) {
      push_cell(L, row->cells[i]);
      lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    vm_set_whole(L, "number", (double)row->number);
    vm_set_whole(L, "offset", (double)offset);
    vm_set_whole(L, "written", (double)row->written);
    set_count(L, "comment", row->is_comment);
    if (is_faulty) set_text(L, "fault", (vm_span){self->problem.name, strlen(self->problem.name)});
    lua_rawseti(L, -2, ++kept);
  }
  return 1;
}

// Pushes a cell's number, or false if it is empty. It gives the name of the fault if the cell holds anything else.
static const char *push_amount(lua_State *L, vm_span cell, bool has_decimal_comma) {
  if (!cell.length) {
    lua_pushboolean(L, false);
    return NULL;
  }
  vm_number number = vm_read_number(cell);
  double value = has_decimal_comma ? number.with_comma : number.with_point;
  lua_pushnumber(L, value);
  if (isfinite(value) && !number.has_plus) return NULL;
  return isnan(number.with_point) != isnan(number.with_comma) && isnan(value) ? "other_decimal_mark" : "not_a_number";
}

// sheet:column(cursor, { column, is_numbers, decimal_comma }): a list with the cell of each row of data, as a text or
// as a number. The column 0 gives the number of each row.
static int whole_column(lua_State *L) {
  sheet *self = luaL_checkudata(L, 1, SHEET_TYPE);
  vm_cursor cursor = check_cursor(L, self);
  size_t column = vm_size_field(L, 3, "column");
  bool is_numbers = vm_flag_field(L, 3, "is_numbers"), has_decimal_comma = vm_flag_field(L, 3, "decimal_comma");
  vm_row *row = lua_newuserdatauv(L, sizeof(vm_row), 0);
  lua_newtable(L);
  for (lua_Integer kept = 0; vm_has_rows(&cursor);) {
    if (vm_next_row(&cursor, row, &self->problem) != LT_OK) return fail(L, self, LT_INFEASIBLE);
    if (!row->count || row->is_comment) continue;
    vm_span cell = column > 0 && column <= row->count ? row->cells[column - 1] : (vm_span){"", 0};
    const char *fault = NULL;
    if (column == 0)
      lua_pushinteger(L, (lua_Integer)row->number);
    else if (is_numbers)
      fault = push_amount(L, cell, has_decimal_comma);
    else
      push_cell(L, cell);
    if (fault) return fail(L, self, vm_report(&self->problem, (vm_problem){fault, row->number, column, cell}));
    lua_rawseti(L, -2, ++kept);
  }
  return 1;
}

static void push_example(lua_State *L, vm_example example) {
  if (!example.row) {
    lua_pushnil(L);
    return;
  }
  lua_createtable(L, 0, 2);
  set_text(L, "text", example.text);
  set_count(L, "row", example.row);
}

static void push_column(lua_State *L, const vm_column *column) {
  const struct {
    const char *name;
    vm_example example;
  } examples[] = {{"text", column->text},
                  {"needs_point", column->needs_point},
                  {"needs_comma", column->needs_comma},
                  {"ambiguous", column->ambiguous},
                  {"total", column->total},
                  {"unusable", column->unusable},
                  {"day_first", column->day_first},
                  {"month_first", column->month_first},
                  {"either_order", column->either_order},
                  {"short_year", column->short_year}};
  lua_newtable(L);
  vm_set_whole(L, "filled", (double)column->filled);
  vm_set_whole(L, "numbers", (double)column->numbers);
  vm_set_whole(L, "whole", (double)column->whole);
  vm_set_whole(L, "dates", (double)column->dates);
  vm_set_whole(L, "compact_dates", (double)column->compact_dates);
  vm_set_whole(L, "last_row", (double)column->last_row);
  vm_set_whole(L, "clocks", (double)column->clocks);
  set_count(L, "serial", column->is_serial);
  lua_newtable(L);
  for (int order = 0; order < VM_DATE_ORDERS && column->dates; order++)
    vm_set_number(L, DATE_ORDERS[order], column->latest[order]);
  lua_setfield(L, -2, "latest");
  for (size_t i = 0; i < sizeof examples / sizeof examples[0]; i++) {
    push_example(L, examples[i].example);
    lua_setfield(L, -2, examples[i].name);
  }
  set_count(L, "varied", column->distinct > VM_MAX_DISTINCT);
  lua_newtable(L);
  for (size_t i = 0; i < lt_min_size(column->distinct, VM_MAX_DISTINCT); i++) {
    push_example(L, column->values[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  lua_setfield(L, -2, "values");
}

// sheet:survey(cursor, columns): vm_survey as a table, with the columns as its list.
static int survey(lua_State *L) {
  sheet *self = luaL_checkudata(L, 1, SHEET_TYPE);
  size_t columns = lt_min_size(VM_MAX_COLUMNS, (size_t)luaL_checkinteger(L, 3));
  vm_cursor cursor = check_cursor(L, self);
  vm_survey found;
  lt_status status = vm_survey_rows(vm_push_context(L), cursor, columns, &found, &self->problem);
  if (status != LT_OK) return fail(L, self, status);
  lua_newtable(L);
  vm_set_whole(L, "rows", (double)found.rows);
  vm_set_whole(L, "comments", (double)found.comments);
  set_count(L, "first_multiline", found.first_multiline);
  set_count(L, "first_short", found.first_short);
  set_count(L, "first_long", found.first_long);
  for (size_t i = 0; i < columns; i++) {
    push_column(L, &found.columns[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

// The columns by role, with words = { [text] = meaning } and stresses = { { column, offset, scale }... }.
static void check_layout(lua_State *L, int index, vm_layout *layout) {
  static const char *const meanings[] = {"", "failed", "suspended", "left", "interval", NULL};
  *layout = (vm_layout){.time = vm_size_field(L, index, "time"),
                        .lower = vm_size_field(L, index, "lower"),
                        .upper = vm_size_field(L, index, "upper"),
                        .status = vm_size_field(L, index, "status"),
                        .count = vm_size_field(L, index, "count"),
                        .failures = vm_size_field(L, index, "failures"),
                        .suspensions = vm_size_field(L, index, "suspensions"),
                        .entry = vm_size_field(L, index, "entry"),
                        .mode = vm_size_field(L, index, "mode"),
                        .group = vm_size_field(L, index, "group"),
                        .started = vm_size_field(L, index, "started"),
                        .ended = vm_size_field(L, index, "ended"),
                        .last_seen = vm_size_field(L, index, "last_seen"),
                        .started_time = vm_size_field(L, index, "started_time"),
                        .ended_time = vm_size_field(L, index, "ended_time"),
                        .remaining = vm_size_field(L, index, "remaining"),
                        .units = vm_number_field(L, index, "units", NAN),
                        .is_readouts = vm_flag_field(L, index, "is_readouts"),
                        .is_cumulative = vm_flag_field(L, index, "is_cumulative"),
                        .is_inspection = vm_flag_field(L, index, "is_inspection"),
                        .last_row = vm_size_field(L, index, "last_row"),
                        .start_day = vm_number_field(L, index, "start_day", NAN),
                        .as_of = vm_number_field(L, index, "as_of", NAN)};
  lua_getfield(L, index, "dates");
  layout->date_order = (vm_date_order)luaL_checkoption(L, -1, "dmy", DATE_ORDERS);
  lua_getfield(L, index, "survivor_modes");
  layout->survivor_modes = lt_min_size(VM_MAX_DISTINCT, lua_rawlen(L, -1));
  for (size_t i = 0; i < layout->survivor_modes; i++, lua_pop(L, 1)) {
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    layout->survivor_mode[i].start = luaL_checklstring(L, -1, &layout->survivor_mode[i].length);
  }
  lua_pop(L, 2);
  lua_getfield(L, index, "decimal_comma");
  layout->decimal_comma = lua_toboolean(L, -1);
  lua_getfield(L, index, "words");
  for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
    luaL_argcheck(L, layout->words < VM_MAX_DISTINCT, index, "too many words");
    layout->word[layout->words].start = luaL_checklstring(L, -2, &layout->word[layout->words].length);
    layout->meaning[layout->words++] = (vm_unit_state)luaL_checkoption(L, -1, NULL, meanings);
  }
  lua_getfield(L, index, "stresses");
  layout->stresses = lt_min_size(LT_MAX_STRESSES, lua_rawlen(L, -1));
  for (size_t i = 0; i < layout->stresses; i++) {
    lua_rawgeti(L, -1, (lua_Integer)i + 1);
    layout->stress[i] = vm_size_field(L, -1, "column");
    layout->is_text[i] = vm_flag_field(L, -1, "is_text");
    layout->stress_offset[i] = vm_number_field(L, -1, "offset", 0);
    layout->stress_scale[i] = vm_number_field(L, -1, "scale", 1);
    lua_pop(L, 1);
  }
  lua_pop(L, 3);
}

static void push_labels(lua_State *L, const vm_labels *labels) {
  lua_newtable(L);
  for (size_t i = 0; labels && i < labels->count; i++) {
    push_cell(L, labels->text[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

// sheet:extract(cursor, rows, layout): vm_extraction as a table, with `data`, and each stress's levels as its list.
static int extract(lua_State *L) {
  sheet *self = luaL_checkudata(L, 1, SHEET_TYPE);
  vm_cursor cursor = check_cursor(L, self);
  size_t rows = (size_t)luaL_checkinteger(L, 3);
  vm_layout layout;
  vm_extraction found;
  check_layout(L, 4, &layout);
  lt_status status = vm_extract(vm_push_context(L), cursor, rows, &layout, &found, &self->problem);
  if (status != LT_OK) return fail(L, self, status);
  lua_newtable(L);
  vm_push_records(L, &found.records);
  lua_setfield(L, -2, "data");
  vm_set_whole(L, "empty_rows", (double)found.empty_rows);
  vm_set_whole(L, "rows_past_end", (double)found.rows_past_end);
  vm_set_whole(L, "same_day", (double)found.same_day);
  push_labels(L, found.modes);
  lua_setfield(L, -2, "modes");
  push_labels(L, found.groups);
  lua_setfield(L, -2, "groups");
  for (size_t i = 0; i < layout.stresses; i++) {
    push_labels(L, found.levels[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return 1;
}

// read_date(text): { dmy, mdy, ymd, is_dotted }, with the days since 1970 in each order that can read it; or nothing.
static int read_date(lua_State *L) {
  vm_span text;
  vm_date date;
  text.start = luaL_checklstring(L, 1, &text.length);
  if (!vm_read_date(text, &date)) return 0;
  lua_newtable(L);
  for (int order = 0; order < VM_DATE_ORDERS; order++) vm_set_number(L, DATE_ORDERS[order], date.days[order]);
  vm_set_flag(L, "is_dotted", date.is_dotted);
  return 1;
}

// write_date(days): the date in the form of ISO 8601.
static int write_date(lua_State *L) {
  char text[VM_DATE_SIZE];
  double days = luaL_checknumber(L, 1);
  luaL_argcheck(L, fabs(days) < 5e5, 1, "no date");
  vm_write_date(days, text);
  lua_pushstring(L, text);
  return 1;
}

static void set_sheet_names(lua_State *L, const vm_workbook *book) {
  lua_newtable(L);
  for (size_t i = 0; i < vm_sheet_count(book); i++) {
    const vm_sheet *one = vm_sheet_at(book, i);
    lua_createtable(L, 0, 2);
    set_text(L, "name", (vm_span){one->name, strlen(one->name)});
    set_count(L, "hidden", one->hidden);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  lua_setfield(L, -2, "sheets");
}

static sheet *push_sheet(lua_State *L) {
  static const luaL_Reg methods[] = {{"select", select_sheet}, {"text", text},           {"preview", preview},
                                     {"survey", survey},       {"column", whole_column}, {"extract", extract},
                                     {"__close", close_sheet}, {"__gc", close_sheet},    {NULL, NULL}};
  sheet empty = {.text = {"", 0}};
  vm_init_context(L, &empty.context);
  sheet *self = vm_new_object(L, sizeof(sheet), SHEET_TYPE, methods);
  *self = empty;
  return self;
}

// Converts the Lua value on top of the stack to a cell. A small whole number may be a status code, so it is written as
// text, as it is for a workbook. NaN becomes an empty cell.
static vm_span cell_of(lua_State *L, char *room) {
  vm_span cell = {"", 0};
  double number = lua_tonumber(L, -1);
  if (lua_type(L, -1) == LUA_TSTRING) {
    cell.start = lua_tostring(L, -1);
    cell.length = strlen(cell.start);
  } else if (lua_type(L, -1) == LUA_TBOOLEAN) {
    cell = lua_toboolean(L, -1) ? (vm_span){"TRUE", 4} : (vm_span){"FALSE", 5};
  } else if (lua_type(L, -1) == LUA_TNUMBER && isinf(number)) {
    cell = (vm_span){"Inf", 3};
  } else if (lua_type(L, -1) == LUA_TNUMBER && fabs(number) < 10 && number == floor(number)) {
    char *digit = room + 1 + (number < 0);
    room[0] = VM_NUMBER_MARK;
    room[1] = '-';
    *digit = (char)('0' + (int)fabs(number));
    cell = (vm_span){room, (size_t)(digit - room) + 1};
  } else if (lua_type(L, -1) == LUA_TNUMBER && !isnan(number)) {
    room[0] = VM_BINARY_MARK;
    memcpy(room + 1, &number, sizeof number);
    cell = (vm_span){room, VM_BINARY_SIZE};
  }
  return cell;
}

// open_columns({ { title, values }... }, rows): a sheet of those lists, under a row of their titles
static int open_columns(lua_State *L) {
  size_t columns = lt_min_size(VM_MAX_COLUMNS, lua_rawlen(L, 1)), rows = (size_t)luaL_checkinteger(L, 2) + 1;
  sheet *self = push_sheet(L);
  lua_pushvalue(L, 1);
  lua_setiuservalue(L, -2, 1); // the cells point into its strings
  vm_span *cells = lt_alloc(&self->context, rows * columns, sizeof(vm_span));
  char *room = lt_alloc(&self->context, rows * columns, VM_BINARY_SIZE);
  if (!cells || !room) return vm_fail(L, LT_NO_MEMORY);
  for (size_t column = 0; column < columns; column++, lua_pop(L, 2)) {
    lua_rawgeti(L, 1, (lua_Integer)column + 1);
    lua_getfield(L, -1, "values");
    for (size_t row = 0; row < rows; row++, lua_pop(L, 1)) {
      row ? lua_rawgeti(L, -1, (lua_Integer)row) : lua_getfield(L, -2, "title");
      cells[row * columns + column] = cell_of(L, room + (row * columns + column) * VM_BINARY_SIZE);
    }
  }
  self->cells = cells;
  self->columns = columns;
  self->text.length = rows;
  return 1;
}

// Decodes the bytes for the sheet on top of the stack, unless `status` says that they could not be read. Returns
// { sheet, bytes, checksum } with the `encoding` of a text or the `sheets` of a workbook.
static int decode(lua_State *L, sheet *self, lt_status status, vm_span bytes) {
  const char *encoding = NULL;
  if (status == LT_OK)
    status = vm_is_zip(bytes) ? vm_open_workbook(&self->context, bytes, &self->book, &self->problem)
                              : vm_decode_text(&self->context, bytes, &self->text, &encoding, &self->problem);
  if (status != LT_OK) {
    lt_release(&self->context, NULL); // these faults quote nothing from the file
    return fail(L, self, status);
  }
  lua_newtable(L);
  lua_insert(L, -2);
  lua_setfield(L, -2, "sheet");
  vm_set_whole(L, "bytes", (double)bytes.length);
  vm_set_whole(L, "checksum", (double)crc32_z(0, (const Bytef *)bytes.start, bytes.length));
  if (encoding)
    set_text(L, "encoding", (vm_span){encoding, strlen(encoding)});
  else
    set_sheet_names(L, &self->book);
  return 1;
}

// open_sheet(path | nil): opens a file, or standard input if there is no path.
static int open_sheet(lua_State *L) {
  const char *reason = NULL;
  int descriptor = VM_STANDARD_INPUT;
  lua_settop(L, 1);
  if (!lua_isnil(L, 1)) {
    descriptor = vm_push_file(L, 1, VM_FOR_READING, false, &reason);
    lua_toclose(L, -1);
  }
  sheet *self = push_sheet(L);
  vm_span bytes = {"", 0};
  lt_status status = reason ? vm_unreadable(&self->problem, reason)
                            : vm_read_bytes(&self->context, descriptor, &bytes, &self->problem);
  return decode(L, self, status, bytes);
}

// open_text(bytes): opens what a file would hold, such as cells that were pasted.
static int open_text(lua_State *L) {
  size_t length;
  const char *given = luaL_checklstring(L, 1, &length);
  sheet *self = push_sheet(L);
  vm_buffer copy = {0};
  lt_status status = vm_reserve(&self->context, &copy, length + 1);
  if (status == LT_OK) status = vm_append(&self->context, &copy, given, length);
  return decode(L, self, status, (vm_span){copy.bytes, copy.length});
}

const luaL_Reg vm_sheet_functions[] = {{"open_sheet", open_sheet},     {"open_text", open_text},
                                       {"open_columns", open_columns}, {"read_date", read_date},
                                       {"write_date", write_date},     {NULL, NULL}};
