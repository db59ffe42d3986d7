#include "rig/table.h"

#include "numeric/vector.h"

#include <string.h>

// The coarse range is ten powers of two, of 32 cells each.
enum { MANTISSA_BITS = 52, MOST_FINE_CELLS = 768, COARSE_SHIFT = MANTISSA_BITS - 5, COARSE_CELLS = 320 };

// The fine range runs from the first of these log odds of failure to the second, over all the members.
static const double FIRST_LOG_ODDS = -9, LAST_LOG_ODDS = 14;

// A density is wrong by at most the relative error, and a reliability's logarithm by that share of itself. The
// absolute error allowed for the latter is small because it is multiplied by the number of survivors.
static const double RELATIVE_ERROR = 1e-5, ABSOLUTE_ERROR = 1e-8;

static uint64_t bits_of(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

static double start_of(const lt_table_range *range, size_t index) {
  uint64_t bits = (range->first_key + index) << range->shift;
  double value;
  memcpy(&value, &bits, sizeof value);
  return value;
}

size_t lt_plan_table(const lt_sets *sets, lt_table *table) {
  double first = INFINITY, last = 0;
  for (size_t i = 0; i < sets->count; i++) {
    first = fmin(first, lt_quantile(&sets->members[i].life, lt_tails_of_log_odds(FIRST_LOG_ODDS)));
    last = fmax(last, lt_quantile(&sets->members[i].life, lt_tails_of_log_odds(LAST_LOG_ODDS)));
  }
  last = fmax(1e-200, fmin(1e200, last));
  first = fmin(last, fmax(first, ldexp(last, -48)));
  unsigned shift = 16;
  while ((bits_of(last) >> shift) - (bits_of(first) >> shift) >= MOST_FINE_CELLS) shift++;
  size_t fine = (bits_of(last) >> shift) - (bits_of(first) >> shift) + 1;
  *table = (lt_table){.sets = sets, .cells = fine + COARSE_CELLS};
  table->ranges[0] = (lt_table_range){bits_of(first) >> shift, shift, 0, fine};
  table->ranges[1] =
      (lt_table_range){(bits_of(first) >> COARSE_SHIFT) + 1 - COARSE_CELLS, COARSE_SHIFT, fine, COARSE_CELLS};
  return table->cells * (6 * sets->count + 1) + sets->grid * (fine + 1);
}

static double *parabolas_of(const lt_table *table, size_t cell, bool survived) {
  return table->parabolas + (2 * cell + survived) * 3 * table->sets->count;
}

static double exact_value(const lt_life *life, double age, bool survived) {
  return survived ? lt_log_tails(life, age).log_upper : lt_log_pdf(life, age);
}

// One life's parabolas over a range, in the position u from 0 to 1 within each cell.
static void fill_column(lt_table *table, const lt_table_range *range, size_t member, bool survived) {
  const lt_life *life = &table->sets->members[member].life;
  size_t stride = table->sets->count;
  double right = exact_value(life, start_of(range, 0), survived);
  for (size_t index = 0; index < range->cells; index++) {
    double from = start_of(range, index), width = start_of(range, index + 1) - from, left = right;
    double middle = exact_value(life, from + width / 2, survived),
           quarter = exact_value(life, from + width / 4, survived);
    right = exact_value(life, from + width, survived);
    double square = 2 * (left + right - 2 * middle), linear = right - left - square;
    double error = fabs(left + linear / 4 + square / 16 - quarter);
    double allowed =
        survived ? ABSOLUTE_ERROR - RELATIVE_ERROR * quarter : RELATIVE_ERROR * (1 + fabs(quarter + log(from)));
    double *coefficients = parabolas_of(table, range->first_cell + index, survived) + member;
    coefficients[0] = left;
    coefficients[stride] = linear;
    coefficients[2 * stride] = square;
    if (!(error <= allowed && isfinite(error))) table->is_smooth[range->first_cell + index] = 0;
  }
}

lt_status lt_fill_table(const lt_context *context, lt_table *table, double *block) {
  const lt_sets *sets = table->sets;
  const lt_table_range *fine = &table->ranges[0];
  table->is_smooth = block;
  table->parabolas = block + table->cells;
  table->hazards = table->parabolas + table->cells * 6 * sets->count;
  for (size_t cell = 0; cell < table->cells; cell++) table->is_smooth[cell] = 1;
  for (size_t member = 0; member < sets->count; member++) {
    LT_TRY(lt_poll(context, NAN));
    for (int range = 0; range < 2; range++) {
      fill_column(table, &table->ranges[range], member, false);
      fill_column(table, &table->ranges[range], member, true);
    }
    for (size_t index = 0; member < sets->grid && index <= fine->cells; index++)
      table->hazards[member * (fine->cells + 1) + index] =
          -exact_value(&sets->members[member].life, start_of(fine, index), true);
  }
  return LT_OK;
}

LT_VECTORIZED static void add_parabolas(const double *restrict coefficients, size_t stride, size_t count, double u,
                                        double units, double *restrict sums) {
#pragma omp simd
  for (size_t i = 0; i < count; i++)
    sums[i] += units * (coefficients[i] + u * (coefficients[stride + i] + u * coefficients[2 * stride + i]));
}

void lt_add_tabulated(const lt_table *table, size_t count, double age, bool survived, double units,
                      double *log_likelihood) {
  for (const lt_table_range *range = table->ranges; range < table->ranges + 2; range++) {
    uint64_t index = (bits_of(age) >> range->shift) - range->first_key;
    if (index >= range->cells || table->is_smooth[range->first_cell + index] == 0) continue;
    double from = start_of(range, index), u = (age - from) / (start_of(range, index + 1) - from);
    add_parabolas(parabolas_of(table, range->first_cell + index, survived), table->sets->count, count, u, units,
                  log_likelihood);
    return;
  }
  lt_add_evidence(table->sets, count, (lt_time_span){age, survived ? INFINITY : age}, units, log_likelihood);
}

// A binary search for the cell, then the root of its parabola, in the form that does not cancel.
double lt_age_at_hazard(const lt_table *table, size_t life, double hazard) {
  const lt_table_range *fine = &table->ranges[0];
  const double *hazards = table->hazards + life * (fine->cells + 1);
  size_t cell = 0, stride = table->sets->count;
  for (size_t span = fine->cells; span > 1; span -= span / 2) cell += hazards[cell + span / 2] <= hazard ? span / 2 : 0;
  if (!(hazard > hazards[cell] && hazard < hazards[cell + 1]) || table->is_smooth[cell] == 0)
    return lt_quantile(&table->sets->members[life].life, lt_tails_of_log_upper(-hazard));
  const double *coefficients = parabolas_of(table, cell, true) + life;
  double rise = hazard - hazards[cell], linear = -coefficients[stride], square = -coefficients[2 * stride];
  double u = 2 * rise / (linear + sqrt(fmax(0, linear * linear + 4 * square * rise))), from = start_of(fine, cell);
  return from + u * (start_of(fine, cell + 1) - from);
}
