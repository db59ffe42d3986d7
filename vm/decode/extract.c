#include "decode/extract.h"

#include "decode/number.h"

#include <string.h>

static const double MOST_COUNT = 1e12;

typedef struct {
  const vm_layout *layout;
  vm_row *row;
  vm_records *records;
  vm_problem *problem;
} extractor;

static vm_span cell_in(const extractor *self, size_t column) {
  return column && column <= self->row->count ? self->row->cells[column - 1] : (vm_span){"", 0};
}

static lt_status fault(const extractor *self, const char *name, size_t column) {
  return vm_report(self->problem, (vm_problem){name, self->row->number, column, cell_in(self, column)});
}

// `has_plus` is NULL where a trailing + means nothing.
static lt_status number_in(const extractor *self, size_t column, double *value, bool *has_plus) {
  vm_span cell = cell_in(self, column);
  if (!cell.length) return fault(self, "empty_cell", column);
  vm_number number = vm_read_number(cell);
  *value = self->layout->decimal_comma ? number.with_comma : number.with_point;
  if (has_plus) *has_plus = number.has_plus;
  if (isnan(*value) && !(isnan(number.with_point) && isnan(number.with_comma)))
    return fault(self, "other_decimal_mark", column);
  return isnan(*value) || (number.has_plus && !has_plus) ? fault(self, "not_a_number", column) : LT_OK;
}

static lt_status time_in(const extractor *self, size_t column, double *time, bool *has_plus) {
  LT_TRY(number_in(self, column, time, has_plus));
  return *time > 0 ? LT_OK : fault(self, "time_not_positive", column);
}

static lt_status count_in(const extractor *self, size_t column, double *count) {
  LT_TRY(number_in(self, column, count, NULL));
  return *count >= 0 && *count <= MOST_COUNT && *count == floor(*count) ? LT_OK : fault(self, "bad_count", column);
}

static lt_status state_in(const extractor *self, vm_unit_state *state) {
  const vm_layout *layout = self->layout;
  vm_span cell = cell_in(self, layout->status);
  *state = VM_UNSTATED;
  for (size_t i = 0; i < layout->words; i++) {
    if (!vm_same_text(layout->word[i], cell)) continue;
    *state = layout->meaning[i];
    return LT_OK;
  }
  return cell.length ? fault(self, "unknown_status", layout->status) : LT_OK;
}

static lt_status add_record(const extractor *self, double lower, double upper, double count) {
  vm_records *records = self->records;
  if (count == 0) return LT_OK;
  for (size_t i = 0; i < records->stresses; i++) {
    double stress;
    LT_TRY(number_in(self, self->layout->stress[i], &stress, NULL));
    records->stress[i][records->rows] = (stress + self->layout->stress_offset[i]) * self->layout->stress_scale[i];
    if (self->layout->stress_offset[i] > 0 && !(records->stress[i][records->rows] > 0))
      return fault(self, "below_absolute_zero", self->layout->stress[i]);
  }
  records->lower[records->rows] = lower;
  records->upper[records->rows] = upper;
  records->count[records->rows++] = count;
  return LT_OK;
}

static lt_status add_at_time(const extractor *self, double time, vm_unit_state state, double count) {
  if (state == VM_INTERVAL) return fault(self, "interval_without_ends", self->layout->status);
  return add_record(self, state == VM_LEFT ? 0 : time, state == VM_SUSPENDED ? INFINITY : time, count);
}

static lt_status read_time_row(const extractor *self, vm_unit_state state, double count) {
  const vm_layout *layout = self->layout;
  double time;
  bool has_plus;
  LT_TRY(time_in(self, layout->time, &time, &has_plus));
  if (has_plus && state != VM_UNSTATED && state != VM_SUSPENDED) return fault(self, "plus_on_failure", layout->time);
  if (layout->status && state == VM_UNSTATED && !has_plus) return fault(self, "empty_cell", layout->status);
  return add_at_time(self, time, has_plus ? VM_SUSPENDED : state, count);
}

static bool is_open_end(vm_span cell) {
  static const char *const words[] = {"",    "*",    "-",    ".",        "na",           "n/a", "nan",
                                      "inf", "+inf", "-inf", "infinity", "\xe2\x88\x9e", NULL};
  return vm_is_one_of(cell, words);
}

static lt_status read_interval_row(const extractor *self, vm_unit_state state, double count) {
  const vm_layout *layout = self->layout;
  double lower = 0, upper = INFINITY;
  if (!is_open_end(cell_in(self, layout->lower))) LT_TRY(number_in(self, layout->lower, &lower, NULL));
  if (!is_open_end(cell_in(self, layout->upper))) LT_TRY(time_in(self, layout->upper, &upper, NULL));
  if (lower < 0) return fault(self, "time_not_positive", layout->lower);
  if (lower == 0 && isinf(upper)) return fault(self, "no_ends", layout->lower);
  if (lower > upper) return fault(self, "ends_reversed", layout->upper);
  if (lower == upper && layout->status && state == VM_UNSTATED) return fault(self, "empty_cell", layout->status);
  if (lower == upper) return add_at_time(self, lower, state, count);
  bool agrees = state == VM_UNSTATED ||
                (isinf(upper) ? state == VM_SUSPENDED : state != VM_SUSPENDED && (state != VM_LEFT || lower == 0));
  return agrees ? add_record(self, lower, upper, count) : fault(self, "status_contradicts_ends", layout->status);
}

// A column of failures beside one of suspensions. Either cell may be empty, as the shorter column's last ones are.
static lt_status read_paired_row(const extractor *self, double count) {
  const vm_layout *layout = self->layout;
  double time = 0;
  bool has_plus = false, is_empty = true;
  if (layout->time) LT_TRY(time_in(self, layout->time, &time, NULL));
  for (int survives = 0; survives < 2; survives++) {
    size_t column = survives ? layout->suspensions : layout->failures;
    if (!cell_in(self, column).length) continue;
    is_empty = false;
    LT_TRY(layout->time ? count_in(self, column, &count) : time_in(self, column, &time, &has_plus));
    LT_TRY(add_at_time(self, time, survives || has_plus ? VM_SUSPENDED : VM_FAILED, count));
  }
  return is_empty ? fault(self, "empty_cell", layout->failures ? layout->failures : layout->suspensions) : LT_OK;
}

static lt_status read_row(const extractor *self) {
  const vm_layout *layout = self->layout;
  double count = 1;
  vm_unit_state state;
  if (layout->count) LT_TRY(count_in(self, layout->count, &count));
  if (layout->failures || layout->suspensions) return read_paired_row(self, count);
  LT_TRY(state_in(self, &state));
  return layout->time ? read_time_row(self, state, count) : read_interval_row(self, state, count);
}

lt_status vm_records_alloc(lt_context *context, size_t room, size_t stresses, vm_records *records) {
  double *block = lt_doubles(context, room * (3 + stresses));
  if (!block) return LT_NO_MEMORY;
  *records = (vm_records){.stresses = stresses, .lower = block, .upper = block + room, .count = block + 2 * room};
  for (size_t i = 0; i < stresses; i++) records->stress[i] = block + (3 + i) * room;
  return LT_OK;
}

lt_status vm_extract(lt_context *context, vm_cursor cursor, size_t rows, const vm_layout *layout, vm_records *records,
                     size_t *empty_rows, vm_problem *problem) {
  extractor self = {layout, lt_alloc(context, 1, sizeof(vm_row)), records, problem};
  if (!self.row) return LT_NO_MEMORY;
  LT_TRY(
      vm_records_alloc(context, rows * (layout->failures && layout->suspensions ? 2 : 1), layout->stresses, records));
  *empty_rows = 0;
  for (size_t read = 0; read < rows && vm_has_rows(&cursor);) {
    LT_TRY(vm_next_row(&cursor, self.row, problem));
    if (self.row->is_comment || self.row->count == 0) continue;
    if (++read % 65536 == 0) LT_TRY(lt_poll(context, (double)read / (double)rows));
    size_t before = records->rows;
    LT_TRY(read_row(&self));
    *empty_rows += records->rows == before;
  }
  return LT_OK;
}
