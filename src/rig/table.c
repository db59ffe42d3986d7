#include "rig/table.h"

#include "numeric/vector.h"

#include <string.h>

// The coarse range is ten powers of two, of 32 cells each.
enum { MANTISSA_BITS = 52, MOST_FINE_CELLS = 768, COARSE_SHIFT = MANTISSA_BITS - 5, COARSE_CELLS = 320 };

// Ages are tabulated for cumulative hazards from 2^-20 to 2^6, with 32 cells in each power of two. One is wrong by at
// most this share of its cell.
enum { HAZARD_CELLS = 26 * 32 };
static const double LEAST_HAZARD = 0x1p-20, AGE_ERROR = 5e-5;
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

// From 0 to 1 within its cell: the bits below the cell's own.
static double position_of(const lt_table_range *range, double value) {
  return (double)(int64_t)((bits_of(value) << (64 - range->shift)) >> 1) * 0x1p-63;
}

// Past the range's cells for a value outside it.
static uint64_t index_of(const lt_table_range *range, double value) {
  return (bits_of(value) >> range->shift) - range->first_key;
}

static lt_table_range hazard_range(void) {
  return (lt_table_range){bits_of(LEAST_HAZARD) >> COARSE_SHIFT, COARSE_SHIFT, 0, HAZARD_CELLS};
}

typedef struct {
  double constant, linear, square, error; // the error is that at the first quarter
} parabola;

static parabola parabola_through(double left, double quarter, double middle, double right) {
  double square = 2 * (left + right - 2 * middle), linear = right - left - square;
  return (parabola){left, linear, square, fabs(left + linear / 4 + square / 16 - quarter)};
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
  return table->cells * 6 * sets->count + sets->grid * 3 * HAZARD_CELLS;
}

static double *parabolas_of(const lt_table *table, size_t cell, bool survived) {
  return table->parabolas + (2 * cell + survived) * 3 * table->sets->count;
}

static double exact_value(const lt_life *life, double age, bool survived) {
  return survived ? lt_log_tails(life, age).log_upper : lt_log_pdf(life, age);
}

// One life's parabolas over a range, in the position u from 0 to 1 within each cell. A cell that fails the check for
// any life begins with NaN.
static void fill_column(lt_table *table, const lt_table_range *range, size_t member, bool survived) {
  const lt_life *life = &table->sets->members[member].life;
  size_t stride = table->sets->count;
  double right = exact_value(life, start_of(range, 0), survived);
  for (size_t index = 0; index < range->cells; index++) {
    double from = start_of(range, index), width = start_of(range, index + 1) - from, left = right;
    double middle = exact_value(life, from + width / 2, survived),
           quarter = exact_value(life, from + width / 4, survived);
    right = exact_value(life, from + width, survived);
    parabola curve = parabola_through(left, quarter, middle, right);
    double allowed =
        survived ? ABSOLUTE_ERROR - RELATIVE_ERROR * quarter : RELATIVE_ERROR * (1 + fabs(quarter + log(from)));
    double *coefficients = parabolas_of(table, range->first_cell + index, survived);
    coefficients[member] = curve.constant;
    coefficients[stride + member] = curve.linear;
    coefficients[2 * stride + member] = curve.square;
    if (!(curve.error <= allowed && isfinite(curve.error))) coefficients[0] = NAN;
  }
}

static double exact_age(const lt_table *table, size_t life, double hazard) {
  return lt_quantile(&table->sets->members[life].life, lt_tails_of_log_upper(-hazard));
}

// A cell that fails its check holds NaN.
static void fill_ages(lt_table *table, size_t life) {
  lt_table_range range = hazard_range();
  double right = exact_age(table, life, LEAST_HAZARD), *coefficients = table->ages + life * 3 * HAZARD_CELLS;
  for (size_t index = 0; index < HAZARD_CELLS; index++, coefficients += 3) {
    double from = start_of(&range, index), width = start_of(&range, index + 1) - from, left = right;
    right = exact_age(table, life, from + width);
    parabola curve = parabola_through(left, exact_age(table, life, from + width / 4),
                                      exact_age(table, life, from + width / 2), right);
    coefficients[0] = isfinite(curve.error) && curve.error <= AGE_ERROR * (right - left) ? curve.constant : NAN;
    coefficients[1] = curve.linear;
    coefficients[2] = curve.square;
  }
}

lt_status lt_fill_table(const lt_context *context, lt_table *table, double *block) {
  const lt_sets *sets = table->sets;
  table->parabolas = block;
  table->ages = table->parabolas + table->cells * 6 * sets->count;
  for (size_t member = 0; member < sets->count; member++) {
    LT_TRY(lt_poll(context, NAN));
    for (int range = 0; range < 2; range++) {
      fill_column(table, &table->ranges[range], member, false);
      fill_column(table, &table->ranges[range], member, true);
    }
    if (member < sets->grid) fill_ages(table, member);
  }
  return LT_OK;
}

static inline void add_parabolas(const double *restrict coefficients, size_t stride, size_t count, double u,
                                 double units, double *restrict sums) {
#pragma omp simd
  for (size_t i = 0; i < count; i++)
    sums[i] += units * (coefficients[i] + u * (coefficients[stride + i] + u * coefficients[2 * stride + i]));
}

// For two lives the call of this would cost more than the work.
LT_VECTORIZED static void add_many_parabolas(const double *restrict coefficients, size_t stride, size_t count, double u,
                                             double units, double *restrict sums) {
  add_parabolas(coefficients, stride, count, u, units, sums);
}

void lt_add_tabulated(const lt_table *table, size_t count, double age, bool survived, double units,
                      double *log_likelihood) {
  for (const lt_table_range *range = table->ranges; range < table->ranges + 2; range++) {
    uint64_t index = index_of(range, age);
    if (index >= range->cells) continue;
    const double *coefficients = parabolas_of(table, range->first_cell + index, survived);
    if (isnan(coefficients[0])) continue;
    double u = position_of(range, age);
    if (count == 2)
      add_parabolas(coefficients, table->sets->count, 2, u, units, log_likelihood);
    else
      add_many_parabolas(coefficients, table->sets->count, count, u, units, log_likelihood);
    return;
  }
  lt_add_evidence(table->sets, count, (lt_time_span){age, survived ? INFINITY : age}, units, log_likelihood);
}

double lt_age_at_hazard(const lt_table *table, size_t life, double hazard) {
  lt_table_range range = hazard_range();
  uint64_t index = index_of(&range, hazard);
  if (index >= HAZARD_CELLS) return exact_age(table, life, hazard);
  const double *coefficients = table->ages + 3 * (life * HAZARD_CELLS + index);
  double u = position_of(&range, hazard);
  return isnan(coefficients[0]) ? exact_age(table, life, hazard)
                                : coefficients[0] + u * (coefficients[1] + u * coefficients[2]);
}
