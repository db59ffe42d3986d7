#include "degradation/increments.h"

#include "numeric/special.h"

// An increment is compared with only this many of the latest groups, which keeps the time in proportion to the rows.
enum { GROUPS_SEARCHED = 32 };
// Steps that differ by less than this share differ only by rounding.
static const double SAME_STEP = 1e-12;

static void add_increment(lt_increment_group *group, double increment, double logarithm) {
  double off = increment - group->mean;
  group->count++;
  group->mean += off / group->count;
  group->scatter += off * (increment - group->mean);
  group->log_sum += logarithm;
}

size_t lt_group_increments(const lt_study *study, lt_increment_group *groups) {
  size_t count = 0;
  for (size_t unit = 0; unit < study->units; unit++)
    for (size_t row = study->first_row[unit] + 1; row < study->first_row[unit + 1]; row++) {
      double step = study->u[row] - study->u[row - 1], increment = study->y[row] - study->y[row - 1];
      size_t stress = study->stress_of[unit], place = count > GROUPS_SEARCHED ? count - GROUPS_SEARCHED : 0;
      while (place < count && !(groups[place].stress == stress && fabs(groups[place].step - step) <= SAME_STEP * step))
        place++;
      if (place == count) groups[count++] = (lt_increment_group){.stress = stress, .step = step};
      add_increment(&groups[place], increment, study->kind == LT_GAMMA_PROCESS ? log(increment) : 0);
    }
  return count;
}

static double gamma_shape(const lt_effects *effects, double step) { return exp(effects->rate) * step / effects->noise; }

double lt_increments_log_likelihood(lt_path_kind kind, const lt_increment_group *group, const lt_effects *effects) {
  if (kind == LT_WIENER) {
    double variance = effects->noise * effects->noise * group->step, off = group->mean - effects->rate * group->step;
    return -(group->count * (log(2 * M_PI * variance) + off * off / variance) + group->scatter / variance) / 2;
  }
  // This is the density at the mean increment, and a correction for the spread. It keeps its digits at large shapes.
  double shape = gamma_shape(effects, group->step);
  if (!(shape > 0 && isfinite(shape))) return -INFINITY;
  return group->count * lt_log_gamma_density(log(group->mean / effects->noise), shape) +
         shape * (group->log_sum - group->count * log(group->mean)) - group->log_sum;
}

void lt_simulate_increments(lt_path_kind kind, lt_increment_group *group, const lt_effects *effects,
                            lt_random *random) {
  double count = group->count, step = group->step;
  *group = (lt_increment_group){.stress = group->stress, .step = step};
  while (group->count < count) {
    if (kind == LT_WIENER) {
      add_increment(group, effects->rate * step + effects->noise * sqrt(step) * lt_draw_normal(random), 0);
      continue;
    }
    double logarithm = log(effects->noise) + lt_draw_log_gamma(random, gamma_shape(effects, step));
    add_increment(group, exp(logarithm), logarithm);
  }
}

double lt_increment_score(lt_path_kind kind, const lt_effects *effects, double step, double increment) {
  if (kind == LT_WIENER) return (increment - effects->rate * step) / (effects->noise * sqrt(step));
  return lt_normal_quantile(lt_gamma_tails(log(increment / effects->noise), gamma_shape(effects, step), NULL));
}
