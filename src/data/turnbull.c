#include "data/turnbull.h"

#include "numeric/sort.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_sort_double.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BOUNDED_STEPS = 500, LEAST_PASSES = 300 };
// The search has converged when an EM step would multiply no cell's probability by more than about 1 + TOLERANCE.
// MOST_WORK limits the number of rows times the number of passes.
static const double TOLERANCE = 1e-8, MOST_WORK = 4e8;

// A pattern is a number of units whose lives lie in the cells from `first` to `past` - 1. Late entry is a pattern with
// a negative count, for units that had to survive to cell `first` to be observed at all.
typedef struct {
  size_t first, past;
  double count;
} pattern;

typedef struct {
  size_t cells, count; // one more cell lies past every failure
  pattern *patterns;
  double units;
  double *below;                         // the mass before each cell
  double *slope, *weight, *trial, *pool; // scratch
} problem;

static pattern pattern_of(const lt_data *data, size_t row, const double *ends, size_t cells) {
  double to = lt_row_span(data, row).to;
  return (pattern){lt_count_up_to(ends, cells, data->time[row]) - (row < data->exact),
                   isinf(to) ? cells + 1 : lt_count_up_to(ends, cells, to), data->count[row]};
}

static int compare_patterns(const void *first, const void *second) {
  const pattern *one = first, *other = second;
  if (one->first != other->first) return one->first > other->first ? 1 : -1;
  if (one->past != other->past) return one->past > other->past ? 1 : -1;
  return (one->count < 0) - (other->count < 0);
}

// Finds the cells, the intervals in which the estimate can put probability. A cell ends where one row's upper end
// follows another's lower end. With late entry, every upper end closes a cell. Returns the number of cells.
static size_t find_cells(const lt_data *data, double *ends, double *starts) {
  size_t rows = lt_rows(data), count = 0, cells = 0, passed = 0;
  for (size_t row = 0; row < rows; row++) {
    double to = lt_row_span(data, row).to;
    if (isfinite(to)) ends[count++] = to;
    starts[row] = row < data->exact ? nextafter(to, 0) : data->time[row];
  }
  gsl_sort(ends, 1, count);
  gsl_sort(starts, 1, rows);
  for (size_t i = 0; i < count; i++) {
    size_t before = passed;
    while (passed < rows && starts[passed] < ends[i]) passed++;
    if (passed == before && !(data->has[LT_ENTRY] && ends[i] > ends[cells - 1])) continue;
    starts[cells] = passed > before ? starts[passed - 1] : ends[cells - 1];
    ends[cells++] = ends[i];
  }
  return cells;
}

static void gather_patterns(problem *self, const lt_data *data, const double *ends) {
  size_t count = 0;
  for (size_t row = 0; row < lt_rows(data); row++) {
    size_t entry = lt_count_up_to(ends, self->cells, lt_row_entry(data, row));
    self->patterns[count++] = pattern_of(data, row, ends, self->cells);
    if (entry > 0) self->patterns[count++] = (pattern){entry, self->cells + 1, -data->count[row]};
  }
  qsort(self->patterns, count, sizeof(pattern), compare_patterns);
  for (size_t i = 0; i < count; i++)
    if (self->count && compare_patterns(&self->patterns[self->count - 1], &self->patterns[i]) == 0)
      self->patterns[self->count - 1].count += self->patterns[i].count;
    else
      self->patterns[self->count++] = self->patterns[i];
}

// Takes one step of the EM algorithm. Each unit that entered late also represents others that failed unobserved before
// that age. Returns the greatest relative increase in a cell's probability.
static double redistribute(const problem *self) {
  double *gain = self->slope, total = self->units, factor = 0, before = 0, most = 0;
  memset(gain, 0, (self->cells + 2) * sizeof(double));
  for (const pattern *own = self->patterns; own < self->patterns + self->count; own++) {
    double share = fabs(own->count) / fmax(1e-300, self->below[own->past] - self->below[own->first]);
    gain[own->count > 0 ? own->first : 0] += share;
    gain[own->count > 0 ? own->past : own->first] -= share;
    if (own->count < 0) total += share * self->below[own->first];
  }
  for (size_t cell = 0; cell <= self->cells; cell++) {
    double old = self->below[cell + 1];
    factor += gain[cell] / total;
    self->below[cell + 1] = self->below[cell] + (old - before) * factor;
    most = fmax(most, factor - 1);
    before = old;
  }
  return most;
}

static double log_likelihood(const problem *self, const double *below) {
  double sum = 0;
  for (const pattern *own = self->patterns; own < self->patterns + self->count; own++)
    sum += own->count * log(below[own->past] - below[own->first]);
  return isnan(sum) || sum == INFINITY ? -INFINITY : sum;
}

// The weighted isotonic regression of values[1..cells], by pooling adjacent violators.
static void make_rising(const problem *self, double *values) {
  double *weight = self->weight, *size = self->pool;
  size_t pools = 0;
  for (size_t i = 1; i <= self->cells; i++) {
    pools++;
    values[pools] = values[i];
    weight[pools] = weight[i];
    size[pools] = 1;
    for (; pools > 1 && values[pools - 1] > values[pools]; pools--) {
      weight[pools - 1] += weight[pools];
      values[pools - 1] += (values[pools] - values[pools - 1]) * weight[pools] / weight[pools - 1];
      size[pools - 1] += size[pools];
    }
  }
  for (size_t i = self->cells; pools > 0; pools--)
    for (size_t member = 0; member < (size_t)size[pools]; member++) values[i--] = fmax(0, fmin(1, values[pools]));
}

// Takes one step of the iterative convex minorant algorithm. It can set a cell's probability to 0, which EM only
// approaches (Wellner and Zhan, "A Hybrid Algorithm for Computation of the Nonparametric Maximum Likelihood Estimator
// from Censored Data").
static void take_newton_step(const problem *self) {
  size_t size = self->cells + 2;
  memset(self->slope, 0, size * sizeof(double));
  memset(self->weight, 0, size * sizeof(double));
  for (const pattern *own = self->patterns; own < self->patterns + self->count; own++) {
    double chance = fmax(1e-150, self->below[own->past] - self->below[own->first]), share = own->count / chance;
    self->slope[own->past] += share;
    self->slope[own->first] -= share;
    self->weight[own->past] += fmax(0, share) / chance;
    self->weight[own->first] += fmax(0, share) / chance;
  }
  memcpy(self->trial, self->below, size * sizeof(double));
  for (size_t i = 1; i <= self->cells; i++) {
    self->weight[i] += 1e-9;
    self->trial[i] += self->slope[i] / self->weight[i];
  }
  make_rising(self, self->trial);
  double reached = log_likelihood(self, self->below);
  for (int halving = 0; halving < 4; halving++) {
    if (log_likelihood(self, self->trial) >= reached - 1e-14 * fabs(reached)) {
      memcpy(self->below, self->trial, size * sizeof(double));
      return;
    }
    for (size_t i = 1; i <= self->cells; i++) self->trial[i] = (self->trial[i] + self->below[i]) / 2;
  }
}

lt_status lt_estimate_turnbull(lt_context *context, const lt_data *data, lt_turnbull *estimate) {
  size_t rows = lt_rows(data), room = rows + 2;
  double *block = lt_doubles(context, 7 * room);
  problem self = {.patterns = lt_alloc(context, 2 * rows, sizeof(pattern)), .units = lt_units(data)};
  if (!block || !self.patterns) return LT_NO_MEMORY;
  *estimate = (lt_turnbull){.from = block, .to = block + room, .reliability = block + 3 * room};
  self.below = block + 2 * room;
  self.slope = block + 3 * room;
  self.weight = block + 4 * room;
  self.trial = block + 5 * room;
  self.pool = block + 6 * room;
  self.cells = find_cells(data, estimate->to, estimate->from);
  gather_patterns(&self, data, estimate->to);
  for (size_t cell = 0; cell <= self.cells + 1; cell++) self.below[cell] = (double)cell / (double)(self.cells + 1);
  for (size_t pass = 0;
       !estimate->has_converged && (pass < LEAST_PASSES || (double)pass * (double)(self.count + 2000) < MOST_WORK);
       pass++) {
    LT_TRY(lt_poll(context, NAN));
    take_newton_step(&self);
    estimate->has_converged = redistribute(&self) < TOLERANCE * sqrt((double)self.cells + 1);
  }
  for (size_t cell = 0; cell < self.cells; cell++) {
    if (self.below[cell + 1] - self.below[cell] < 1e-4 / self.units) continue;
    estimate->from[estimate->steps] =
        estimate->from[cell] == nextafter(estimate->to[cell], 0) ? estimate->to[cell] : estimate->from[cell];
    estimate->to[estimate->steps] = estimate->to[cell];
    estimate->reliability[estimate->steps++] =
        1 - self.below[cell + 1] < 1e-4 / self.units ? 0 : 1 - self.below[cell + 1];
  }
  return LT_OK;
}

// The parameters are the reliabilities after the steps. Index i stands for that after i steps, and the chance of a
// pattern is the difference of two.
static void add_information(const lt_turnbull *estimate, pattern own, gsl_matrix *information) {
  size_t free = information->size1;
  bool has_first = own.first >= 1 && own.first <= free, has_past = own.past <= free;
  double chance =
      (own.first ? estimate->reliability[own.first - 1] : 1) - (has_past ? estimate->reliability[own.past - 1] : 0);
  double weight = own.count / (chance * chance);
  if (has_first) *gsl_matrix_ptr(information, own.first - 1, own.first - 1) += weight;
  if (has_past) *gsl_matrix_ptr(information, own.past - 1, own.past - 1) += weight;
  if (has_first && has_past) *gsl_matrix_ptr(information, own.past - 1, own.first - 1) -= weight;
}

lt_status lt_turnbull_bounds(lt_context *context, const lt_data *data, const lt_turnbull *estimate, double tail,
                             double *lower, double *upper) {
  size_t steps = estimate->steps, free = steps - (steps && estimate->reliability[steps - 1] == 0);
  if (steps > MOST_BOUNDED_STEPS) return LT_TOO_LARGE;
  if (free < steps) lower[free] = upper[free] = NAN;
  if (free == 0) return LT_OK;
  double *block = lt_zeros(context, free * free), z = -lt_normal_quantile(lt_tails_of(tail));
  if (!block) return LT_NO_MEMORY;
  gsl_matrix_view information = gsl_matrix_view_array(block, free, free);
  for (size_t row = 0; row < lt_rows(data); row++) {
    pattern own = pattern_of(data, row, estimate->to, steps);
    if (own.first >= own.past) return LT_NO_CONVERGENCE;
    add_information(estimate, own, &information.matrix);
    add_information(estimate,
                    (pattern){lt_count_up_to(estimate->to, steps, lt_row_entry(data, row)), steps + 1, -own.count},
                    &information.matrix);
  }
  if (gsl_linalg_cholesky_decomp1(&information.matrix) || gsl_linalg_cholesky_invert(&information.matrix))
    return LT_NO_CONVERGENCE;
  for (size_t i = 0; i < free; i++) {
    double reliability = estimate->reliability[i],
           power = exp(z * sqrt(block[i * free + i]) / (reliability * -log(reliability)));
    lower[i] = pow(reliability, power);
    upper[i] = pow(reliability, 1 / power);
  }
  return LT_OK;
}
