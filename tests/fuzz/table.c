// Cells, numbers, dates, the survey and the extraction, under each delimiter and layout.
#include "decode/extract.h"
#include "decode/number.h"
#include "fuzz.h"

// Whatever is read as a number with nothing but digits and a point is what strtod reads.
static void check_number(vm_span cell) {
  char copy[64] = "";
  double value = vm_read_number(cell).with_point;
  if (cell.length >= sizeof copy || isnan(value)) return;
  memcpy(copy, cell.start, cell.length);
  REQUIRE(strspn(copy, "0123456789.eE-") < cell.length || value == strtod(copy, NULL));
}

// A date that is written out reads back as itself, to the second.
static void check_date(vm_span cell) {
  char text[VM_DATE_SIZE];
  vm_date date, again;
  if (!vm_read_date(cell, &date) || !(fabs(date.days[VM_DAY_FIRST]) < 40000)) return;
  vm_write_date(date.days[VM_DAY_FIRST], text);
  REQUIRE(vm_read_date((vm_span){text, strlen(text)}, &again));
  REQUIRE(fabs(again.days[VM_MONTH_FIRST] - date.days[VM_DAY_FIRST]) < 1e-5);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char delimiters[] = {',', ';', '\t', VM_BLANKS, VM_WIDE_BLANKS, VM_WHOLE_LINE, VM_CELL_SEPARATOR};
  static const vm_layout layouts[] = {
      {.time = 1,
       .status = 2,
       .count = 3,
       .words = 2,
       .word = {{"F", 1}, {"S", 1}},
       .meaning = {VM_FAILED, VM_SUSPENDED}},
      {.lower = 1,
       .upper = 2,
       .decimal_comma = true,
       .stresses = 1,
       .stress = {3},
       .stress_offset = {273},
       .stress_scale = {1}},
      {.failures = 1, .suspensions = 2},
      {.time = 1, .failures = 2, .suspensions = 3},
      {.time = 1, .failures = 2, .count = 3},
      {.time = 1, .entry = 2, .mode = 3, .group = 3},
      {.lower = 1, .time = 2, .stresses = 1, .stress = {3}, .is_text = {true}},
      {.started = 1, .ended = 2, .mode = 3, .as_of = 20000},
      {.started = 1, .started_time = 2, .ended = 3, .as_of = 20000},
      {.time = 1, .count = 2, .failures = 3, .is_readouts = true},
      {.time = 1, .failures = 2, .remaining = 3, .is_readouts = true, .is_cumulative = true},
      {.time = 1, .remaining = 2, .group = 3, .is_readouts = true, .units = 100}};
  if (size == 0) return 0;
  lt_context context = limited_context();
  vm_cursor cursor = {{(const char *)data, size - 1}, delimiters[data[size - 1] % sizeof delimiters], 0, 0, NULL, 0};
  vm_survey survey;
  vm_problem problem;
  vm_extraction found;
  if (vm_survey_rows(&context, cursor, 3, &survey, &problem) == LT_OK) {
    for (size_t i = 0; i < lt_min_size(survey.columns->distinct, VM_MAX_DISTINCT); i++) {
      check_number(survey.columns->values[i].text);
      check_date(survey.columns->values[i].text);
    }
    const vm_layout *layout = &layouts[data[size - 1] / 8 % (sizeof layouts / sizeof layouts[0])];
    if (vm_extract(&context, cursor, survey.rows, layout, &found, &problem) == LT_OK) {
      vm_records records = found.records;
      REQUIRE(layout->is_readouts || records.rows + found.empty_rows >= survey.rows);
      for (size_t i = 0; i < records.rows; i++)
        REQUIRE(records.lower[i] >= 0 && records.lower[i] <= records.upper[i] && records.upper[i] > 0 &&
                records.count[i] >= 1);
    }
  }
  lt_release(&context, NULL);
  return 0;
}
