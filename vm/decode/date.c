#include "decode/date.h"

#include "decode/cells.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

// As in POSIX, a year of two digits is in the 2000s if it is below the pivot, and otherwise in the 1900s.
enum { FIRST_YEAR = 1850, LAST_YEAR = 2199, CENTURY_PIVOT = 69, SECONDS_A_DAY = 86400, LONGEST_DATE = 48 };

typedef struct {
  const char *at, *end;
} scanner;

// One part of a date: a number and how many digits it has. A month that was written by name has 0 digits.
typedef struct {
  int value, digits;
} part;

static bool is_digit(const scanner *self) { return self->at < self->end && *self->at >= '0' && *self->at <= '9'; }

static bool take_any(scanner *self, const char *marks) {
  if (self->at == self->end || !*self->at || !strchr(marks, *self->at)) return false;
  self->at++;
  return true;
}

static part take_number(scanner *self, int most_digits) {
  part number = {0, 0};
  for (; is_digit(self) && number.digits < most_digits; number.digits++)
    number.value = 10 * number.value + *self->at++ - '0';
  return number;
}

static vm_span take_word(scanner *self) {
  const char *start = self->at;
  while (self->at < self->end && ((unsigned char)*self->at >= 0x80 || (unsigned)((*self->at | 32) - 'a') < 26))
    self->at++;
  return (vm_span){start, (size_t)(self->at - start)};
}

static int month_named(vm_span word) {
  static const char *const names[12][6] = {{"jan", "january", "januar"},
                                           {"feb", "february", "februar"},
                                           {"mar", "march", "mrz", "m\xc3\xa4r", "m\xc3\xa4rz"},
                                           {"apr", "april"},
                                           {"may", "mai"},
                                           {"jun", "june", "juni"},
                                           {"jul", "july", "juli"},
                                           {"aug", "august"},
                                           {"sep", "sept", "september"},
                                           {"oct", "october", "okt", "oktober"},
                                           {"nov", "november"},
                                           {"dec", "december", "dez", "dezember"}};
  for (int month = 0; month < 12 && word.length >= 3; month++)
    if (vm_is_one_of(word, names[month])) return month + 1;
  return 0;
}

static bool take_part(scanner *self, part *taken) {
  static const char *const ordinals[] = {"st", "nd", "rd", "th", NULL};
  *taken = take_number(self, 4);
  scanner after = *self;
  vm_span word = take_word(&after);
  if (!taken->digits) taken->value = month_named(word);
  if (!taken->digits || vm_is_one_of(word, ordinals)) *self = after;
  return taken->digits ? taken->digits != 3 && !is_digit(self) : taken->value > 0;
}

static int days_in(int year, int month) {
  static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  return lengths[month - 1] + (month == 2 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
}

static int first_day_of(int year) {
  int past = year - 1;
  return 365 * (year - 1970) + (past / 4 - past / 100 + past / 400) - (1969 / 4 - 1969 / 100 + 1969 / 400);
}

static double days_of(part year, part month, part day) {
  if (year.digits == 2) year.value += year.value < CENTURY_PIVOT ? 2000 : 1900;
  if (year.value < FIRST_YEAR || year.value > LAST_YEAR || month.value < 1 || month.value > 12 || month.digits > 2 ||
      day.digits < 1 || day.digits > 2 || day.value < 1 || day.value > days_in(year.value, month.value))
    return NAN;
  int days = first_day_of(year.value) + day.value - 1;
  for (int earlier = 1; earlier < month.value; earlier++) days += days_in(year.value, earlier);
  return days;
}

static vm_date in_any_order(double days) { return (vm_date){.days = {days, days, days}}; }

static bool take_compact(scanner *self, vm_date *date) {
  scanner after = *self;
  part year = take_number(&after, 4), month = take_number(&after, 2), day = take_number(&after, 2);
  if (day.digits != 2 || is_digit(&after)) return false;
  *self = after;
  *date = in_any_order(days_of(year, month, day));
  return true;
}

static bool take_three_parts(scanner *self, vm_date *date) {
  part parts[3];
  char marks[2] = {0, 0};
  for (int i = 0; i < 3; i++) {
    if (!take_part(self, &parts[i])) return false;
    while (i < 2 && take_any(self, " ,-./"))
      if (!marks[i]) marks[i] = self->at[-1];
  }
  bool is_named = !parts[0].digits || !parts[1].digits;
  if (!is_named && (marks[0] != marks[1] || marks[0] == ' ' || marks[0] == ',')) return false;
  double day_first = days_of(parts[2], parts[1], parts[0]), month_first = days_of(parts[2], parts[0], parts[1]),
         year_first = days_of(parts[0], parts[1], parts[2]);
  if (parts[0].digits == 4)
    *date = in_any_order(year_first);
  else if (is_named)
    *date = in_any_order(parts[0].digits ? day_first : month_first);
  else
    *date = (vm_date){.days = {day_first, month_first, year_first},
                      .is_dotted = marks[0] == '.',
                      .has_short_year = parts[2].digits == 2};
  return true;
}

// The seconds by which a zone such as +01:00 is ahead of UTC. Zones run from -12:00 to +14:00, and any other gives NaN.
static double take_zone(scanner *self) {
  if (!take_any(self, "+-")) return 0;
  bool is_behind = self->at[-1] == '-';
  part hours = take_number(self, 2);
  bool has_colon = take_any(self, ":");
  part minutes = take_number(self, 2);
  int all_minutes = 60 * hours.value + minutes.value;
  if (hours.digits != 2 || minutes.digits == 1 || (has_colon && !minutes.digits) || minutes.value > 59 ||
      all_minutes > 60 * (is_behind ? 12 : 14))
    return NAN;
  return 60.0 * (is_behind ? -all_minutes : all_minutes);
}

// The seconds that follow the minutes, or 0 if there are none.
static double take_seconds(scanner *self) {
  bool has_colon = take_any(self, ":");
  part whole = take_number(self, 2);
  if (has_colon && !whole.digits) return NAN;
  double seconds = whole.value, place = 1;
  if (take_any(self, ".,"))
    while (is_digit(self)) seconds += (place /= 10) * (*self->at++ - '0');
  return seconds;
}

// The seconds since midnight in UTC. NaN if the rest of the text is no possible time of day.
static double take_time(scanner *self) {
  static const char *const halves[] = {"am", "pm", NULL}, *const universal[] = {"", "z", "utc", "gmt", NULL};
  part hours = take_number(self, 2);
  take_any(self, ":");
  part minutes = take_number(self, 2);
  double seconds = take_seconds(self);
  take_any(self, " ");
  vm_span word = take_word(self);
  bool is_half = vm_is_one_of(word, halves);
  if (!hours.digits || minutes.digits != 2 || minutes.value > 59 || hours.value > (is_half ? 12 : 24)) return NAN;
  if (hours.value == 24 && (minutes.value > 0 || seconds > 0)) return NAN;
  if (is_half) hours.value = hours.value % 12 + ((word.start[0] | 32) == 'p' ? 12 : 0);
  double minute = 3600 * hours.value + 60 * minutes.value - take_zone(self);
  // Only the last minute of a day in UTC can have a leap second.
  bool may_leap = fmod(minute + 60, SECONDS_A_DAY) == 0;
  if (!(seconds < (may_leap ? 61 : 60))) return NAN;
  return (is_half || vm_is_one_of(word, universal)) && self->at == self->end ? minute + seconds : NAN;
}

// A workbook's time of day stands in brackets at the end of a cell that is marked as unusable for anything else.
static vm_span clock_text(vm_span text) {
  const size_t length = sizeof "00:00:00" - 1;
  if (text.length < length + 2 || text.start[0] != VM_UNUSABLE_MARK || text.start[text.length - 1] != ')') return text;
  return (vm_span){text.start + text.length - 1 - length, length};
}

bool vm_looks_like_clock(vm_span text) {
  text = clock_text(text);
  scanner self = {text.start, text.start + text.length};
  return take_number(&self, 2).digits && take_any(&self, ":") && is_digit(&self);
}

double vm_read_clock(vm_span text) {
  if (!vm_looks_like_clock(text)) return NAN;
  text = clock_text(text);
  return take_time(&(scanner){text.start, text.start + text.length}) / SECONDS_A_DAY;
}

bool vm_read_date(vm_span text, vm_date *date) {
  date->has_impossible_time = false;
  if (text.length < sizeof "1.1.24" - 1 || text.length > LONGEST_DATE) return false;
  scanner self = {text.start + (text.start[0] == VM_NUMBER_MARK), text.start + text.length};
  if (!take_compact(&self, date) && !take_three_parts(&self, date)) return false;
  bool is_date = false;
  for (int order = 0; order < VM_DATE_ORDERS; order++) is_date |= !isnan(date->days[order]);
  if (!is_date || self.at == self.end) return is_date;
  if (!take_any(&self, "T ,_")) return false;
  take_any(&self, " ");
  vm_span rest = {self.at, (size_t)(self.end - self.at)};
  date->has_time = true;
  date->time_of_day = take_time(&self) / SECONDS_A_DAY;
  date->has_impossible_time = isnan(date->time_of_day) && vm_looks_like_clock(rest);
  for (int order = 0; order < VM_DATE_ORDERS; order++) date->days[order] += date->time_of_day;
  return !isnan(date->time_of_day);
}

void vm_write_date(double days, char text[VM_DATE_SIZE]) {
  double all_seconds = round(days * SECONDS_A_DAY);
  int day = (int)floor(all_seconds / SECONDS_A_DAY), seconds = (int)(all_seconds - (double)day * SECONDS_A_DAY);
  int year = 1971 + day / 365, month = 1;
  while (first_day_of(year) > day) year--;
  for (day -= first_day_of(year); day >= days_in(year, month); month++) day -= days_in(year, month);
  (void)snprintf(text, VM_DATE_SIZE, "%04d-%02d-%02d %02d:%02d:%02d", year, month, day + 1, seconds / 3600,
                 seconds / 60 % 60, seconds % 60);
  if (seconds == 0) *strchr(text, ' ') = '\0';
}
