#include "repair/mcf.h"

#include <math.h>

// The variance is the sum of the squares of the systems' residuals. At each age, a system's residual gains its own
// repairs less the mean of all that are watched, times a weight. Only the sum of the residuals and of their squares
// are updated, so a step does not have to visit the systems that had no repair.
typedef struct {
  double *gained;      // by each system, through its own repairs
  double lost;         // by every system that is still watched
  double sum, squares; // of the residuals: the sum over the watched systems, and the squares over all
} residuals;

static void add_repair(residuals *self, size_t system, double gain) {
  self->squares += gain * (2 * (self->gained[system] - self->lost) + gain);
  self->sum += gain;
  self->gained[system] += gain;
}

static void subtract_mean(residuals *self, double watched, double loss) {
  self->squares += loss * (watched * loss - 2 * self->sum);
  self->sum -= watched * loss;
  self->lost += loss;
}

typedef struct {
  const lt_histories *histories, *other;
  bool is_of_cost;
  size_t next_row, ended; // the systems before `ended` are no longer watched
  residuals plain, unbiased;
  double estimate;
  double poisson_variance, lone_variance; // if the repairs were a Poisson process: of all, and of a last lone system
  // What each watched system is expected to add to the variance, and the sum and the squares of that for the others.
  double share, ended_shares, ended_squares;
} sweep;

static lt_status start_sweep(lt_context *context, sweep *self) {
  self->plain.gained = lt_zeros(context, self->histories->systems);
  self->unbiased.gained = lt_zeros(context, self->histories->systems);
  return self->plain.gained && self->unbiased.gained ? LT_OK : LT_NO_MEMORY;
}

static void drop_ended_systems(sweep *self, double age) {
  for (; self->histories->system[self->ended].end < age; self->ended++) {
    self->plain.sum -= self->plain.gained[self->ended] - self->plain.lost;
    self->unbiased.sum -= self->unbiased.gained[self->ended] - self->unbiased.lost;
    self->ended_shares += self->share;
    self->ended_squares += self->share * self->share;
  }
}

static lt_mcf_step step_at(const sweep *self, double age, double watched) {
  double shares = self->ended_shares + watched * self->share;
  double squares = self->ended_squares + watched * self->share * self->share;
  // Rounding leaves a trace where the systems are exactly alike. They then show no scatter, so Poisson's stands in.
  bool has_scatter = self->plain.squares > 1e-11 * self->poisson_variance;
  return (lt_mcf_step){age, self->estimate, has_scatter ? self->plain.squares : 0,
                       has_scatter ? self->unbiased.squares + self->lone_variance : self->poisson_variance,
                       squares > 0 ? fmax(1, shares * shares / squares - 1) : 1};
}

// Takes in all the rows of the next age.
static lt_mcf_step take_step(sweep *self) {
  const lt_histories *histories = self->histories;
  double age = histories->row[self->next_row].age, total = 0;
  drop_ended_systems(self, age);
  double watched = (double)(histories->systems - self->ended), weight = 1 / watched;
  if (self->other) {
    double others = (double)lt_systems_watched(self->other, age);
    weight = others / (watched + others);
  }
  double unbiased_weight = watched > 1 ? weight * sqrt(watched / (watched - 1)) : 0;
  for (; self->next_row < histories->rows && histories->row[self->next_row].age == age; self->next_row++) {
    const lt_repair *row = &histories->row[self->next_row];
    double amount = self->is_of_cost ? row->cost : row->count;
    double variance = weight * weight * amount * (self->is_of_cost ? amount : 1);
    add_repair(&self->plain, row->system, weight * amount);
    add_repair(&self->unbiased, row->system, unbiased_weight * amount);
    self->poisson_variance += variance;
    self->lone_variance += watched > 1 ? 0 : variance;
    total += amount;
  }
  subtract_mean(&self->plain, watched, weight * total / watched);
  subtract_mean(&self->unbiased, watched, unbiased_weight * total / watched);
  self->estimate += weight * total;
  if (watched > 1) self->share += weight * weight * total / watched;
  return step_at(self, age, watched);
}

lt_status lt_mcf(lt_context *context, const lt_histories *histories, bool is_of_cost, lt_mcf_step *steps,
                 size_t *count) {
  sweep self = {histories, .is_of_cost = is_of_cost};
  LT_TRY(start_sweep(context, &self));
  for (*count = 0; self.next_row < histories->rows;) {
    double before = self.estimate;
    steps[*count] = take_step(&self);
    if (self.estimate > before) ++*count;
  }
  return LT_OK;
}

lt_status lt_weighted_mcf(lt_context *context, const lt_histories *histories, const lt_histories *other,
                          bool is_of_cost, lt_mcf_step *total) {
  sweep self = {histories, other, .is_of_cost = is_of_cost};
  LT_TRY(start_sweep(context, &self));
  for (*total = (lt_mcf_step){.degrees = 1}; self.next_row < histories->rows;) *total = take_step(&self);
  return LT_OK;
}

size_t lt_systems_watched(const lt_histories *histories, double age) {
  size_t ended = 0, most = histories->systems;
  while (ended < most) {
    size_t middle = ended + (most - ended) / 2;
    if (histories->system[middle].end < age)
      ended = middle + 1;
    else
      most = middle;
  }
  return histories->systems - ended;
}
